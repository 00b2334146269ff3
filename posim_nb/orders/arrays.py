"""The array types of the core, and the index tricks that it uses throughout."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Links: TypeAlias = tuple[Ints, Ints]
"""The upper ends and the lower ends of some links."""


def expand(start: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """Every (i, k) with start[i] <= k < stop[i], as two arrays.

    >>> expand(np.array([5, 0, 1]), np.array([7, 0, 2]))
    (array([0, 0, 2]), array([5, 6, 1]))
    """
    length = stop - start
    owner = np.repeat(np.arange(len(start)), length)
    return owner, np.arange(len(owner)) + (stop - np.cumsum(length))[owner]


def batches(sizes: Ints, at_once: int) -> Iterator[slice]:
    """Stretches of some sizes that add up to about `at_once`. None adds up to nothing.

    >>> [part.stop for part in batches(np.array([3, 1, 4, 1, 5]), 6)]
    [2, 4, 5]
    """
    cuts = np.flatnonzero(np.diff(np.cumsum(sizes) // at_once)) + 1
    parts = (slice(*ends) for ends in pairwise([0, *cuts.tolist(), len(sizes)]))
    return (part for part in parts if sizes[part].any())


def places(index: Ints, size: int) -> Ints:
    """Where each of 0 … size − 1 stands in `index`, or −1. It inverts a permutation.

    >>> places(np.array([2, 0]), 3)
    array([ 1, -1,  0])
    """
    place = np.full(size, -1, dtype=np.int64)
    place[index] = np.arange(len(index))
    return place


def sorted_by(*keys: Ints) -> Ints:
    """The places in rising order of some keys from 0 up, the first key foremost. It is stable.

    Where the keys and the place fit in one integer, a plain sort does it several times as fast.

    >>> sorted_by(np.array([1, 0, 1, 1]), np.array([5, 9, 2, 5]))
    array([1, 2, 0, 3])
    """
    columns = (*keys, np.arange(len(keys[0])))
    bits = [int(column.max(initial=0)).bit_length() for column in columns]
    if sum(bits) > 63:
        return np.lexsort(keys[::-1])
    joined = keys[0].astype(np.int64)
    for column, width in zip(columns[1:], bits[1:], strict=True):
        joined <<= width
        joined |= column
    joined.sort()
    joined &= (1 << bits[-1]) - 1
    return joined


def distinct(values: Ints) -> Ints:
    """The different values, rising.

    `np.unique`. From numpy 2.3 that hashes: many times slower, and deaf to Ctrl-C meanwhile.

    >>> distinct(np.array([7, 2, 7, 5]))
    array([2, 5, 7])
    """
    rising = np.sort(values)
    first = np.ones(len(rising), dtype=bool)
    first[1:] = rising[1:] != rising[:-1]
    return rising[first]


def packed(upper: Ints, lower: Ints) -> Ints:
    """One number for each pair of items. They sort by the lower item first."""
    return lower << 32 | upper


def unpacked(pairs: Ints) -> Links:
    return pairs & 0xFFFFFFFF, pairs >> 32


def each_once(upper: Ints, lower: Ints) -> Links:
    """The links in their sequence, without the repeats.

    >>> each_once(np.array([3, 0, 3]), np.array([1, 2, 1]))
    (array([3, 0]), array([1, 2]))
    """
    turn = sorted_by(lower, upper)
    repeats = turn[1:][(np.diff(lower[turn]) == 0) & (np.diff(upper[turn]) == 0)]
    return np.delete(upper, repeats), np.delete(lower, repeats)


def among(values: Ints, others: Ints) -> Flags:
    """Whether each value is one of the others.

    `np.isin` for numbers that lie far apart, such as packed pairs, where it calls `np.unique`.

    >>> among(np.array([7, 2, 9]), np.array([5, 7]))
    array([ True, False, False])
    """
    if not len(others):
        return np.zeros(len(values), dtype=bool)
    rising = np.sort(others)
    return rising.take(np.searchsorted(rising, values), mode="clip") == values
