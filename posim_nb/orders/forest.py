"""Trees and forests. Nothing here recurses or steps level by level, so depth is no matter."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from posim_nb.orders.arrays import Ints, Links, each_once, places
from posim_nb.orders.graph import Graph
from posim_nb.orders.ranged import Ranged, Ranges
from posim_nb.orders.structure import Structure


def from_links(n: int, upper: Ints, lower: Ints) -> Forest | Graph:
    """A Forest if no item has two different parents, else a Graph. See `has_cycle` first."""
    parent = np.full(n, -1, dtype=np.int64)
    parent[lower] = upper
    if np.array_equal(parent[lower], upper):
        return Forest(parent, lower)
    return Graph(n, n, upper, lower)


class Forest(Ranged):
    """An order given by each item's one parent.

    Each item has one parent, or −1 if it is a root. `listed` has the links' lower ends.
    """

    def __init__(self, parent: Ints, listed: Ints | None = None) -> None:
        self.n, self.parent, self._listed = len(parent), parent, listed

    @property
    def kind(self) -> str:
        return "tree" if self.link_count == self.n - 1 else "forest"

    @property
    def has_cycle(self) -> bool:
        """Whether some item has not passed a root after n steps up. Nothing else holds then."""
        jump = np.append(np.where(self.parent < 0, self.n, self.parent), self.n)
        for _ in range(self.n.bit_length()):
            if (jump := jump[jump]).min() == self.n:
                break
        return bool(jump.min() < self.n)

    def _jumps(self) -> list[Ints]:
        """The ancestors 1, 2, 4, … steps up, where n stands for "past the root"."""
        jump = np.append(np.where(self.parent < 0, self.n, self.parent), self.n)
        jumps = []
        while jump.min() < self.n:
            jumps.append(jump)
            jump = jump[jump]
        return jumps

    @cached_property
    def ranges(self) -> Ranges:
        """The depth-first listing, by pointer doubling: O(n log depth)."""
        n, jumps = self.n, self._jumps()
        weight = np.ones(n + 1)
        for jump in jumps:
            weight += np.bincount(jump, weight, n + 1)
        size = weight[:n].astype(np.int64)

        # An item comes one place after its parent, plus the subtrees of its earlier siblings.
        family = self.parent + 1
        by_family = np.argsort(family.astype(np.min_scalar_type(n)), kind="stable")
        before = np.cumsum(size[by_family]) - size[by_family]
        family_total = np.append(n, size - 1)
        before -= (np.cumsum(family_total) - family_total)[family[by_family]]
        step = np.zeros(n + 1, dtype=np.int64)
        step[by_family] = before + 1
        for jump in jumps:
            step += step[jump]
        position = step[:n] - 1
        return Ranges(places(position, n), position, position + 1, position + size)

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
        parent = np.append(self.parent, -1)
        if len(index) < self.n:
            gone = place < 0
            gone[-1] = False
            while len(orphans := np.flatnonzero(gone[parent])):
                parent[orphans] = parent[parent[orphans]]
        return Forest(place[parent[index]])

    def reversed(self) -> Structure:
        upper, lower = self.written_links()
        return from_links(self.n, lower, upper)

    def extended(self, extra: int, *, bottom: bool) -> Structure:
        if bottom and extra:
            return Graph(self.n, self.n, *self.links()).extended(extra, bottom=True)
        return Forest(np.append(self.parent, np.full(extra, -1)))
