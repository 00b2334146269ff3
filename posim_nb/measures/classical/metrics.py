"""Kendall's distance and Spearman's footrule between total orders, and with ties."""

from __future__ import annotations

from enum import Enum, auto

import numpy as np

from posim_nb.measures.overlaps import pair_counts
from posim_nb.orders.arrays import Ints, places
from posim_nb.orders.rankings import Ranking


def positions(*keys: Ints) -> Ints:
    """Each item's place when sorted by the first key, then by the next, and last by number.

    >>> positions(np.array([1, 0, 1]), np.array([5, 9, 2]))
    array([2, 0, 1])
    """
    return places(np.lexsort(keys[::-1]), len(keys[0]))


class Metric(Enum):
    """A distance between total orders: Kendall's K or Spearman's footrule F."""

    KENDALL = auto()
    FOOTRULE = auto()

    def between(self, first: Ints, second: Ints) -> int:
        """The distance of two total orders, given as each item's position."""
        if self is Metric.KENDALL:
            return pair_counts(Ranking(first), Ranking(second)).inverted
        return int(np.abs(first - second).sum())

    def diameter(self, n: int) -> int:
        """The distance from a total order to its reverse, which is the greatest there is."""
        return n * (n - 1) // 2 if self is Metric.KENDALL else n * n // 2

    def at_least(self, inversions: int) -> int:
        """The least distance of total orders with so many inversions: K <= F, and F is even."""
        return inversions if self is Metric.KENDALL else inversions + inversions % 2

    def at_most(self, inversions: int) -> int:
        """The greatest such distance: F <= 2K."""
        return inversions if self is Metric.KENDALL else 2 * inversions

    def nearest_of_rankings(self, a: Ranking, b: Ranking) -> int:
        """The least distance of two rankings, at which each breaks its ties by the other."""
        return self.between(positions(a.bucket, b.bucket), positions(b.bucket, a.bucket))

    def farthest_of_rankings(self, source: Ranking, target: Ranking) -> int:
        """The distance from the farthest extension of one ranking to another.

        The source breaks its ties against the target, and the target follows where it can.
        """
        contrary = positions(source.bucket, -target.bucket)
        return self.between(contrary, positions(target.bucket, source.bucket))
