"""The mutual information of two down sets, and the scores that are sums of it.

An item has a items below it in one order, b in the other and c in both, out of n.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from posim_nb.orders.arrays import Floats, Ints

_ITEMS_AT_ONCE = 1 << 15  # keeps the temporary arrays in the processor's cache


@lru_cache(maxsize=4)
def entropy_terms(n: int) -> Floats:
    """−p log p for p = 0, 1/n, …, 1. Looking it up is quicker than taking logarithms."""
    terms = np.arange(n + 1) / n
    terms[1:] *= -np.log(terms[1:])
    return np.abs(terms, out=terms)  # not −0.0 at p = 1


@lru_cache(maxsize=4)
def _entropies(n: int) -> Floats:
    return entropy_terms(n) + entropy_terms(n)[::-1]


def entropy(a: Ints, n: int) -> Floats:
    """The entropy of "is below x", for an x with a items below it."""
    return _entropies(n).take(a)


def _joint_entropy(a: Ints, b: Ints, c: Ints, n: int) -> Floats:
    """The entropy of the 2×2 table (c, a − c, b − c, n − a − b + c)."""
    term, only_b = entropy_terms(n).take, b - c
    # Grouped so that equal down sets share exactly their entropy, and an empty one exactly 0.
    return (term(c) + term(n - a - only_b)) + (term(a - c) + term(only_b))


def information(a: Ints, b: Ints, c: Ints, n: int) -> Floats:
    """The mutual information of "is below x in A" and "is below x in B".

    >>> information(np.array([2, 2]), np.array([2, 2]), np.array([2, 1]), 4).round(4)
    array([0.6931, 0.    ])
    """
    return np.maximum(entropy(a, n) + entropy(b, n) - _joint_entropy(a, b, c, n), 0.0)


def direction(a: Ints, b: Ints, c: Ints, n: int) -> Ints:
    """1 where the down sets overlap more than independent ones would, −1 where less."""
    return np.sign(c * n - a * b)


class Totals(NamedTuple):
    """Sums over all items, in nats."""

    information: float
    signed_information: float
    entropy_a: float
    entropy_b: float

    @staticmethod
    def of(a: Ints, b: Ints, c: Ints) -> Totals:
        return Totals.of_rows(a[None], b[None], c[None])[0]

    @staticmethod
    def of_rows(a: Ints, b: Ints, c: Ints) -> list[Totals]:
        """The totals of many comparisons, one a row. A side with one row serves them all."""
        rows, n = c.shape
        sums = np.zeros((4, rows))
        for start in range(0, n, _ITEMS_AT_ONCE):
            x, y, both = (counts[:, start : start + _ITEMS_AT_ONCE] for counts in (a, b, c))
            entropy_a, entropy_b = entropy(x, n), entropy(y, n)  # `information`, keeping its parts
            each = np.maximum(entropy_a + entropy_b - _joint_entropy(x, y, both, n), 0.0)
            terms = (each, each * direction(x, y, both, n), entropy_a, entropy_b)
            for total, term in zip(sums, terms, strict=True):
                total += term.sum(axis=1)
        return [Totals(*row) for row in sums.T.tolist()]

    @property
    def entropy(self) -> float:
        return (self.entropy_a + self.entropy_b) / 2

    @property
    def nmi(self) -> float:
        return self.adjusted(0.0)

    @property
    def signed_nmi(self) -> float:
        return self.signed_information / self.entropy if self.entropy else math.nan

    def adjusted(self, chance: float) -> float:
        """(I − chance) / (H − chance): AMI or EMI, by the chance level. NaN unless H > chance."""
        room = self.entropy - chance
        if room <= 1e-9 * self.entropy:
            return math.nan
        return min((self.information - chance) / room, 1.0)
