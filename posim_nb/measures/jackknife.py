"""How much AMI would vary with another sample of items, from leaving groups of them out.

The bootstrap would be wrong here: a repeated item is tied with itself on both sides, which is
agreement that the data does not have.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from posim_nb.measures.chance import expected_information
from posim_nb.measures.information import Totals
from posim_nb.measures.overlaps import overlap
from posim_nb.orders.arrays import Floats, Ints
from posim_nb.orders.structure import Structure

MOST_GROUPS = 50


def ami(a: Structure, b: Structure) -> float:
    """The AMI of two orders on the same items."""
    if a.n < 2:
        return math.nan
    totals = Totals.of(a.below, b.below, overlap(a, b).shared_below)
    return totals.adjusted(expected_information(a.below, b.below))


def remainders(n: int, seed: int) -> Iterator[Ints]:
    """The items that are left without each of min(n, 50) random groups."""
    groups = min(n, MOST_GROUPS)
    group = np.random.default_rng(seed).permutation(n) % groups
    return (np.flatnonzero(group != k) for k in range(groups))


class Spread(NamedTuple):
    """An estimate's standard error, which follows Student's t."""

    stderr: float
    freedom: int

    @staticmethod
    def of(left_out: Floats) -> Spread:
        """√((G − 1)/G × Σ squared deviations) of the estimates without each of G groups.

        >>> Spread.of(np.array([1.0, 3.0]))
        Spread(stderr=1.0, freedom=1)
        """
        groups = len(left_out)
        squares = float(((left_out - left_out.mean()) ** 2).sum())
        return Spread(math.sqrt((groups - 1) / groups * squares), groups - 1)

    def margin(self, level: float) -> float:
        """Half the width of the interval."""
        from scipy.special import stdtrit

        return float(stdtrit(self.freedom, (1 + level) / 2)) * self.stderr

    def p_value(self, estimate: float) -> float:
        """The two-sided p-value, against a true value of 0."""
        from scipy.special import stdtr

        if not self.stderr:
            return float(not estimate)
        return float(2 * stdtr(self.freedom, -abs(estimate) / self.stderr))
