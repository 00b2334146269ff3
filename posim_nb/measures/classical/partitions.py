"""Partition AMI (Vinh, Epps and Bailey): the buckets of two rankings as unordered groups."""

from __future__ import annotations

import math

import numpy as np
from scipy.special import entr, gammaln

from posim_nb.orders.arrays import Ints, expand
from posim_nb.orders.rankings import Ranking


def partition_ami(a: Ranking, b: Ranking) -> float:
    """(I − E) / (H − E), with H the mean of the two entropies. NaN where that is 0 / 0."""
    groups = {len(a.sizes), len(b.sizes)}
    if groups & {1, a.n}:  # one group, or one for each item: every placing gives the same I
        return math.nan if len(groups) == 1 else 0.0
    _, cells = np.unique(a.bucket * len(b.sizes) + b.bucket, return_counts=True)
    margins, joint = _entropy(a.sizes) + _entropy(b.sizes), _entropy(cells)
    # I is the margins less the joint entropy, and only the latter is left to chance.
    chance = _expected_joint_entropy(a.sizes, b.sizes)
    return (chance - joint) / (chance - margins / 2)


def _entropy(counts: Ints) -> float:
    return float(entr(counts / counts.sum()).sum())


def _expected_joint_entropy(sizes_a: Ints, sizes_b: Ints) -> float:
    """The mean joint entropy of two partitions placed at random.

    Each cell is hypergeometric. Groups of one size are alike, and under √(2n) sizes occur.
    """
    n = int(sizes_a.sum())
    log_factorial = gammaln(np.arange(n + 1) + 1)
    t, repeats = np.unique(sizes_b, return_counts=True)
    total = 0.0
    for s, times in zip(*np.unique(sizes_a, return_counts=True), strict=True):
        mean = s * t / n
        reach = 7 * np.sqrt(mean * (1 - s / n) * (1 - t / n)) + 9  # beyond lies under 1e-11
        first = np.maximum(np.maximum(s + t - n, 0), (mean - reach).astype(np.int64))
        last = np.minimum(np.minimum(s, t), (mean + reach).astype(np.int64))
        column, c = expand(first, last + 1)
        cells = (c, s - c, t[column] - c, n - s - t[column] + c)
        log_weight = -sum(log_factorial[cell] for cell in cells)
        peak = np.maximum.reduceat(log_weight, np.flatnonzero(c == first[column]))
        weight = np.exp(log_weight - peak[column])
        mean_term = np.bincount(column, weight * entr(c / n)) / np.bincount(column, weight)
        total += float(times * (repeats @ mean_term))
    return total
