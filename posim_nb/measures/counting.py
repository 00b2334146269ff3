"""Counting, for all items at once, those that lie beyond each in two listings, in O(n log n)."""

from __future__ import annotations

import numpy as np

from posim_nb.orders.arrays import Ints

_WORD = 64
_DIGIT_BITS = 5
_IN_CACHE = 1 << 15  # values
_PLACE = np.arange(_WORD, dtype=np.uint64)
_BIT = np.uint64(1) << _PLACE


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
    """`worse_in_both` for few buckets, by cumulating their table from its far corner."""
    shape = (len(a), height + 1, width + 1)
    cell = (np.arange(len(a))[:, None] * shape[1] + a) * shape[2] + b
    table = np.bincount(cell.ravel(), minlength=np.prod(shape)).reshape(shape)
    from_here = table[:, ::-1, ::-1].cumsum(axis=1).cumsum(axis=2)[:, ::-1, ::-1].ravel()
    return from_here[cell + shape[2] + 1], (table * (table - 1)).sum(axis=(1, 2)) // 2


def _breaking_ties(a: Ints, b: Ints, row: Ints) -> tuple[Ints, Ints]:
    """`worse_in_both` with each side's ties broken against the other, so that none agrees."""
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


def count_under(values: Ints, start: Ints, stop: Ints, bound: Ints) -> Ints:
    """For each query, how many of values[start:stop] are less than its bound.

    This walks a wavelet matrix while building it. Bit by bit from the top, the values are
    split stably by that bit, and each query follows the part that agrees with its bound.

    >>> count_under(np.array([3, 0, 2, 1]), np.array([0, 1]), np.array([4, 3]), np.array([2, 3]))
    array([2, 2])
    """
    values, bound = values.astype(np.int32), bound.astype(np.int32)
    found = np.zeros(len(bound), dtype=np.int64)
    zeros_before = np.zeros(len(values) + 1, dtype=np.int32)
    for bit in reversed(range(len(values).bit_length())):
        zero = values & 1 << bit == 0
        np.cumsum(zero, out=zeros_before[1:])
        left, right, one = zeros_before[start], zeros_before[stop], bound & 1 << bit != 0
        found += (right - left) * one
        start = left + (zeros_before[-1] + start - 2 * left) * one
        stop = right + (zeros_before[-1] + stop - 2 * right) * one
        values = np.append(values.compress(zero), values.compress(~zero))
    return found


def larger_after(permutations: Ints) -> Ints:
    """For each row and each value v, how many larger values come after v in that row.

    Plainly, `(row[place + 1 :] > row[place]).sum()` for each place. Here the values are split
    stably by their leading digit, and each part by the next. At every split a value learns how
    many with a larger digit came after it. Groups of 64 are finished with one machine word.

    >>> larger_after(np.array([[2, 0, 3, 1]]))
    array([[2, 0, 1, 0]])
    """
    rows, n = permutations.shape
    bits = max((n - 1).bit_length() - 6, 0)
    splits = -(-bits // _DIGIT_BITS)
    shifts = [6 + bits * k // splits for k in range(splits)]  # where each digit starts
    part = 1 << (shifts[-1] if shifts else 6)
    size = -(-n // part) * part
    # The count is above bit 32, and the value and its row's offset below.
    packed = np.empty((rows, size), dtype=np.int64)
    packed[:, : size - n] = np.arange(n, size)  # padding goes first, where it is after nothing
    packed[:, size - n :] = permutations
    span = 1 << 6 + bits
    packed[1:] += np.arange(span, rows * span, span)[:, None]
    counts = np.empty(rows * span, dtype=np.int64)
    _count_groups(packed, shifts, counts)
    return counts.reshape(rows, span)[:, :n]


def _count_groups(groups: Ints, shifts: list[int], counts: Ints) -> None:
    """Count the larger values after each value, one digit at a time.

    Each row holds a whole run of values. The depth of the calls is the number of digits.
    """
    step = max(_IN_CACHE // groups.shape[1], 1)
    for start in range(0, len(groups), step):
        some = groups[start : start + step]
        if shifts:
            _count_groups(_split(some, shifts[-1]), shifts[:-1], counts)
        else:
            value = (some & 63).view(np.uint64)
            still_to_come = ~np.cumsum(np.uint64(1) << value, axis=1)
            counts[some & 0xFFFFFFFF] = (some >> 32) + np.bitwise_count(still_to_come >> value)


def _split(groups: Ints, shift: int) -> Ints:
    """Add to each count the later values of its row with a larger digit, then part by digit."""
    rows, size = groups.shape
    digits, words = size >> shift, groups.reshape(-1, _WORD)
    digit = (words >> shift).astype(np.uint8) & (1 << (digits - 1).bit_length()) - 1
    cell = digit * np.int64(len(words)) + np.arange(len(words))[:, None]
    # For each digit and each run of 64 places: the places there that hold a larger digit.
    holders = np.zeros((digits + 1, len(words)), dtype=np.uint64)
    np.add.at(holders.ravel(), cell.ravel(), np.tile(_BIT, len(words)))
    for d in range(digits - 2, 0, -1):
        holders[d] += holders[d + 1]
    larger = holders[1:]
    so_far = np.bitwise_count(larger).reshape(digits, rows, -1).cumsum(axis=2, dtype=np.int64)
    later = (so_far[:, :, -1:] - so_far).take(cell)
    later += np.bitwise_count(larger.take(cell) >> _PLACE)
    later <<= 32
    later += words
    return later.take(np.argsort(digit.ravel(), kind="stable")).reshape(-1, 1 << shift)
