"""Whether two orders run against each other, which mutual information cannot see."""

from __future__ import annotations

import math

from posim_nb.measures.overlaps import PairCounts
from posim_nb.orders.structure import Structure

_STANDARD_DEVIATIONS = 4


def margin_variance(a: Structure, b: Structure) -> float:
    """The variance of agreeing minus inverted pairs when the items are placed at random.

    For two total orders it is that of Kendall's S, n(n − 1)(2n + 5)/18.
    """
    n, (a, b) = a.n, (a.strict, b.strict)
    variance = 2 * a.related * b.related / (n * (n - 1))
    if n > 2:
        lean_a, lean_b = (
            float(((side.below - side.above) ** 2.0).sum()) - 2 * side.related for side in (a, b)
        )
        variance += lean_a * lean_b / (n * (n - 1) * (n - 2))
    return variance


def opposed(a: Structure, b: Structure, pairs: PairCounts) -> bool:
    """Whether two orders run against each other.

    Inversions lead by far more than chance, or threefold over half of the sparser side.
    """
    if pairs.inverted <= pairs.agree:
        return False
    sparser = pairs.agree + pairs.inverted + min(pairs.only_a, pairs.only_b)
    if pairs.inverted >= 3 * pairs.agree and 2 * pairs.inverted >= sparser:
        return True
    # Sparse orders have few pairs in common, and then even one is many deviations from none.
    variance = max(margin_variance(a, b), pairs.agree + pairs.inverted)
    return pairs.inverted - pairs.agree > _STANDARD_DEVIATIONS * math.sqrt(variance)
