"""Links that may hold cycles: showing one in an error, or keeping them all in a preorder."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from posim_nb.errors import InputError
from posim_nb.messages import Option, quote
from posim_nb.orders.ancestors import AncestorLists
from posim_nb.orders.arrays import Ints, Links, distinct, expand, places, sorted_by
from posim_nb.orders.forest import from_links
from posim_nb.orders.graph import Graph, links_among
from posim_nb.orders.limits import MAX_LINKS
from posim_nb.orders.ranged import bits_under
from posim_nb.orders.structure import Structure

if TYPE_CHECKING:
    from scipy.sparse import csr_array


def linked_structure(
    items: Sequence[Hashable], upper: Ints, lower: Ints, *, keep_cycles: bool
) -> Structure:
    """A forest, a DAG or a preorder. The items only serve to show a cycle."""
    n = len(items)
    structure = from_links(n, upper, lower)
    if not structure.has_cycle:
        return structure
    group = cycle_groups(n, upper, lower)
    on_cycle = group[upper] == group[lower]
    if not keep_cycles:
        cycle = [quote(items[i]) for i in cycle_through(int(on_cycle.argmax()), n, upper, lower)]
        if len(cycle) > 12:
            cycle[8:-3] = [f"… {len(cycle) - 11:,} more …"]
        raise InputError(
            f"The links make a cycle: {' → '.join(cycle)}. Remove one of them, or pass ",
            Option("cycles", "keep"),
            " for a preorder, in which the members of a cycle precede one another.",
        )
    if (on_cycle & (upper != lower)).any():
        return Preorder.from_links(group, upper, lower)
    return from_links(n, upper[~on_cycle], lower[~on_cycle])


def _adjacency(n: int, upper: Ints, lower: Ints) -> csr_array:
    # scipy takes longer to load than a small comparison takes to run, and only a cycle needs it.
    from scipy.sparse import csr_array

    ends = (upper.astype(np.int32), lower.astype(np.int32))
    return csr_array((np.ones(len(upper)), ends), shape=(n, n))


def cycle_groups(n: int, upper: Ints, lower: Ints) -> Ints:
    """A number for each item, shared by those that lie on a cycle together."""
    from scipy.sparse import csgraph

    _, group = csgraph.connected_components(_adjacency(n, upper, lower), connection="strong")
    return group.astype(np.int64)


def cycle_through(link: int, n: int, upper: Ints, lower: Ints) -> list[int]:
    """The shortest cycle through a link that lies on one, with its first item again last."""
    from scipy.sparse import csgraph

    first, second = int(upper[link]), int(lower[link])
    _, came_from = csgraph.breadth_first_order(_adjacency(n, upper, lower), second)
    backwards = [first]
    while backwards[-1] != second:
        backwards.append(int(came_from[backwards[-1]]))
    return [first, *backwards[::-1]]


class _Written(NamedTuple):
    """The links of the input, on its own numbering."""

    links: Links
    nodes: int
    origin: Ints
    """Each item's number there."""


class Preorder(Structure):
    """An order in which the items of one group also precede one another."""

    kind = "preorder"
    is_hierarchy = True

    def __init__(self, strict: Structure, group: Ints, written: _Written | None) -> None:
        self.n, self._strict, self.group, self._written = strict.n, strict, group, written

    @staticmethod
    def from_links(group: Ints, upper: Ints, lower: Ints) -> Preorder:
        """The preorder of some links, given each item's cycle.

        Each cycle is entered through one hidden node and left through another.
        """
        n = len(group)
        written = _Written((upper[upper != lower], lower[upper != lower]), n, np.arange(n))
        members = np.flatnonzero(np.bincount(group)[group] > 1)
        cycles, cycle = np.unique(group[members], return_inverse=True)
        way_in, way_out = np.arange(n), np.arange(n)
        way_in[members], way_out[members] = n + 2 * cycle, n + 2 * cycle + 1
        between = group[upper] != group[lower]
        upper = np.concatenate([way_out[upper[between]], way_in[members], members])
        lower = np.concatenate([way_in[lower[between]], members, way_out[members]])
        return Preorder(Graph(n, n + 2 * len(cycles), upper, lower), group, written)

    @property
    def strict(self) -> Structure:
        return self._strict

    @property
    def bitset_rows(self) -> int:
        return self._strict.bitset_rows

    @cached_property
    def levels(self) -> Ints:
        return self._strict.levels

    @cached_property
    def ancestor_lists(self) -> AncestorLists | None:
        """Those of the strict order, with each cycle's members added to one another's."""
        lists, size = self._strict.ancestor_lists, np.bincount(self.group)[self.group]
        if lists is None or size.sum() > MAX_LINKS:
            return None
        members = np.flatnonzero(size > 1)
        members = members[sorted_by(self.group[members])]
        first = np.searchsorted(self.group[members], self.group[members])
        own, other = expand(first, first + size[members])
        return lists.with_pairs(members[other], members[own])

    def written_links(self) -> Links:
        if self._written is None:
            return self.links()
        return links_among(self._written.links, places(self._written.origin, self._written.nodes))

    def bitsets(self, columns: Ints, *, upward: bool = False) -> list[int]:
        rows = zip(
            self._strict.bitsets(columns, upward=upward),
            bits_under(self.group[columns], self.group),
            bits_under(self.group[columns], self.group + 1),
            strict=True,
        )
        reach = [bits | (before ^ through) for bits, before, through in rows]
        for j, x in enumerate(columns.tolist()):
            reach[x] ^= 1 << j
        return reach

    def _find_links(self, most: int) -> Links | None:
        """The diagram of the groups' first items, and a ring through each group."""
        _, leaders, cycle = np.unique(self.group, return_index=True, return_inverse=True)
        between = self._strict.take(leaders)
        if between.count_links(most) > most:
            return None
        upper, lower = between.links()
        ring = np.argsort(cycle, kind="stable")
        following = np.roll(ring, -1)
        following = np.where(cycle[following] == cycle[ring], following, leaders[cycle[ring]])
        real = ring != following
        return np.append(leaders[upper], ring[real]), np.append(leaders[lower], following[real])

    def take(self, index: Ints) -> Structure:
        strict, group = self._strict.take(index), self.group[index]
        written = self._written and self._written._replace(origin=self._written.origin[index])
        return Preorder(strict, group, written) if len(distinct(group)) < len(group) else strict

    def reversed(self) -> Preorder:
        written = self._written and self._written._replace(links=self._written.links[::-1])
        return Preorder(self._strict.reversed(), self.group, written)

    def extended(self, extra: int, *, bottom: bool) -> Preorder:
        group = np.append(self.group, self.group.max() + 1 + np.arange(extra))
        return Preorder(self._strict.extended(extra, bottom=bottom), group, None)
