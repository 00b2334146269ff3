"""Trees and forests. Nothing here recurses, so depth is no matter."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from posim_nb.orders.arrays import Flags, Ints, Links, each_once, places, sorted_by
from posim_nb.orders.graph import Graph
from posim_nb.orders.ranged import Ranged, Ranges
from posim_nb.orders.structure import Structure

_PAIRS_A_LEVEL = 1_000  # one step up takes as long as listing this many ancestors


def from_links(n: int, upper: Ints, lower: Ints) -> Forest | Graph:
    """A Forest if no item has two different parents, else a Graph. See `has_cycle` first."""
    parent = np.full(n, -1, dtype=np.int64)
    parent[lower] = upper
    if np.array_equal(parent.take(lower), upper):
        return Forest(parent, lower)
    return Graph(n, n, upper, lower)


def nearest_above(parent: Ints, wanted: Flags) -> Ints:
    """Each node's nearest ancestor that is wanted, or −1.

    >>> nearest_above(np.array([-1, 0, 1, 2]), np.array([False, True, False, True]))
    array([-1, -1,  1,  1])
    """
    above, passed = parent.copy(), np.append(~wanted, False)
    short = np.flatnonzero(passed.take(above))
    while len(short):
        above[short] = higher = above.take(above.take(short))
        short = short[passed.take(higher)]
    return above


def nearest_at_or_above(parent: Ints, wanted: Flags) -> Ints:
    """Each node itself if it is wanted, and else its `nearest_above`.

    >>> nearest_at_or_above(np.array([-1, 0, 1, 2]), np.array([False, True, False, True]))
    array([-1,  1,  1,  3])
    """
    return np.where(wanted, np.arange(len(parent)), nearest_above(parent, wanted))


class Forest(Ranged):
    """An order given by each item's one parent, or −1 for a root.

    `listed` has the links' lower ends, as they were written. Sums along the links go by pointer
    doubling, in O(n log depth).
    """

    is_hierarchy = True

    def __init__(self, parent: Ints, listed: Ints | None = None) -> None:
        self.n, self.parent, self._listed = len(parent), parent, listed

    @property
    def kind(self) -> str:
        return "tree" if self.link_count == self.n - 1 else "forest"

    def _jumps(self) -> Iterator[Ints]:
        """The ancestors 1, 2, 4, … steps up, where n stands for "past the root"."""
        jump = np.append(np.where(self.parent < 0, self.n, self.parent), self.n)
        while jump.min() < self.n:
            yield jump
            jump = jump.take(jump)

    @property
    def has_cycle(self) -> bool:
        """Whether some item has not passed a root after n steps up. Nothing else holds then."""
        return next(islice(self._jumps(), self.n.bit_length(), None), None) is not None

    def subtree_sums(self, values: NDArray[Any]) -> Ints:
        """For each item, the sum of some counts over itself and all below it."""
        total = np.append(values, 0.0)
        for jump in self._jumps():
            total += np.bincount(jump, total, self.n + 1)
        return total[:-1].astype(np.int64)

    @cached_property
    def _below_and_above(self) -> tuple[Ints, Ints]:
        size, depth = np.ones(self.n + 1), np.append(self.parent >= 0, False).astype(np.int32)
        for jump in self._jumps():
            size += np.bincount(jump, size, self.n + 1)
            depth += depth.take(jump)
        return size[:-1].astype(np.int64) - 1, depth[:-1].astype(np.int64)

    @cached_property
    def below(self) -> Ints:
        return self._below_and_above[0]

    @cached_property
    def above(self) -> Ints:
        return self._below_and_above[1]

    @cached_property
    def ranges(self) -> Ranges:
        """The depth-first listing."""
        # An item comes one place after its parent, plus the subtrees of its earlier siblings.
        size, family = self.below + 1, self.parent + 1
        by_family = sorted_by(family)
        before = np.cumsum(size[by_family]) - size[by_family]
        family_total = np.append(self.n, self.below)
        before -= (np.cumsum(family_total) - family_total)[family[by_family]]
        step = np.zeros(self.n + 1, dtype=np.int64)
        step[by_family] = before + 1
        for jump in self._jumps():
            step += step.take(jump)
        position = step[:-1] - 1
        return Ranges(places(position, self.n), position, position + 1, position + size)

    def has_few_ancestors(self, items: Ints) -> bool:
        """Whether listing the `ancestors` of some items is quicker than working out `ranges`."""
        depth = self.above[items]
        return bool(depth.sum() + _PAIRS_A_LEVEL * (depth.max(initial=0) + 1) < 3 * self.n)

    def ancestors(self, items: Ints) -> tuple[Ints, Ints]:
        """Every (k, an ancestor of items[k]), as two arrays. It takes a step for each level."""
        rows, found = [np.arange(len(items))], [items]
        while len(rows[-1]):
            parent = self.parent[found[-1]]
            rows.append(rows[-1][parent >= 0])
            found.append(parent[parent >= 0])
        return np.concatenate(rows)[len(items) :], np.concatenate(found)[len(items) :]

    def precedes(self, upper: Ints, lower: Ints) -> Flags:
        if "ranges" in vars(self) or not self.has_few_ancestors(lower):
            return super().precedes(upper, lower)
        row, ancestor = self.ancestors(lower)
        return np.bincount(row[ancestor == upper[row]], minlength=len(lower)) > 0

    @property
    def link_count(self) -> int:
        return int(np.count_nonzero(self.parent >= 0))

    @cached_property
    def levels(self) -> Ints:
        return self.above + 1

    def links(self) -> Links:
        lower = np.flatnonzero(self.parent >= 0)
        return self.parent[lower], lower

    def written_links(self) -> Links:
        if self._listed is None:
            return self.links()
        return each_once(self.parent[self._listed], self._listed)

    def take(self, index: Ints) -> Forest:
        place = places(index, self.n + 1)  # the spare last entry maps the parent −1 to itself
        parent = (
            self.parent if len(index) == self.n else nearest_above(self.parent, place[:-1] >= 0)
        )
        return Forest(place.take(parent.take(index)))

    def reversed(self) -> Structure:
        upper, lower = self.written_links()
        return from_links(self.n, lower, upper)

    def extended(self, extra: int, *, bottom: bool) -> Structure:
        if bottom and extra:
            return Graph(self.n, self.n, *self.links()).extended(extra, bottom=True)
        return Forest(np.append(self.parent, np.full(extra, -1)))
