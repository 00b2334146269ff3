"""Values into the numbers 0, 1, 2 … that keep their order and their ties."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from posim_nb.orders.arrays import Ints

_MANY = 10_000  # values: under this, the plain way is as quick
_SLOTS = 1 << 17  # a table of so many floats stays in the processor's cache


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

    A plain sort is several times as fast as an argsort.

    So each value's last bits are given up for its index, and only the neighbours that this
    leaves alike are looked at again.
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


def _from_listing(listing: Ints, rises: NDArray[np.bool_]) -> Ints:
    steps = np.zeros(len(listing), dtype=np.int64)
    np.cumsum(rises, out=steps[1:])
    rank = np.empty(len(listing), dtype=np.int64)
    rank[listing] = steps
    return rank
