"""Longest rising subsequences: the items that two sequences have in the same order."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

import numpy as np

from posim_nb.orders.arrays import Floats, Ints, sorted_by

_BATCH = 256
_FEW_PILES = 10  # values to a pile, from which it pays to go by piles


def longest_rise(values: Ints, costs: Floats | None = None) -> Ints:
    """The places of a longest rise of distinct values from 0 up, the cheapest among those.

    It gives what `plain_longest_rise` does. Few values lie on any longest rise, and costs matter
    only where two of those vie for one step of it, so the slow part sees only them.

    >>> longest_rise(np.array([2, 1, 0, 3]), np.array([2.0, 0.0, 2.0, 0.0]))
    array([1, 3])
    """
    if not len(values):
        return values
    steps = _steps(values)
    found = _between_outer_rises(values, steps)
    found = found[_on_a_longest_rise(values[found], steps[found])]
    vying = np.bincount(steps[found])[steps[found]] > 1
    rivals = found[vying]
    cost = np.zeros(len(rivals)) if costs is None else costs[rivals]
    chosen = rivals[plain_longest_rise(values[rivals].tolist(), cost.tolist())]
    return np.sort(np.append(found[~vying], chosen))


def plain_longest_rise(values: list[int], costs: list[float]) -> list[int]:
    """The places of the cheapest longest rise, by patience sorting in O(n log n).

    Pile k holds the ends of rises of length k + 1, their values falling and their costs rising.
    So the first end that a value can follow is also the cheapest.
    """
    least: list[int] = []
    piles: list[list[tuple[int, float, int]]] = []
    previous = [-1] * len(values)
    for place, (value, cost) in enumerate(zip(values, costs, strict=True)):
        k = bisect_left(least, value)
        if k:
            _, so_far, previous[place] = piles[k - 1][bisect_right(piles[k - 1], (-value,))]
            cost += so_far
        if k == len(piles):
            least.append(value)
            piles.append([])
        least[k], pile = value, piles[k]
        while pile and pile[-1][1] > cost:
            pile.pop()
        pile.append((-value, cost, place))
    rise = [piles[-1][0][2]] if piles else []
    while rise and previous[rise[-1]] >= 0:
        rise.append(previous[rise[-1]])
    return rise[::-1]


def _steps(values: Ints) -> Ints:
    """Each value's pile: the length of the longest rise that can come before it.

    A batch is looked up at once among the piles as they were before it, which is seldom far off.
    """
    unused = int(values.max()) + 1
    least, settled = [unused] * (len(values) + 1), np.full(len(values), unused)
    steps, piles = np.empty(len(values), dtype=np.int64), 0
    for start in range(0, len(values), _BATCH):
        batch, found = values[start : start + _BATCH], []
        guesses, most = settled[:piles].searchsorted(batch), piles + len(batch)
        for value, k in zip(batch.tolist(), guesses.tolist(), strict=True):
            if least[k] < value:
                k += 1
                if least[k] < value:
                    k = bisect_left(least, value, k, most)
            least[k] = value
            found.append(k)
        steps[start : start + _BATCH] = taken = np.fromiter(found, np.int64, len(found))
        np.minimum.at(settled, taken, batch)
        piles = bisect_left(least, unused, piles, most)
    return steps


def _between_outer_rises(values: Ints, steps: Ints) -> Ints:
    """The places that lie, in each pile, between the earliest and the latest longest rise."""
    sizes = np.bincount(steps)
    if _FEW_PILES * len(sizes) > len(values):
        return np.arange(len(values))
    by_pile, stops = sorted_by(steps), np.cumsum(sizes)
    place, negated = by_pile.data, (-values.take(by_pile)).data  # both rise within a pile
    latest, greatest = len(values), int(values.max()) + 1
    kept: list[int] = []
    for start, stop in zip((stops - sizes)[::-1].tolist(), stops[::-1].tolist(), strict=True):
        first = bisect_right(negated, -greatest, start, stop)
        last = bisect_left(place, latest, start, stop) - 1
        latest, greatest = place[last], -negated[first]
        kept += place[first : last + 1]
    return np.sort(kept)


def _on_a_longest_rise(values: Ints, steps: Ints) -> Ints:
    """The places that lie on some longest rise.

    From the end: a value is on one if it is less than a later one that is, a step higher.
    """
    greatest = [-1] * (int(steps.max()) + 1) + [int(values.max()) + 1]
    found = []
    backwards = range(len(values) - 1, -1, -1)
    for place, value, k in zip(backwards, values[::-1].tolist(), steps[::-1].tolist(), strict=True):
        if value < greatest[k + 1]:
            greatest[k] = value
            found.append(place)
    return np.array(found[::-1])
