"""How alike two orders are, on a scale that a sentence can carry."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

from posim_nb.findings.facts import Facts

_BARELY_ABOVE_CHANCE = 0.05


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
            either = int(pair.a.structure.below.sum() + pair.b.structure.below.sum()) - both
            # A few common roots can hold most relations, so the share alone is no sign of likeness.
            share = both / either if either and result.ami >= _BARELY_ABOVE_CHANCE else 0.0
            return Likeness(share, both, either, "relations")
        strength = 0.0 if math.isnan(tau) else tau
        return Likeness(strength, agree, agree + inverted, "pairs", only_a + only_b + neither)

    @property
    def share(self) -> float:
        """What the headline gives as a percentage. NaN if there is nothing to count."""
        return self.part / self.whole if self.whole else math.nan
