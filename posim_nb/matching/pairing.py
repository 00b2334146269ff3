"""A pairing under way: what every rule reads, and the one way in which it adds pairs."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple

import numpy as np

from posim_nb.matching.kinds import UNPAIRED, How, Hows
from posim_nb.messages import Note
from posim_nb.orders.arrays import Flags, Ints
from posim_nb.orders.order import Order


class Pairs(NamedTuple):
    """Item i[k] of a with item j[k] of b."""

    i: Ints
    j: Ints

    @staticmethod
    def of(pairs: Iterable[tuple[int, int]]) -> Pairs:
        return Pairs(*np.array(list(pairs), dtype=np.int64).reshape(-1, 2).T)

    def where(self, kept: Flags | Ints) -> Pairs:
        return Pairs(self.i[kept], self.j[kept])

    def among(self, others: Pairs) -> Flags:
        return np.isin(self.i << 32 | self.j, others.i << 32 | others.j)


class Pairing:
    """`partner[i]` is b's number for a's item i, or −1. `back` is the same from b to a."""

    def __init__(self, a: Order, b: Order, refused: Pairs) -> None:
        self.a, self.b, self.refused = a, b, refused
        self.partner: Ints = np.full(len(a), -1, dtype=np.int64)
        self.back: Ints = np.full(len(b), -1, dtype=np.int64)
        self.how: Hows = np.full(len(a), UNPAIRED, dtype=np.int8)
        self.notes: list[Note] = []

    def free(self) -> tuple[Ints, Ints]:
        """The items of a and of b that have no partner yet."""
        return np.flatnonzero(self.partner < 0), np.flatnonzero(self.back < 0)

    def join(self, pairs: Pairs, how: How) -> Pairs:
        """Make those of some one-to-one pairs that are still free and that nobody refused."""
        pairs = pairs.where((self.partner[pairs.i] < 0) & (self.back[pairs.j] < 0))
        if len(self.refused.i):
            pairs = pairs.where(~pairs.among(self.refused))
        self.partner[pairs.i], self.back[pairs.j], self.how[pairs.i] = pairs.j, pairs.i, how
        return pairs

    def sharing(self, keys: Callable[[Order, int], Iterable[Hashable]]) -> Pairs:
        """The free items that share a key with each other and with no third."""
        free_a, free_b = self.free()
        if not len(free_a) or not len(free_b):
            return Pairs.of([])
        holders: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for side, (order, free) in enumerate([(self.a, free_a), (self.b, free_b)]):
            for i in free.tolist():
                for key in keys(order, i):
                    holders[key][side].append(i)
        pairs = dict.fromkeys(
            (in_a[0], in_b[0]) for in_a, in_b in holders.values() if len(in_a) == len(in_b) == 1
        )
        rivals_a, rivals_b = Counter(i for i, _ in pairs), Counter(j for _, j in pairs)
        return Pairs.of((i, j) for i, j in pairs if rivals_a[i] == rivals_b[j] == 1)
