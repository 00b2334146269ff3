"""Orders given by links without a cycle."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from posim_nb.orders.arrays import Ints, Links, distinct, places
from posim_nb.orders.limits import check_bitset_items
from posim_nb.orders.structure import Structure, blocks


class Graph(Structure):
    """x precedes y when a path leads from x to y. Links may be redundant.

    Nodes from n on are hidden: paths pass through them, but they are no items. That is how
    x stays above z when the y between them is left out, with no link added.
    """

    def __init__(self, n: int, nodes: int, upper: Ints, lower: Ints) -> None:
        check_bitset_items(n)
        self.n, self.nodes, self.upper, self.lower = n, nodes, upper, lower

    @property
    def bitset_rows(self) -> int:
        return self.nodes

    @cached_property
    def kind(self) -> str:
        if self.count_links(self.n + len(self.upper)) > self.n:
            return "dag"
        _, lower = self.links()
        if len(distinct(lower)) < len(lower):
            return "dag"
        return "tree" if len(lower) == self.n - 1 else "forest"

    @property
    def has_cycle(self) -> bool:
        """Whether some link is never reached from the roots. Nothing else holds then."""
        return len(self._top_down[0]) < len(self.upper)

    @cached_property
    def _top_down(self) -> tuple[list[int], list[int]]:
        """The links, each after all those that end at its upper end."""
        if (self.upper < self.lower).all():
            by_lower = np.argsort(self.lower, kind="stable")
            return self.upper[by_lower].tolist(), self.lower[by_lower].tolist()
        by_upper = np.argsort(self.upper)
        children = self.lower[by_upper].tolist()
        first = np.searchsorted(self.upper[by_upper], np.arange(self.nodes + 1)).tolist()
        parents = np.bincount(self.lower, minlength=self.nodes)
        ready, waiting = np.flatnonzero(parents == 0).tolist(), parents.tolist()
        upper, lower = [], []
        for x in ready:  # it grows as we go
            for y in children[first[x] : first[x + 1]]:
                upper.append(x)
                lower.append(y)
                waiting[y] -= 1
                if not waiting[y]:
                    ready.append(y)
        return upper, lower

    @cached_property
    def levels(self) -> Ints:
        """The most items on a path from a root, which no redundant link can raise."""
        level = [1] * self.nodes
        for x, y in zip(*self._top_down, strict=True):
            level[y] = max(level[y], level[x] + (x < self.n))
        return np.array(level[: self.n], dtype=np.int64)

    def bitsets(self, columns: Ints, *, upward: bool = False) -> list[int]:
        upper, lower = self._top_down
        givers, takers = (upper, lower) if upward else (lower[::-1], upper[::-1])
        reach, members = [0] * self.nodes, columns.tolist()
        for j, x in enumerate(members):
            reach[x] = 1 << j
        for giver, taker in zip(givers, takers, strict=True):
            if bits := reach[giver]:
                reach[taker] = held | bits if (held := reach[taker]) else bits
        for j, x in enumerate(members):
            reach[x] ^= 1 << j
        return reach[: self.n]

    def _find_links(self, most: int) -> Links | None:
        if self.nodes > self.n:
            return super()._find_links(most)
        # With no hidden node the diagram is among the given links. One is redundant if its upper
        # end is above another parent too, which it can only be if the link skips a level.
        upper, lower = np.divmod(distinct(self.upper * self.n + self.lower), self.n)
        skips = self.levels[lower] > self.levels[upper] + 1
        needed = np.ones(len(upper), dtype=bool)
        for columns in blocks(distinct(upper[skips]), self.n):
            up, bit = self.bitsets(columns, upward=True), places(columns, self.n)[upper]
            asked = np.flatnonzero(skips & (bit >= 0))
            above_parents = dict.fromkeys(lower[asked].tolist(), 0)
            into = np.isin(lower, lower[asked])
            for x, y in zip(upper[into].tolist(), lower[into].tolist(), strict=True):
                above_parents[y] |= up[x]
            tests = zip(lower[asked].tolist(), bit[asked].tolist(), strict=True)
            needed[asked] = [not above_parents[y] >> j & 1 for y, j in tests]
        return upper[needed], lower[needed]

    def take(self, index: Ints) -> Graph:
        place = places(index, self.nodes)
        place[place < 0] = np.arange(len(index), self.nodes)
        return Graph(len(index), self.nodes, place[self.upper], place[self.lower])

    def reversed(self) -> Graph:
        return Graph(self.n, self.nodes, self.lower, self.upper)

    def extended(self, extra: int, *, bottom: bool) -> Graph:
        n, hub = self.n + extra, self.nodes + extra
        upper, lower = (
            np.where(end < self.n, end, end + extra) for end in (self.upper, self.lower)
        )
        if bottom:  # through one hidden node, in place of a link for every pair
            upper = np.concatenate([upper, np.arange(self.n), np.full(extra, hub)])
            lower = np.concatenate([lower, np.full(self.n, hub), np.arange(self.n, n)])
        return Graph(n, hub + 1, upper, lower)
