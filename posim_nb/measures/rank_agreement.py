"""Rank-biased overlap, for one pair of rankings or for many.

It is that of Webber, Moffat and Zobel, with ties as Corsi and Urbano treat them.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from posim_nb.orders.arrays import Flags, Floats, Ints, expand
from posim_nb.orders.rankings import Intervals

PERSISTENCE = 0.9  # the first ten places then carry 86% of the weight
_WIDE_TIE = 8  # places: in narrower ties, sorting costs more than it saves


class Spans(NamedTuple):
    """The places that each item could take: after `before` others, and up to place `last`."""

    before: Ints
    last: Ints

    @staticmethod
    def of(ranking: Intervals, items: Ints | Flags | slice = slice(None)) -> Spans:
        return Spans(ranking.above[items], ranking.n - ranking.below[items])


def rank_biased_overlap(
    a: Intervals, b: Intervals, p: float = PERSISTENCE, shared: tuple[Ints, Ints] | None = None
) -> float:
    """Return (1 − p) Σ p^(d−1) A_d + p^k A_k, over the depths d up to the shorter length k.

    The lists are whole. Unless they are on one numbering, `shared` has each common item's number
    in a and in b. A tie that straddles depth d is among the first d in part, and A_d is the
    cosine of the two sides' memberships, so that equal rankings score 1 with any ties.

    >>> up = Intervals.from_ends(np.arange(2), np.arange(2))
    >>> round(rank_biased_overlap(up, up.reversed()), 3)
    0.9
    """
    k, (in_a, in_b) = depth_reached(min(a.n, b.n), p), shared or (np.arange(a.n), np.arange(a.n))
    near = (a.above < k).take(in_a)
    both = products(Spans.of(a, in_a[near]), Spans.of(b, in_b[near]), k)
    top_a, top_b = Spans.of(a, a.above < k), Spans.of(b, b.above < k)
    own = products(top_a, top_a, k), products(top_b, top_b, k)
    return float(weighted_overlap(both, *own, k, p)[0])


def depth_reached(length: int, p: float = PERSISTENCE) -> int:
    """Return the length, or else the depth past which the weights are lost in rounding."""
    return min(length, math.ceil(math.log(1e-17, p)))


def products(a: Spans, b: Spans, k: int, pair: Ints | None = None, pairs: int = 1) -> Floats:
    """Return Σ (membership in a) × (membership in b) over the items, at each depth 1 … k.

    Entry i of `a` and of `b` is one item. For many pairs of lists at once, `pair[i]` says
    whose it is, and the result has a row for each pair.
    """
    start = np.maximum(a.before, b.before)
    near = np.flatnonzero(start < k)
    row = np.zeros(len(near), dtype=np.int64) if pair is None else pair[near]
    a, b, start = Spans(*(x[near] for x in a)), Spans(*(x[near] for x in b)), start[near]
    # An item counts in full from the depth at which both its ties end, and in part before.
    full = np.minimum(np.maximum(a.last, b.last) - 1, k)
    cells = pairs * (k + 1)
    total = np.bincount(row * (k + 1) + full, minlength=cells).reshape(pairs, -1).cumsum(axis=1)
    tied = np.flatnonzero(full > start)
    groups = np.stack([x[tied] for x in (row, start, full, *a, *b)])
    return (total + _in_part(groups, k + 1, cells).reshape(pairs, -1))[:, :k]


def _in_part(groups: Ints, width: int, cells: int) -> Floats:
    """Return what the tied items add. Those with the same spans are worked out once."""
    total = np.zeros(cells)
    if not groups.shape[1]:
        return total
    times = np.ones(groups.shape[1], dtype=np.int64)
    if (groups[2] - groups[1]).mean() > _WIDE_TIE:
        groups = groups[:, np.lexsort(groups[[6, 5, 4, 3, 0]])]
        first = np.flatnonzero(np.append(True, (groups[:, 1:] != groups[:, :-1]).any(axis=0)))
        times, groups = np.diff(first, append=groups.shape[1]), groups[:, first]
    length = groups[2] - groups[1]
    for some in np.array_split(np.arange(len(length)), 1 + int(length.sum()) // 2_000_000):
        which, column = expand(groups[1, some], groups[2, some])
        row, before_a, last_a, before_b, last_b = (
            groups[k, some].take(which) for k in (0, 3, 4, 5, 6)
        )
        in_a = np.minimum((column + 1 - before_a) / (last_a - before_a), 1)
        in_b = np.minimum((column + 1 - before_b) / (last_b - before_b), 1)
        total += np.bincount(row * width + column, times[some[which]] * in_a * in_b, cells)
    return total


def weighted_overlap(
    shared: Floats, own_a: Floats, own_b: Floats, k: Ints | int, p: float = PERSISTENCE
) -> Floats:
    """Return the RBO of each row of `products`: of a with b, a with a, and b with b.

    `k` is the shorter length of each pair. What lies past it takes the overlap at k.
    """
    depth, k = np.arange(1, shared.shape[1] + 1), np.minimum(k, shared.shape[1])
    last = np.reshape(k, (-1, 1))
    weight = p ** (depth - 1.0) * np.where(depth < last, 1 - p, depth == last)
    overlap = shared / np.sqrt(own_a * own_b)
    # Dividing by the weights' own sum makes equal lists score exactly 1.
    return np.minimum((weight * overlap).sum(axis=1) / weight.sum(axis=1), 1)
