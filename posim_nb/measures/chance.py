"""The chance level E: the mean information when the items are placed at random.

    E = (1/n) Σ_x Σ_y g(|D_A(x)|, |D_B(y)|)

g(a, b) is the mean information of two random down sets of sizes a and b. It is smooth away
from the least and greatest sizes, so it is worked out on a grid of a few hundred sizes and
interpolated in between. The grid depends on n alone: one table serves all orders of n items.

Each sum over c stays within 7σ + 9 of its mean. Tests hold E to the plain double sum within a
relative 10⁻⁹.
"""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from posim_nb.measures.information import entropy, entropy_terms, information
from posim_nb.orders.arrays import Floats, Ints, batches

_EDGE = 32  # this many sizes at either end are all on the grid
_POINTS = 12  # grid sizes in each panel between the ends
_ALL_ON_GRID = 100  # up to this n, panels would be too narrow to save anything
_SIZES_AT_ONCE = 1 << 15  # keeps the powers in the processor's cache
_TERMS_AT_ONCE = 12_000  # small arrays stay in the cache, and malloc reuses their pages
_STIRLING_FROM = 64


class ChanceTable:
    """g on the grid for n items. The grid's upper half mirrors its lower half."""

    def __init__(self, n: int) -> None:
        self.n = n
        self._cuts = _panel_cuts(n)
        low, width = self._cuts[:-1, None], np.diff(self._cuts)[:, None]
        # Near the Chebyshev points, and at least 1 apart.
        spread = (1 - np.cos(np.pi * np.arange(_POINTS) / (_POINTS - 1))) / 2
        inner = low + np.rint(spread * (width - _POINTS)).astype(np.int64) + np.arange(_POINTS)
        self._middle, self._radius = (low + (width - 1) / 2)[:, 0], (width[:, 0] - 1) / 2
        scaled = (inner - self._middle[:, None]) / self._radius[:, None]
        self._from_moments = np.linalg.inv(scaled[:, :, None] ** np.arange(_POINTS))
        self._g = mirrored_table(np.append(np.arange(self._cuts[0]), inner), n)

    def weights(self, histogram: Floats | Ints) -> Floats:
        """Hand the count of each down-set size to the grid sizes of its panel."""
        half = self._cuts[-1]
        lower, upper = histogram[:half], histogram[::-1][:half]
        if self.n % 2:  # the middle size is its own mirror image, and counts once
            upper = np.append(upper[:-1], 0)
        return np.append(self._half_weights(lower), self._half_weights(upper))

    def _half_weights(self, histogram: Floats | Ints) -> Floats:
        """Weights with the same first moments as the counts.

        They sum every polynomial of that degree alike. They are the Lagrange weights, found
        with one pass for each power.
        """
        edge = self._cuts[0]
        present = np.flatnonzero(histogram[edge:] != 0) + edge
        moments = np.zeros((_POINTS, len(self._middle)))
        for start in range(0, len(present), _SIZES_AT_ONCE):
            sizes = present[start : start + _SIZES_AT_ONCE]
            bounds = np.searchsorted(sizes, self._cuts)
            held = bounds[1:] - bounds[:-1]
            x = (sizes - self._middle.repeat(held)) / self._radius.repeat(held)
            term, first = histogram[sizes].astype(float), bounds[:-1][held > 0]
            sums = []
            for _ in range(_POINTS):
                sums.append(np.add.reduceat(term, first))
                term *= x
            moments[:, held > 0] += sums
        inner = np.einsum("kp,pkj->pj", moments, self._from_moments)
        return np.append(histogram[:edge], inner)

    def against(self, weights: Floats) -> Floats:
        """A vector whose product with the other order's weights is E."""
        return np.einsum("ij,j->i", self._g, weights) / self.n


def _panel_cuts(n: int) -> Ints:
    """Panels that at most double in width, from the edge to the middle."""
    half = (n + 1) // 2
    if n <= _ALL_ON_GRID:
        return np.array([half])
    steps = int(np.ceil(np.log2(half / _EDGE)))
    return np.rint(_EDGE * (half / _EDGE) ** (np.arange(steps + 1) / steps)).astype(np.int64)


@lru_cache(maxsize=128)
def chance_table(n: int) -> ChanceTable:
    return ChanceTable(n)


def size_weights(below: Ints) -> Floats:
    """All that E needs to know of an order, from the sizes of its down sets."""
    return chance_table(len(below)).weights(np.bincount(below, minlength=len(below)))


def expected_information(below_a: Ints, below_b: Ints) -> float:
    """E, from the sizes of the down sets of two orders.

    >>> round(expected_information(np.arange(300), np.arange(300)), 9)
    0.521464262
    """
    table = chance_table(len(below_a))
    sizes_a, sizes_b = (np.bincount(below, minlength=table.n) for below in (below_a, below_b))
    weights_a = table.weights(sizes_a)
    weights_b = weights_a if np.array_equal(sizes_a, sizes_b) else table.weights(sizes_b)
    return float((table.against(weights_a) * weights_b).sum())


def mean_information(a: int, b: int, n: int) -> float:
    """g by its definition: the mean over c ~ Hypergeometric(n − 1, a marked, b drawn).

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
    for part in batches(terms, _TERMS_AT_ONCE):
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
