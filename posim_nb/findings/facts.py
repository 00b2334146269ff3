"""Two aligned orders with their scores, how alike that makes them, and what could mislead."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Literal, NamedTuple, cast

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
from posim_nb.measures.rank_agreement import PERSISTENCE, rank_biased_overlap
from posim_nb.orders.arrays import Floats, Ints
from posim_nb.orders.rankings import Intervals
from posim_nb.orders.structure import Structure

_LEAST_OPPOSITION = 0.1  # in long lists, far less than this is already significant
_BARELY_ABOVE_CHANCE = 0.05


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
        return self.pairs.tau if self.changes.ranked else None

    def rbo(self, p: float = PERSISTENCE) -> float | None:
        """Return the rank-biased overlap of two whole rankings, unshared items included."""
        if not self.changes.ranked:
            return None
        a, b = self.changes.sides
        old, new = cast(Intervals, a.source.structure), cast(Intervals, b.source.structure)
        return rank_biased_overlap(old, new, p, (a.numbers, b.numbers))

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


class Likeness(NamedTuple):
    """The share that the headline gives, and the strength that picks its verdict."""

    strength: float
    """Kendall's tau-b for rankings, and else the share itself."""
    part: int
    whole: int
    of: Literal["pairs", "relations"]
    """Agreeing pairs among those that both order, or shared relations among all there are."""
    uncounted: int = 0
    """The pairs that either ranking ties or leaves open."""

    @staticmethod
    def between(result: Facts) -> Likeness:
        agree, inverted, only_a, only_b, neither = result.pairs
        pair, tau = result.pair, result.tau
        if tau is None or (pair.policy == "union" and pair.shared < result.n):
            both = int(result.shared_below.sum())
            either = pair.a.structure.related + pair.b.structure.related - both
            # A few common roots can hold most relations, so the share alone is no sign of likeness.
            share = both / either if either and result.ami >= _BARELY_ABOVE_CHANCE else 0.0
            return Likeness(share, both, either, "relations")
        strength = 0.0 if math.isnan(tau) else tau
        return Likeness(strength, agree, agree + inverted, "pairs", only_a + only_b + neither)

    @property
    def share(self) -> float:
        """What the headline gives as a percentage. NaN if there is nothing to count."""
        return self.part / self.whole if self.whole else math.nan


class Concern(Enum):
    BOTH_FLAT = auto()
    NO_ROOM_FOR_CHANCE = auto()
    ONE_FLAT = auto()
    OPPOSED = auto()
    UNDER_HALF = auto()


class Caution(NamedTuple):
    concern: Concern
    side: int = 0


def find_cautions(result: Facts) -> Iterator[Caution]:
    """Yield each reason why the scores could mislead."""
    pair, totals = result.pair, result.totals
    if not totals.entropy:
        yield Caution(Concern.BOTH_FLAT)
    elif math.isnan(result.ami):
        yield Caution(Concern.NO_ROOM_FOR_CHANCE)
    elif not totals.entropy_a or not totals.entropy_b:
        yield Caution(Concern.ONE_FLAT, 1 if totals.entropy_a else 0)
    if result.opposed:
        yield Caution(Concern.OPPOSED)
    for side, source in enumerate((pair.source_a, pair.source_b)):
        if 2 * pair.shared < len(source) and pair.policy == "common":
            yield Caution(Concern.UNDER_HALF, side)
