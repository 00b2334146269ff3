"""One order against many placements of the items on another order's shape."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from posim_nb.measures.counting import overlaps_of_rankings
from posim_nb.measures.information import Totals
from posim_nb.measures.overlaps import overlap
from posim_nb.orders.arrays import Ints
from posim_nb.orders.rankings import Ranking
from posim_nb.orders.structure import Structure

_MOST_IN_MATRIX = 8192  # items: 64 MB
_FEW_PAIRS_AN_ITEM = 300


def rows_at_once(n: int) -> int:
    """How many rows of n items to work on together, to stay in the processor's cache."""
    return max(1, (1 << 15) // n)


class Placements:
    """Scores `a` against `b.take(place)` for many permutations `place`, sharing the set-up."""

    def __init__(self, a: Structure, b: Structure) -> None:
        self.a, self.b = a, b

    def score(self, places: Ints) -> list[tuple[Totals, int]]:
        """The totals and the inversions for each row."""
        scores: list[tuple[Totals, int]] = []
        step = rows_at_once(self.a.n)
        for start in range(0, len(places), step):
            rows = places[start : start + step]
            shared, inverted = self._overlaps(rows)
            totals = Totals.of_rows(self.a.below[None], self.b.below[rows], shared)
            scores += zip(totals, inverted.tolist(), strict=True)
        return scores

    def _overlaps(self, places: Ints) -> tuple[Ints, Ints]:
        a, b = self.a, self.b
        if isinstance(a, Ranking) and isinstance(b, Ranking):
            same = np.broadcast_to(a.bucket, places.shape)
            return overlaps_of_rankings(same, b.bucket[places], a.related + b.related)
        acyclic = a.strict is a and b.strict is b
        if acyclic and a.n <= _MOST_IN_MATRIX and 0 < a.related <= _FEW_PAIRS_AN_ITEM * a.n:
            return self._by_lookup(places)
        found = [overlap(a, b.take(place)) for place in places]
        inverted = [each.pairs.inverted for each in found]
        return np.array([each.shared_below for each in found]), np.array(inverted)

    @cached_property
    def _lookup(self) -> tuple[Ints, Ints]:
        """The members of all of a's down sets, and how b orders each pair: 1, −1 or 0."""
        in_b = self.b.matrix().view(np.int8)
        return np.flatnonzero(self.a.matrix()) % self.a.n, (in_b - in_b.T).ravel()

    def _by_lookup(self, places: Ints) -> tuple[Ints, Ints]:
        (members, way_in_b), below = self._lookup, self.a.below
        upper = np.flatnonzero(below)
        first = (np.cumsum(below) - below)[upper]
        shared, inverted = np.zeros_like(places), np.zeros(len(places), dtype=np.int64)
        for row, place in enumerate(places):
            way = way_in_b[(place * self.a.n).repeat(below) + place[members]]
            shared[row, upper] = np.add.reduceat(way > 0, first, dtype=np.int32)
            inverted[row] = np.count_nonzero(way < 0)
        return shared, inverted
