"""The array types of the core, and the operations on indices and ranks that it uses throughout."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Links: TypeAlias = tuple[Ints, Ints]
"""The upper ends and the lower ends of some links."""

_MANY = 10_000  # values: under this, the plain way is as quick
_SLOTS = 1 << 17  # a table of so many floats stays in the processor's cache


def expand(start: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """Every (i, k) with start[i] <= k < stop[i], as two arrays.

    >>> expand(np.array([5, 0, 1]), np.array([7, 0, 2]))
    (array([0, 0, 2]), array([5, 6, 1]))
    """
    length = stop - start
    owner = np.repeat(np.arange(len(start)), length)
    return owner, np.arange(len(owner)) + (stop - np.cumsum(length))[owner]


def batches(sizes: Ints, at_once: int) -> Iterator[slice]:
    """Return slices of `sizes` that each add up to about `at_once`, and never to 0.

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


def distinct(values: NDArray[Any]) -> NDArray[Any]:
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
    """The two items of each `packed` pair."""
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


def dense_ranks(values: NDArray[Any]) -> Ints:
    """0 for the least value, 1 for the next and so on, with equal values alike.

    >>> dense_ranks(np.array([2.5, -1, 2.5, 9]))
    array([1, 0, 1, 2])
    """
    n = len(values)
    if n and values.dtype.kind == "i" and values.min() >= 0 and values.max() <= 2 * n:
        return _by_counting(values)
    if n < _MANY or values.dtype.kind not in "iuf":
        listing = np.argsort(values)
        rising = values[listing]
        return _from_listing(listing, rising[1:] != rising[:-1])
    if _slots(values[:: n // 2000]) is not None and (slots := _slots(values)) is not None:
        return _by_counting(slots)
    return _by_packed_sort(values)


def _by_counting(values: Ints) -> Ints:
    present = np.zeros(int(values.max()) + 1, dtype=bool)
    present[values] = True
    return (np.cumsum(present) - 1).take(values)


def _slots(values: NDArray[Any]) -> Ints | None:
    """Each value's place on an even scale, if no two values share one, as with rounded scores."""
    low = float(values.min())
    span = float(values.max()) - low
    if not 1e-300 < span < 1e300:
        return None
    scaled = np.subtract(values, low, dtype=np.float64)
    scaled *= _SLOTS / span
    slots, held = scaled.astype(np.int64), np.empty(_SLOTS + 1, dtype=values.dtype)
    held[slots] = values
    return slots if np.array_equal(held.take(slots), values) else None


def _by_packed_sort(values: NDArray[Any]) -> Ints:
    """`dense_ranks` by sorting each value together with its place.

    A plain sort is several times as fast as an argsort. So each value's last bits are given up
    for its index, and only the neighbours that this leaves alike are looked at again.
    """
    n = len(values)
    packed = np.add(values, 0.0, dtype=np.float64).view(np.int64)  # −0.0 + 0.0 is 0.0
    packed ^= packed >> 63 & np.iinfo(np.int64).max  # now the bits rise as the floats do
    index_bits = (1 << n.bit_length()) - 1
    packed &= ~index_bits
    packed |= np.arange(n)
    packed.sort()
    rises = (packed[1:] ^ packed[:-1]).view(np.uint64) > index_bits
    listing = np.bitwise_and(packed, index_bits, out=packed)

    doubtful = np.flatnonzero(~(np.append(True, rises) & np.append(rises, True)))
    found = values[listing[doubtful]]
    if (found[1:] < found[:-1]).any():
        mended = np.argsort(found, kind="stable")
        listing[doubtful], found = listing[doubtful[mended]], found[mended]
    rises[doubtful[:-1]] = found[1:] != found[:-1]
    return _from_listing(listing, rises)


def _from_listing(listing: Ints, rises: Flags) -> Ints:
    steps = np.zeros(len(listing), dtype=np.int64)
    np.cumsum(rises, out=steps[1:])
    rank = np.empty(len(listing), dtype=np.int64)
    rank[listing] = steps
    return rank
