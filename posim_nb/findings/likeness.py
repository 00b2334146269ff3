"""How alike two orders are, on a scale that a sentence can carry."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

from posim_nb.findings.scored import Scored
from posim_nb.orders.rankings import Intervals

_BARELY_ABOVE_CHANCE = 0.05


class Likeness(NamedTuple):
    strength: float
    """Kendall's tau-b for rankings, and else the share itself."""
    part: int
    whole: int
    of: Literal["pairs", "relations"]
    """Agreeing pairs among those that both order, or shared relations among all there are."""
    uncounted: int = 0
    """The pairs that either ranking ties or leaves open."""

    @staticmethod
    def between(result: Scored) -> Likeness:
        agree, inverted, only_a, only_b, neither = result.pairs
        both, either, pair = agree + inverted, agree + inverted + only_a + only_b, result.pair
        padded = pair.policy == "union" and pair.shared < result.n
        if padded or not all(isinstance(side.structure, Intervals) for side in (pair.a, pair.b)):
            # A few common roots can hold most relations, so the share alone is no sign of likeness.
            share = agree / (either + inverted) if result.ami >= _BARELY_ABOVE_CHANCE else 0.0
            return Likeness(share, agree, either + inverted, "relations")
        tau = (agree - inverted) / math.sqrt((both + only_a) * (both + only_b)) if both else 0.0
        return Likeness(tau, agree, both, "pairs", either + neither - both)
