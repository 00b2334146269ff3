"""Orders given by links without a cycle."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property

import numpy as np

from posim_nb.orders.ancestors import AncestorLists
from posim_nb.orders.arrays import (
    Flags,
    Ints,
    Links,
    distinct,
    each_once,
    expand,
    places,
    sorted_by,
)
from posim_nb.orders.limits import (
    MAX_BITSET_ITEMS,
    MAX_LINKS,
    MAX_LISTED_PAIRS,
    MAX_SPARSE_ITEMS,
    check_bitset_items,
    refuse_links,
)
from posim_nb.orders.structure import Structure, blocks

# What ancestor lists cost, against bitsets. The figures are measured.
_FEW_NODES = 4_096  # below this the bitsets always win
_BITS_A_PAIR = 300  # one listed pair takes as long as this many of the n × links bit operations
_PAIRS_A_LEVEL = 2_000  # and one level as long as this many pairs


class Graph(Structure):
    """An order in which x precedes y when a path leads from x to y. Links may be redundant.

    Nodes from n on are hidden: paths pass through them, but they are no items. That is how
    x stays above z when the y between them is left out, with no link added.
    """

    is_hierarchy = True

    def __init__(
        self, n: int, nodes: int, upper: Ints, lower: Ints, depth: Ints | None = None
    ) -> None:
        self.n, self.nodes, self.upper, self.lower = n, nodes, upper, lower
        if depth is not None:
            self._depth = depth
        if n > MAX_SPARSE_ITEMS or (
            n > MAX_BITSET_ITEMS and not self.has_cycle and self._cost_of_lists > MAX_LISTED_PAIRS
        ):
            check_bitset_items(n)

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
        return bool(self._depth.min(initial=1) == 0)

    @cached_property
    def _depth(self) -> Ints:
        """For each node, the most nodes on a path from a root to it; 0 on or under a cycle."""
        by_upper = np.argsort(self.upper)
        children = self.lower[by_upper].tolist()
        first = np.searchsorted(self.upper[by_upper], np.arange(self.nodes + 1)).tolist()
        parents = np.bincount(self.lower, minlength=self.nodes)
        ready, waiting = np.flatnonzero(parents == 0).tolist(), parents.tolist()
        depth = (parents == 0).astype(int).tolist()
        for x in ready:  # it grows as we go, by depth, so an item's last parent is its deepest
            for y in children[first[x] : first[x + 1]]:
                waiting[y] -= 1
                if not waiting[y]:
                    depth[y] = depth[x] + 1
                    ready.append(y)
        return np.array(depth, dtype=np.int64)

    @cached_property
    def _top_down(self) -> tuple[list[int], list[int]]:
        """The links, each after all those that end at its upper end."""
        is_numbered_downwards = (self.upper < self.lower).all()
        turn = sorted_by(self.upper if is_numbered_downwards else self._depth[self.upper])
        return self.upper[turn].tolist(), self.lower[turn].tolist()

    @cached_property
    def levels(self) -> Ints:
        """The most items on a path from a root, which no redundant link can raise."""
        if self.nodes == self.n:
            return self._depth
        level = [1] * self.nodes
        for x, y in zip(*self._top_down, strict=True):
            level[y] = max(level[y], level[x] + (x < self.n))
        return np.array(level[: self.n], dtype=np.int64)

    @cached_property
    def _cost_of_lists(self) -> int:
        """About how many entries the ancestor lists would hold, and some more for each level.

        It counts the ancestors of a sample of the nodes, with one bit for each.
        """
        levels = int(self._depth.max())
        if levels**2 > 2 * MAX_LISTED_PAIRS:
            return levels**2 // 2
        sample = np.random.default_rng(0).choice(self.nodes, 64)
        reach = np.zeros(self.nodes, dtype=np.uint64)
        np.bitwise_or.at(reach, sample, 1 << np.arange(64, dtype=np.uint64))
        turn = sorted_by(levels - self._depth[self.upper])
        for level in np.split(turn, np.flatnonzero(np.diff(self._depth[self.upper[turn]])) + 1):
            np.bitwise_or.at(reach, self.upper[level], reach[self.lower[level]])
        pairs = int(np.bitwise_count(reach[: self.n]).sum()) * self.nodes // 64
        return pairs + _PAIRS_A_LEVEL * levels

    @cached_property
    def ancestor_lists(self) -> AncestorLists | None:
        worth = min(self.n * len(self.upper) // _BITS_A_PAIR, MAX_LISTED_PAIRS)
        if self.n > MAX_BITSET_ITEMS:
            worth = 2 * MAX_LISTED_PAIRS  # there is no other way
        if self.nodes < _FEW_NODES or self._cost_of_lists > worth:
            return None
        return AncestorLists.of(self.n, (self.upper, self.lower), self._depth, 2 * worth)

    def bitsets(self, columns: Ints, *, upward: bool = False) -> list[int]:
        if len(columns) > 1:
            check_bitset_items(self.n)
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

    def written_links(self) -> Links:
        """The written links; where items were left out, with the Hasse links that bridge them."""
        if self.nodes == self.n:
            return each_once(self.upper, self.lower)
        direct, bridges = np.maximum(self.upper, self.lower) < self.n, self.links()
        return each_once(
            np.append(self.upper[direct], bridges[0]), np.append(self.lower[direct], bridges[1])
        )

    def _links_by_lists(self, lists: AncestorLists, most: int) -> Links | None:
        """The links whose upper end precedes no other parent, or None if that is too much work."""
        place = places(np.arange(self.n), self.nodes)
        if (links := bridged((self.upper, self.lower), place, most)) is None:
            return None
        lower, upper = np.divmod(np.sort(links[1] * self.n + links[0]), self.n)
        parents = np.bincount(lower, minlength=self.n)
        if (parents**2).sum() > MAX_LINKS:
            return None
        last = np.cumsum(parents)[lower]
        link, rival = expand(last - parents[lower], last)
        redundant = link[lists.precedes(upper[link], upper[rival])]
        return np.divmod(np.sort(np.delete(upper * self.n + lower, redundant)), self.n)

    def _find_links(self, most: int) -> Links | None:
        if self.ancestor_lists and (found := self._links_by_lists(self.ancestor_lists, most)):
            return found
        if self.nodes > self.n:
            return super()._find_links(most)
        # With no hidden node the diagram is among the given links. One is redundant if its upper
        # end is above another parent too, which it can only be if the link skips a level.
        upper, lower = np.divmod(distinct(self.upper * self.n + self.lower), self.n)
        skips = self.levels[lower] > self.levels[upper] + 1
        needed = np.ones(len(upper), dtype=bool)
        for columns in blocks(distinct(upper[skips]), self):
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
        depth = self._depth[places(place, self.nodes)]
        return Graph(len(index), self.nodes, place[self.upper], place[self.lower], depth)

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


def bridged(links: Links, place: Ints, most: int) -> Links | None:
    """The links among some nodes, with one more for each path through nodes that are left out.

    `place` has each node's new number, or −1. Past `most` such paths it gives None.

    >>> bridged((np.array([0, 1, 0]), np.array([1, 2, 3])), np.array([0, -1, 1, 2]), 9)
    (array([0, 0]), array([2, 1]))
    """
    upper, lower = links
    from_kept, to_kept = place[upper] >= 0, place[lower] >= 0

    def children(chosen: Flags) -> dict[int, list[int]]:
        found = defaultdict(list)
        for x, y in zip(upper[chosen].tolist(), lower[chosen].tolist(), strict=True):
            found[x].append(y)
        return found

    onward, ways_out = children(~from_kept & ~to_kept), children(~from_kept & to_kept)
    tops: list[int] = []
    ends: list[int] = []
    for x, gaps in children(from_kept & ~to_kept).items():
        seen, reached = set(gaps), set[int]()
        for gap in gaps:  # it grows as we go
            reached.update(ways_out.get(gap, ()))
            gaps.extend(new := set(onward.get(gap, ())) - seen)
            seen |= new
        ends += reached - {x}
        tops += [x] * (len(ends) - len(tops))
        if len(ends) > most:
            return None
    direct = from_kept & to_kept
    upper, lower = (
        np.append(end[direct], np.array(more, dtype=np.int64))
        for end, more in ((upper, tops), (lower, ends))
    )
    return each_once(place[upper], place[lower])


def links_among(links: Links, place: Ints) -> Links:
    """`bridged`, or the error for too many links."""
    if (found := bridged(links, place, MAX_LINKS)) is None:
        refuse_links(MAX_LINKS + 1)
    return found
