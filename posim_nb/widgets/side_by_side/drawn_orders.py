"""Both orders whole, on one numbering: the compared items first, then those that were left out."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import polars as pl

from posim_nb.matching.alignment import Alignment
from posim_nb.orders.arrays import Flags, Ints, Links
from posim_nb.orders.dominance import Dominance
from posim_nb.orders.order import Order
from posim_nb.orders.preorder import Preorder
from posim_nb.orders.rankings import Intervals
from posim_nb.orders.structure import Structure
from posim_nb.wording.standing import ranks


@dataclass(frozen=True, eq=False)
class DrawnOrder:
    """One order as it was given. `source` has each item's number in it, or −1."""

    order: Order
    source: Ints

    @property
    def structure(self) -> Structure:
        return self.order.structure

    @property
    def ranked(self) -> bool:
        return isinstance(self.structure, Intervals)

    @property
    def linked(self) -> bool:
        return self.structure.is_hierarchy

    @cached_property
    def has(self) -> Flags:
        return self.source >= 0

    @cached_property
    def item(self) -> Ints:
        """The inverse of `source`."""
        item = np.empty(len(self.order), dtype=np.int64)
        item[self.source[self.has]] = np.flatnonzero(self.has)
        return item

    @cached_property
    def links(self) -> Links:
        """Return the links to draw: those of the input that no longer way implies."""
        own = self.structure
        upper, lower = _needed_links(own) if isinstance(own, Preorder) else own.links()
        return self.item[upper], self.item[lower]

    @cached_property
    def depths(self) -> Ints:
        """Return levels on which every item but a root has a link from a smaller one.

        A cycle's members share a level, so they are told apart by their steps from its way in.
        """
        if not isinstance(self.structure, Preorder):
            return self.levels
        steps = _steps_into_cycles(self.spread(self.structure.group + 1), *self.links)
        return self.levels * (steps.max() + 1) + steps

    @cached_property
    def levels(self) -> Ints:
        return self.spread(self.structure.levels)

    @cached_property
    def places(self) -> tuple[list[str], Ints]:
        """The distinct ranks, grades or levels as text, and each item's index into them."""
        index = np.zeros(len(self.source), dtype=np.int64)
        if self.ranked:
            own = ranks(self.order, self.source[self.has]).fill_null("")
            texts = own.unique(maintain_order=True)
            index[self.has] = own.cast(pl.Enum(texts)).to_physical()
            return texts.to_list() or [""], index
        levels, index[self.has] = np.unique(self.levels[self.has], return_inverse=True)
        return [f"level {level}" for level in levels.tolist()] or [""], index

    def relation(self) -> dict[str, Any]:
        """Return the least that tells what is above an item: a ranking's links may be millions."""
        own = self.structure
        if isinstance(own, Intervals):
            return {"low": self.spread(own.low), "high": self.spread(own.high)}
        if isinstance(own, Dominance):
            return {"ranks": self.spread(own.ranks), "criteria": own.ranks.shape[1]}
        return {"upper": self.links[0], "lower": self.links[1]}

    def spread(self, values: Ints) -> Ints:
        """Values given on the order's own numbering, with 0 for the items that it lacks."""
        spread = values[self.source]
        spread[~self.has] = 0
        return spread

    def lacks(self, upper: Ints, lower: Ints) -> Flags:
        """Which of some distinct links are not among this side's `links`."""
        size = len(self.source)
        own = self.links[0] * size + self.links[1]
        return np.isin(upper * size + lower, own, assume_unique=True, invert=True)


Sides: TypeAlias = tuple[DrawnOrder, DrawnOrder]


def whole_sides(pair: Alignment) -> Sides:
    a, b = pair.index_a, pair.index_b
    if pair.policy == "common":
        a = np.concatenate([a, pair.alone_a, np.full(len(pair.alone_b), -1)])
        b = np.concatenate([b, np.full(len(pair.alone_a), -1), pair.alone_b])
    return DrawnOrder(pair.source_a, a), DrawnOrder(pair.source_b, b)


def _needed_links(order: Preorder) -> Links:
    """Return the written links that lie inside a cycle, or stand for a link of the Hasse diagram.

    The diagram itself joins each cycle by its first member, which would name false parents.
    """
    group, (upper, lower), hasse = order.group, order.written_links(), order.links()
    width = group.max() + 1
    stands = np.isin(group[upper] * width + group[lower], group[hasse[0]] * width + group[hasse[1]])
    return upper[stands], lower[stands]


def _steps_into_cycles(group: Ints, upper: Ints, lower: Ints) -> Ints:
    """Return each item's distance, inside its cycle, from a member with a parent outside it.

    A cycle with no such member is entered at its first.
    """
    from scipy.sparse import csgraph, csr_array

    inside, n = group[upper] == group[lower], len(group)
    entries, firsts = lower[~inside], np.unique(group, return_index=True)[1]
    entries = np.union1d(entries, firsts[~np.isin(group[firsts], group[entries])])
    cycles = csr_array((np.ones(inside.sum()), (upper[inside], lower[inside])), shape=(n, n))
    steps = csgraph.dijkstra(cycles, indices=entries, min_only=True)
    return np.nan_to_num(steps, posinf=0).astype(np.int64)
