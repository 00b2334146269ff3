"""Longest rising subsequences: the items that two sequences have in the same order."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

import numpy as np

from posim_nb.orders.arrays import Floats, Ints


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
    found = _on_a_longest_rise(values, steps)
    vying = np.bincount(steps[found])[steps[found]] > 1
    rivals = found[vying]
    cost = np.zeros(len(rivals)) if costs is None else costs[rivals]
    chosen = rivals[plain_longest_rise(values[rivals].tolist(), cost.tolist())]
    return np.sort(np.append(found[~vying], chosen))


def plain_longest_rise(values: list[int], costs: list[float]) -> list[int]:
    """By patience sorting, in O(n log n).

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
    """Each value's pile: the length of the longest rise that can come before it."""
    least: list[int] = []
    steps: list[int] = []
    for value in values.tolist():
        k = bisect_left(least, value)
        steps.append(k)
        if k == len(least):
            least.append(value)
        else:
            least[k] = value
    return np.array(steps)


def _on_a_longest_rise(values: Ints, steps: Ints) -> Ints:
    """From the end: a value is on one if it is less than a later one that is, a step higher."""
    greatest = [-1] * (int(steps.max()) + 1) + [int(values.max()) + 1]
    found = []
    backwards = range(len(values) - 1, -1, -1)
    for place, value, k in zip(backwards, values[::-1].tolist(), steps[::-1].tolist(), strict=True):
        if value < greatest[k + 1]:
            greatest[k] = value
            found.append(place)
    return np.array(found[::-1])
