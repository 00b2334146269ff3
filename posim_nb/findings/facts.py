"""Two aligned orders with their scores: what every other finding starts from."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np

from posim_nb.findings.branches import Events
from posim_nb.findings.changes import Changes
from posim_nb.findings.counts import Counts
from posim_nb.findings.top import Top
from posim_nb.matching.alignment import Alignment
from posim_nb.measures.chance import expected_information
from posim_nb.measures.information import Totals, entropy, information
from posim_nb.measures.opposition import opposed
from posim_nb.measures.overlaps import PairCounts, overlap, pair_counts, shared_above
from posim_nb.measures.rank_agreement import PERSISTENCE, Spans, rank_biased_overlap, tau_b
from posim_nb.orders.arrays import Floats, Ints
from posim_nb.orders.rankings import Intervals
from posim_nb.orders.structure import Structure

_LEAST_OPPOSITION = 0.1  # in long lists, far less than this is already significant


@dataclass(frozen=True, eq=False)
class Facts:
    """Two aligned orders and their scores, with the findings that follow from them."""

    pair: Alignment
    shared_below: Ints
    pairs: PairCounts
    totals: Totals
    expected_information: float

    @staticmethod
    def of(pair: Alignment) -> Facts:
        a, b = pair.a.structure, pair.b.structure
        shared, pairs = overlap(a, b)
        totals = Totals.of(a.below, b.below, shared)
        return Facts(pair, shared, pairs, totals, expected_information(a.below, b.below))

    @property
    def n(self) -> int:
        return len(self.pair.a)

    @property
    def ami(self) -> float:
        return self.totals.adjusted(self.expected_information)

    @property
    def nmi(self) -> float:
        return self.totals.nmi

    @property
    def signed_nmi(self) -> float:
        return self.totals.signed_nmi

    @property
    def inversions(self) -> int:
        return self.pairs.inverted

    @property
    def tau(self) -> float | None:
        """Kendall's tau-b of the compared items, for two rankings."""
        if not self.changes.ranked:
            return None
        agree, inverted, only_a, only_b, _ = self.pairs
        both = agree + inverted
        return float(tau_b(agree, inverted, both + only_a, both + only_b))

    def rbo(self, p: float = PERSISTENCE) -> float | None:
        """Return the rank-biased overlap of two whole rankings, unshared items included."""
        if not self.changes.ranked:
            return None
        a, b = self.changes.sides
        spans = (Spans.of(cast(Intervals, side.source.structure)) for side in (a, b))
        return rank_biased_overlap(next(spans), next(spans), a.numbers, b.numbers, p)

    @property
    def flat(self) -> bool:
        """Whether either side puts no compared item above another."""
        return not self.totals.entropy_a or not self.totals.entropy_b

    @cached_property
    def opposed(self) -> bool:
        """Whether inversions lead by more than chance, and by enough to matter."""
        if not _are_opposed(self.pair.a.structure, self.pair.b.structure, self.pairs):
            return False
        if self.pair.policy != "bottom" or self.pair.shared == self.n:
            return True
        # Items that were put at the bottom invert pairs, though neither side is upside down.
        a, b = (side.common for side in self.changes.sides)
        return self.pair.shared > 1 and _are_opposed(a, b, pair_counts(a, b))

    @cached_property
    def changes(self) -> Changes:
        return Changes(self.pair, self.shared_below)

    @cached_property
    def counts(self) -> Counts:
        return Counts(self.changes)

    @cached_property
    def events(self) -> Events:
        return Events.of(self.changes)

    @cached_property
    def top(self) -> Top | None:
        """What happened in the first places. None unless both sides are rankings."""
        return Top.of(self.changes)

    @cached_property
    def equal(self) -> bool:
        """Whether the compared items have the same down sets on both sides."""
        sides = (self.pair.a.structure, self.pair.b.structure)
        return all(np.array_equal(side.below, self.shared_below) for side in sides)

    @cached_property
    def shared_above(self) -> Ints:
        return shared_above(self.pair.a.structure, self.pair.b.structure)

    @cached_property
    def by_item(self) -> tuple[Floats, Floats, Floats]:
        """Each item's information, entropy in a and entropy in b."""
        a, b, n = self.pair.a.structure.below, self.pair.b.structure.below, self.n
        return information(a, b, self.shared_below, n), entropy(a, n), entropy(b, n)

    @cached_property
    def loss(self) -> Floats:
        """Each item's share of 1 − NMI."""
        shared, entropy_a, entropy_b = self.by_item
        return np.maximum((entropy_a + entropy_b) / 2 - shared, 0) / (self.totals.entropy or np.nan)


def _are_opposed(a: Structure, b: Structure, pairs: PairCounts) -> bool:
    sizeable = pairs.inverted - pairs.agree >= _LEAST_OPPOSITION * (pairs.inverted + pairs.agree)
    return sizeable and opposed(a, b, pairs)
