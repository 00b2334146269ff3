"""Each item's ancestors as a sorted list, for a DAG with few related pairs.

An ontology has tens of ancestors an item, so the lists cost far less than a bit for every pair.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from posim_nb.orders.arrays import Flags, Ints, Links, batches, distinct, packed, sorted_by

_BATCH = 65_536  # entries, so few that a step's arrays stay in the processor's cache


@dataclass(eq=False)
class AncestorLists:
    """A rising list of each node's ancestors, all in one array.

    The list of y is members[start[y]:][:size[y]]. It rises, and holds y if y is an item.
    """

    n: int
    members: NDArray[np.int32]
    start: Ints
    size: Ints

    @staticmethod
    def of(n: int, links: Links, depth: Ints, most: int) -> AncestorLists | None:
        """The lists of a DAG's nodes, or None if they would hold more than `most` entries.

        Nodes from n on are no items. `depth` rises along every link, so going down by it, a
        node's list is the union of lists that are already known.
        """
        nodes, own = len(depth), np.arange(len(depth))
        # At first each list holds its item alone, which each node takes in as if from a parent.
        lists = AncestorLists(n, np.arange(n, dtype=np.int32), own.copy(), (own < n).astype(int))
        children = distinct(links[1])
        upper, lower = (np.append(end, children) for end in links)
        top_down = sorted_by(depth[lower], lower)
        upper, lower = upper[top_down], lower[top_down]
        first = np.append(np.flatnonzero(np.diff(lower, prepend=nodes)), len(lower))
        children, used = lower[first[:-1]], n
        for begin, end in pairwise([*np.flatnonzero(np.diff(depth[children], prepend=-1)), None]):
            level, edges = children[begin:end], first[begin:][: len(children[begin:end]) + 1]
            gathered = lists.size[upper[edges[0] : edges[-1]]]
            for batch in batches(np.add.reduceat(gathered, edges[:-1] - edges[0]), _BATCH):
                into = slice(edges[batch.start], edges[batch.stop])
                pairs = distinct(lists.pairs(lower[into], upper[into]))
                if used + len(pairs) > most:
                    return None
                used = lists._store(level[batch], pairs, used)
        lists.members.resize(used, refcheck=False)
        return lists

    def with_pairs(self, upper: Ints, lower: Ints) -> AncestorLists:
        """A copy in which each of `upper` is an ancestor of its `lower` too."""
        lists = AncestorLists(self.n, self.members.copy(), self.start.copy(), self.size.copy())
        rows = distinct(lower)
        pairs = distinct(np.append(self.pairs(rows), packed(upper, lower)))
        lists._store(rows, pairs, len(self.members))
        return lists

    def _store(self, rows: Ints, pairs: Ints, at: int) -> int:
        """Write the lists of some rising rows from `at` on, and return where they end."""
        end = at + len(pairs)
        if end > len(self.members):
            self.members.resize(end + end // 4, refcheck=False)
        self.members[at:end] = pairs  # the low halves
        first = np.searchsorted(pairs, rows << 32)
        self.start[rows], self.size[rows] = at + first, np.diff(first, append=len(pairs))
        return end

    def pairs(self, lower: Ints, source: Ints | None = None) -> Ints:
        """Each of `lower` packed with every member of its list, or of the list of its `source`."""
        source = lower if source is None else source
        pairs = (lower << 32).repeat(self.size[source])
        pairs |= self._joined(source)
        return pairs

    def _joined(self, rows: Ints) -> NDArray[np.int32]:
        """Some lists, end to end."""
        size = self.size[rows]
        at = (self.start[rows] - np.cumsum(size) + size).repeat(size)
        at += np.arange(len(at))
        return self.members.take(at)

    def batches(self, items: Ints) -> Iterator[Ints]:
        """The items, cut into groups whose pairs are few enough to hold at once."""
        return (items[batch] for batch in batches(self.size[items], _BATCH))

    @property
    def above(self) -> Ints:
        return self.size[: self.n] - 1

    @property
    def below(self) -> Ints:
        below = np.full(self.n, -1)
        for items in self.batches(np.argsort(self.start[: self.n])):
            np.add.at(below, self._joined(items), 1)
        return below

    def precedes(self, upper: Ints, lower: Ints) -> Flags:
        """For each k, whether upper[k] is an ancestor of lower[k], by a binary search."""
        asked = np.flatnonzero((self.size[upper] <= self.size[lower]) & (upper != lower))
        sought, at, left = upper[asked], self.start[lower[asked]], self.size[lower[asked]]
        for _ in range(int(left.max(initial=0)).bit_length()):
            half = left >> 1
            at += half * (self.members.take(at + half) <= sought)
            left -= half
        holds = np.zeros(len(upper), dtype=bool)
        holds[asked] = self.members.take(at) == sought
        return holds
