"""The chance level E: the mean information when the items are placed at random.

    E = (1/n) Σ_x Σ_y g(|D_A(x)|, |D_B(y)|)

g(a, b) is the mean information of two random down sets of sizes a and b. It is smooth away
from the least and greatest sizes, so it is worked out on a grid of a few hundred sizes and
interpolated in between. The grid depends on n alone: one table serves all orders of n items.

Each sum over c stays within 7σ + 9 of its mean. Tests hold E to the plain double sum within a
relative 10⁻⁹.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from posim_nb.measures.mean_information import mirrored_table
from posim_nb.orders.arrays import Floats, Ints

_EDGE = 32  # this many sizes at either end are all on the grid
_POINTS = 12  # grid sizes in each panel between the ends
_ALL_ON_GRID = 100  # up to this n, panels would be too narrow to save anything
_SIZES_AT_ONCE = 1 << 15  # keeps the powers in the processor's cache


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
