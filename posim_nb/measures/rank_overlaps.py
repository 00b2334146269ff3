"""The overlap of two rankings' down sets, for one pair or for many pairs at once."""

from __future__ import annotations

import numpy as np

from posim_nb.measures.counting import larger_after
from posim_nb.orders.arrays import Ints


def worse_in_both(a: Ints, b: Ints) -> tuple[Ints, Ints]:
    """How many items lie in a later bucket on both sides, and how many pairs tie on both.

    `a` and `b` hold bucket numbers, with a row for each pair of rankings. The results have
    a row and an entry for each pair.

    >>> worse_in_both(np.array([[0, 1, 1, 2]]), np.array([[1, 0, 0, 2]]))
    (array([[1, 1, 1, 0]]), array([1]))
    """
    rows, n = a.shape
    buckets_a, buckets_b = a.max(axis=1) + 1, b.max(axis=1) + 1
    if int(buckets_a.max()) * int(buckets_b.max()) <= 4 * n:
        return _from_table(a, b, int(buckets_a.max()), int(buckets_b.max()))
    row = np.arange(0, rows * n, n)[:, None]
    if (buckets_a == n).all() and (buckets_b == n).all():
        a_by_b = np.empty(rows * n, dtype=np.int64)
        a_by_b[b + row if rows > 1 else b] = a
        worse = larger_after(a_by_b.reshape(rows, n))
        return worse.take(a + row if rows > 1 else a), np.zeros(rows, dtype=np.int64)
    return _breaking_ties(a, b, row)


def _from_table(a: Ints, b: Ints, height: int, width: int) -> tuple[Ints, Ints]:
    """`worse_in_both` by counting.

    With few buckets: cumulate the table of bucket against bucket from its far corner.
    """
    shape = (len(a), height + 1, width + 1)
    cell = (np.arange(len(a))[:, None] * shape[1] + a) * shape[2] + b
    table = np.bincount(cell.ravel(), minlength=np.prod(shape)).reshape(shape)
    from_here = table[:, ::-1, ::-1].cumsum(axis=1).cumsum(axis=2)[:, ::-1, ::-1].ravel()
    return from_here[cell + shape[2] + 1], (table * (table - 1)).sum(axis=(1, 2)) // 2


def _breaking_ties(a: Ints, b: Ints, row: Ints) -> tuple[Ints, Ints]:
    """`worse_in_both` by sorting.

    Break each side's ties against the other side, so that no tied pair comes to agree.
    """
    rows, n = a.shape
    bits, place = n.bit_length(), np.arange(n)
    mask = (1 << bits) - 1
    cell = a << bits | mask - b
    if 3 * bits < 64:  # the item fits beside its cell, and a plain sort beats an argsort
        cell = np.sort(cell << bits | place, axis=1)
        by_a, cell = (cell & mask) + row, cell >> bits
    else:
        by_a = np.argsort(cell, axis=1) + row
        cell = cell.ravel()[by_a]
    a_by_b = mask - (np.sort((mask - (cell & mask)) << bits | mask - place, axis=1) & mask)
    worse = np.empty(rows * n, dtype=np.int64)
    worse[by_a] = larger_after(a_by_b)
    run_start = np.maximum.accumulate((cell[:, 1:] != cell[:, :-1]) * place[1:], axis=1)
    return worse.reshape(rows, n), (place[1:] - run_start).sum(axis=1)


def overlaps_of_rankings(a: Ints, b: Ints, related: Ints | int) -> tuple[Ints, Ints]:
    """c and the inversions for each row, given how many pairs a and b relate between them."""
    shared, tied_in_both = worse_in_both(a, b)
    n = a.shape[1]
    related_in_both = related - (n * (n - 1) // 2 - tied_in_both)
    return shared, related_in_both - shared.sum(axis=1)
