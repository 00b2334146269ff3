"""g(a, b): the mean information of two random down sets of sizes a and b, among n items."""

from __future__ import annotations

import math

import numpy as np

from posim_nb.measures.information import entropy, entropy_terms, information
from posim_nb.orders.arrays import Floats, Ints

_TERMS_AT_ONCE = 12_000  # small arrays stay in the cache, and malloc reuses their pages
_STIRLING_FROM = 64


def mean_information(a: int, b: int, n: int) -> float:
    """The definition: the mean over c ~ Hypergeometric(population n − 1, a marked, b drawn).

    >>> round(mean_information(1, 1, 3), 4)
    0.4055
    """
    c = np.arange(max(a + b - (n - 1), 0), min(a, b) + 1)
    ways = [math.comb(a, k) * math.comb(n - 1 - a, b - k) for k in c.tolist()]
    chance = np.array([each / math.comb(n - 1, b) for each in ways])
    return float(chance @ information(np.full(len(c), a), np.full(len(c), b), c, n))


def mirrored_table(sizes: Ints, n: int) -> Floats:
    """`mean_information` among some sizes from 0 up to (n − 1)/2, and then their mirror images.

    The n − 1 other items fall into four cells: below x in both orders, in one alone, or in
    neither. To put the complement in the place of a down set, of size n − 1 − a, only permutes
    the cells. So one hypergeometric sum serves four pairs of sizes, which differ in the cell
    that x itself is added to.
    """
    k = len(sizes)
    i, j = np.triu_indices(k)
    joint = _mean_joint_entropies(sizes[i], sizes[j], n)
    table = np.empty((2 * k, 2 * k))
    for cell, (down, across) in enumerate([(k, k), (0, k), (k, 0), (0, 0)]):
        table[j + down, i + across] = table[i + across, j + down] = joint[cell]
    alone = entropy(np.append(sizes, n - 1 - sizes), n)
    table = np.maximum(alone[:, None] + alone - table, 0)
    table[0] = table[:, 0] = 0  # an empty down set tells nothing, whatever the rounding
    return table


def _mean_joint_entropies(a: Ints, b: Ints, n: int) -> Floats:
    """The mean joint entropy for each pair of sizes.

    A row for each cell that x may be added to: both, only a, only b and neither.
    """
    least, stride, terms = _windows(a, b, n - 1)
    term, log_factorial = entropy_terms(n), _log_factorials(n)
    means = np.empty((4, len(a)))
    ends = np.cumsum(terms)
    cuts = np.searchsorted(ends, np.arange(_TERMS_AT_ONCE, ends[-1], _TERMS_AT_ONCE)).tolist()
    for start, stop in zip([0, *cuts], [*cuts, len(a)], strict=True):
        part = slice(start, stop)
        held = terms[part]
        first = np.cumsum(held) - held
        c = np.arange(held.sum()) * stride[part].repeat(held)
        c += (least[part] - first * stride[part]).repeat(held)
        only_a, only_b = a[part].repeat(held) - c, b[part].repeat(held) - c
        cells = (c, only_a, only_b, n - 1 - c - only_a - only_b)
        log_p = -sum(map(log_factorial.take, cells[1:]), log_factorial.take(c))
        p = np.exp(log_p - log_p[first + held // 2].repeat(held))
        total = np.add.reduceat(p, first)
        without_x = [np.add.reduceat(p * term.take(cell), first) for cell in cells]
        for row, cell in enumerate(cells):
            with_x = np.add.reduceat(p * term[1:].take(cell), first)
            means[row, part] = (sum(without_x) - without_x[row] + with_x) / total
    return means


def _windows(a: Ints, b: Ints, others: int) -> tuple[Ints, Ints, Ints]:
    """The values of c that matter: the least, the step between them, and how many there are."""
    mean = a * (b / max(others, 1))
    variance = mean * (others - a) / max(others, 1) * (others - b) / max(others - 1, 1)
    reach = 7 * np.sqrt(variance) + 9
    least = np.maximum(np.ceil(mean - reach).astype(np.int64), 0)
    most = np.minimum(np.minimum(a, b), (mean + reach).astype(np.int64))
    # Over a wide bell, every h-th term gives the same mean: the error is the characteristic
    # function at 2π/h, which this h holds near e⁻³⁰.
    step = 2 * np.pi / np.arccos(1 - 30 / np.maximum(variance, 16))
    stride = np.where(variance > 16, step.astype(np.int64), 1)
    return least, stride, (most - least) // stride + 1


def _log_factorials(n: int) -> Floats:
    """log k! for k from 0 to n − 1. Stirling's series spares the import of scipy."""
    logs = np.empty(max(n, _STIRLING_FROM))
    logs[:_STIRLING_FROM] = [math.lgamma(k + 1) for k in range(_STIRLING_FROM)]
    for start in range(_STIRLING_FROM, n, _TERMS_AT_ONCE):
        k = np.arange(start, min(start + _TERMS_AT_ONCE, n), dtype=float)
        square = k * k
        series = (1 / 12 - (1 / 360 - 1 / 1260 / square) / square) / k + math.log(2 * math.pi) / 2
        logs[start : start + len(k)] = (k + 0.5) * np.log(k) - k + series
    return logs
