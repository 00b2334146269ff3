"""How two rankings agree among their first k items, for growing k."""

from __future__ import annotations

from itertools import count, takewhile
from typing import NamedTuple

import numpy as np

from posim_nb.measures.jackknife import ami
from posim_nb.orders.arrays import Flags, Ints
from posim_nb.orders.rankings import Intervals, Ranking


class AtDepth(NamedTuple):
    depth: int
    shared: int
    overlap: float
    ami: float


def depths(n: int) -> list[int]:
    """The depths at which two rankings of n items are compared.

    >>> depths(120)
    [1, 2, 3, 5, 10, 20, 30, 50, 100, 120]
    """
    steps = (digit * 10**power for power in count() for digit in (1, 2, 3, 5))
    return [*takewhile(lambda depth: depth < n, steps), n]


def first(order: Intervals, depth: int) -> Flags:
    """The items that fewer than `depth` items precede, so that a tie is never cut."""
    return order.above < depth


def at_depth(a: Intervals, b: Intervals, depth: int) -> AtDepth:
    """How two rankings agree in their first `depth` items.

    AMI is of the union of the two tops, with each side's other items tied at its bottom.
    """
    in_a, in_b = first(a, depth), first(b, depth)
    shared, either = int(np.count_nonzero(in_a & in_b)), np.flatnonzero(in_a | in_b)
    larger = int(max(np.count_nonzero(in_a), np.count_nonzero(in_b)))
    score = ami(_top(a, in_a, either), _top(b, in_b, either))
    return AtDepth(depth, shared, shared / larger, score)


def by_chance(a: Intervals, b: Intervals, depth: int, rng: np.random.Generator) -> AtDepth:
    """The means when b's items are placed at random: exact, but for AMI, which is sampled.

    AMI is not 0 then, because the items were chosen for being at one top or the other. Two
    small tops with nothing in common share less information than a random placement would.
    """
    size_a, size_b = (int(np.count_nonzero(first(side, depth))) for side in (a, b))
    shared = size_a * size_b / a.n
    runs = min(max(200_000 // a.n, 2), 30)
    drawn = np.array([at_depth(a, b.take(rng.permutation(a.n)), depth).ami for _ in range(runs)])
    defined = drawn[~np.isnan(drawn)]
    mean = 0.0 if min(size_a, size_b) == a.n else defined.mean() if len(defined) else np.nan
    return AtDepth(depth, round(shared), shared / max(size_a, size_b), float(mean))


def _top(order: Intervals, kept: Flags, items: Ints) -> Intervals:
    bottom, kept = int(order.high.max()) + 1, kept[items]
    low = np.where(kept, order.low[items], bottom)
    if isinstance(order, Ranking):
        return Ranking.from_values(low)
    return Intervals.from_ends(low, np.where(kept, order.high[items], bottom))
