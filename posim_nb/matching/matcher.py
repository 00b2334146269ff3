"""A pairing under way: what every rule reads, and the one way in which it adds pairs."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from posim_nb.matching.columns.evidence import NO_EVIDENCE
from posim_nb.matching.index_pairs import IndexPairs, one_to_one, sharing_a_key
from posim_nb.matching.kinds import UNPAIRED, How, Hows
from posim_nb.messages import Note
from posim_nb.orders.arrays import Flags, Ints, distinct
from posim_nb.orders.order import Order


class Doubt(NamedTuple):
    """Pairs that a rule found and would not make. They are suggested."""

    pairs: IndexPairs
    reasons: Sequence[str]


class Matcher:
    """The pairs so far: `partner[i]` is b's number for a's item i, or −1; `back` the reverse."""

    def __init__(self, a: Order, b: Order, refused: IndexPairs) -> None:
        self.a, self.b, self.refused = a, b, refused
        self.partner: Ints = np.full(len(a), -1, dtype=np.int64)
        self.back: Ints = np.full(len(b), -1, dtype=np.int64)
        self.how: Hows = np.full(len(a), UNPAIRED, dtype=np.int8)
        self.notes: list[Note] = []
        self.doubts: list[Doubt] = []
        self.evidence = NO_EVIDENCE

    @property
    def is_open(self) -> bool:
        """Whether both sides have a free item."""
        return self.partner.min(initial=0) < 0 and self.back.min(initial=0) < 0

    def made(self, *hows: How) -> IndexPairs:
        """The pairs so far of some kinds."""
        i = np.flatnonzero(self._is(*hows))
        return IndexPairs(i, self.partner[i])

    def _is(self, *hows: int) -> Flags:
        return np.logical_or.reduce([self.how == int(how) for how in hows])

    def free(self) -> tuple[Ints, Ints]:
        """The items of a and of b that have no partner yet."""
        return np.flatnonzero(self.partner < 0), np.flatnonzero(self.back < 0)

    def join(self, pairs: IndexPairs, how: How) -> IndexPairs:
        """Make those of some one-to-one pairs that are still free and that nobody refused."""
        if not (are_free := (self.partner[pairs.i] < 0) & (self.back[pairs.j] < 0)).all():
            pairs = pairs.where(are_free)
        if len(self.refused.i):
            pairs = pairs.where(~pairs.among(self.refused))
        self.partner[pairs.i], self.back[pairs.j], self.how[pairs.i] = pairs.j, pairs.i, how
        return pairs

    def undo(self, pairs: IndexPairs) -> None:
        """Undo some pairs."""
        self.partner[pairs.i], self.back[pairs.j], self.how[pairs.i] = -1, -1, UNPAIRED

    def overrule(
        self, pairs: IndexPairs, how: How, weaker: Sequence[How]
    ) -> tuple[IndexPairs, IndexPairs]:
        """Make pairs even where `weaker` ones are in the way. Gives those made and those undone."""
        yields = np.append(self._is(UNPAIRED, *weaker), True)
        pairs = pairs.where(
            yields[pairs.i] & yields[self.back[pairs.j]] & ~pairs.among(self.refused)
        )
        rivals = distinct(np.append(pairs.i, self.back[pairs.j]))
        rivals = rivals[(rivals >= 0) & (self.partner[rivals] >= 0)]
        undone = IndexPairs(rivals, self.partner[rivals])
        self.undo(undone)
        return self.join(pairs, how), undone.where(~undone.among(pairs))

    def doubt(self, pairs: IndexPairs, reasons: str | Sequence[str]) -> None:
        """Offer the pairs as suggestions, if their items are still free in the end."""
        if len(pairs.i):
            each = [reasons] * len(pairs.i) if isinstance(reasons, str) else reasons
            self.doubts.append(Doubt(pairs, each))

    def sole_holders(self, keys: Callable[[Order, int], Iterable[Hashable]]) -> IndexPairs:
        """Return the free items that alone share a key, for keys that no column can hold."""
        if not self.is_open:
            return IndexPairs.of([])
        in_a, in_b = (
            [(key, i) for i in free.tolist() for key in keys(order, i)]
            for order, free in zip((self.a, self.b), self.free(), strict=True)
        )
        return one_to_one(sharing_a_key(in_a, in_b))
