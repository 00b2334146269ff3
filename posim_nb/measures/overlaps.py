"""How the down sets of two orders on the same items overlap.

The definition is c[x] = |D_A(x) ∩ D_B(x)|, and a pair is inverted when y is below x in A and
above it in B. `_by_bitsets` says just that and serves every kind. The other paths use what
they know of the kinds to count the same without forming the sets.

- Two rankings with few grades: the cumulated table of grade against grade, in O(n).
- Two rankings: stable splits by bit, for many pairs at once, in O(n log n).
- Two large forests in which few items have another parent: only their ancestors are looked at.
- Rankings, intervals or forests: a down set is a range of one listing, so a wavelet matrix counts
  points in rectangles, in O(n log n). If one is shallow, its related pairs are tested instead.
- A sparse DAG or preorder: sorted lists of ancestors are merged, in O(related pairs × log). The
  ancestors of 64 sampled items say whether it is sparse.
- The rest: bitsets, a block of columns at a time, in O(n × links / 30).
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from operator import and_
from typing import NamedTuple

import numpy as np

from posim_nb.measures.counting import count_under, overlaps_of_rankings
from posim_nb.orders.arrays import Ints, Links, among, packed, unpacked
from posim_nb.orders.forest import Forest, nearest_at_or_above
from posim_nb.orders.ranged import Ranged
from posim_nb.orders.rankings import Ranking
from posim_nb.orders.structure import Structure, blocks, count_bits

_FEW_PAIRS_AN_ITEM = 64
_FEW_PAIRS = 30_000_000
_LONGER = 8  # lists that are so many times longer are searched, not merged
_LAST = np.iinfo(np.int64).max


class PairCounts(NamedTuple):
    """All n(n − 1)/2 pairs, by which sides order them. A pair inside a cycle is not ordered."""

    agree: int
    inverted: int
    only_a: int
    only_b: int
    neither: int

    @staticmethod
    def of(n: int, related_a: int, related_b: int, agree: int, inverted: int) -> PairCounts:
        both = agree + inverted
        neither = n * (n - 1) // 2 - related_a - related_b + both
        return PairCounts(agree, inverted, related_a - both, related_b - both, neither)

    @property
    def tau(self) -> float:
        """Kendall's tau-b. It is NaN if a side orders no pair.

        >>> PairCounts(agree=2, inverted=0, only_a=0, only_b=6, neither=2).tau
        0.5
        """
        both = self.agree + self.inverted
        scale = math.sqrt((both + self.only_a) * (both + self.only_b))
        return min(max((self.agree - self.inverted) / scale, -1.0), 1.0) if scale else math.nan


class Overlap(NamedTuple):
    shared_below: Ints
    pairs: PairCounts


def overlap(a: Structure, b: Structure) -> Overlap:
    """c for each item, and the counts of pairs."""
    if a.strict is not a or b.strict is not b:
        shared = (_by_lists(a, b) if have_few_pairs(a, b) else _by_bitsets(a, b))[0]
        return Overlap(shared, pair_counts(a, b))
    if isinstance(a, Ranking) and isinstance(b, Ranking):
        shared, inverted = _of_rankings(a, b)
    elif isinstance(a, Forest) and isinstance(b, Forest) and _differ_little(a, b):
        shared, inverted = _by_moved_branches(a, b)
    elif isinstance(a, Ranged) and isinstance(b, Ranged):
        sparse, dense = (a, b) if a.related <= b.related else (b, a)
        few = sparse.related <= min(_FEW_PAIRS_AN_ITEM * a.n, _FEW_PAIRS)
        shared, inverted = (_pair_by_pair if few else _by_rectangles)(sparse, dense)
    else:
        shared, inverted = (_by_lists if have_few_pairs(a, b) else _by_bitsets)(a, b)
    return Overlap(shared, PairCounts.of(a.n, a.related, b.related, int(shared.sum()), inverted))


def pair_counts(a: Structure, b: Structure) -> PairCounts:
    """The counts of pairs alone."""
    return overlap(a.strict, b.strict).pairs


def shared_above(a: Structure, b: Structure) -> Ints:
    """For each item, how many items precede it in both orders."""
    if isinstance(a, Ranking) and isinstance(b, Ranking):
        return _of_rankings(a.reversed(), b.reversed())[0]
    shared = np.zeros(a.n, dtype=np.int64)
    if isinstance(a, Ranged) and isinstance(b, Ranged):
        # x is above y when x's range has begun at y's position and has not yet ended.
        for sign_a, end_a in ((1, a.ranges.start), (-1, a.ranges.stop)):
            rising = np.argsort(end_a)
            passed = np.cumsum(np.bincount(end_a, minlength=a.n))[a.ranges.position]
            for sign_b, end_b in ((1, b.ranges.start), (-1, b.ranges.stop)):
                found = count_under(end_b[rising], 0 * passed, passed, b.ranges.position + 1)
                shared += sign_a * sign_b * found
        return shared
    if have_few_pairs(a, b):
        return shared_above_by_lists(a, b, np.arange(a.n))
    above_any = np.flatnonzero((a.below > 0) & (b.below > 0))
    for columns in blocks(above_any, a, b):
        shared += count_bits(map(and_, *(side.bitsets(columns, upward=True) for side in (a, b))))
    return shared


def have_few_pairs(a: Structure, b: Structure) -> bool:
    """Whether one side has ancestor lists, and the other has too or else has ranges."""
    sides = [side for side in (a, b) if not isinstance(side, Ranged)]
    return bool(sides) and all(side.ancestor_lists for side in sides)


def _lost_pairs(a: Structure, b: Structure, items: Ints) -> Iterator[Links]:
    """In batches, each (x, y) with y among the rising `items` and x above y in a but not in b."""
    lists, other = a.ancestor_lists, b.ancestor_lists
    assert lists is not None
    for batch in lists.batches(items):
        if other is None or other.size[batch].sum() > _LONGER * lists.size[batch].sum():
            x, y = unpacked(lists.pairs(batch))
            lost = ~b.precedes(x, y) & (x != y)
            yield x[lost], y[lost]
        else:
            # Two rising runs merge in one pass. A pair that b has too is followed by its twin.
            both = np.concatenate([2 * lists.pairs(batch), 2 * other.pairs(batch) + 1, [_LAST]])
            both.sort(kind="stable")
            yield unpacked(both[:-1][(both[1:] != both[:-1] + 1) & (both[:-1] & 1 == 0)] >> 1)


def _by_lists(a: Structure, b: Structure) -> tuple[Ints, int]:
    """c and the inversions, from ancestor lists.

    Take from a's down sets the pairs that b lacks. Only those can be inverted.
    """
    a, b = (a, b) if a.ancestor_lists else (b, a)
    shared, inverted = a.below.copy(), 0
    for x, y in _lost_pairs(a, b, np.arange(a.n)):
        np.subtract.at(shared, x, 1)
        inverted += int(np.count_nonzero(b.precedes(y, x)))
    return shared, inverted


def shared_above_by_lists(a: Structure, b: Structure, items: Ints) -> Ints:
    """`shared_above(a, b)[items]` for some rising items, where the sides `have_few_pairs`."""
    a, b = (a, b) if a.ancestor_lists else (b, a)
    shared = a.above.copy()
    for _, y in _lost_pairs(a, b, items):
        np.subtract.at(shared, y, 1)
    return shared[items]


def _by_bitsets(a: Structure, b: Structure) -> tuple[Ints, int]:
    """c and the inversions, by intersecting the down sets as bits, for any kinds of order."""
    shared, inverted = np.zeros(a.n, dtype=np.int64), 0
    # The sizes of the down sets come almost free here, and would cost a second pass later.
    sizes = {side: np.zeros(a.n, dtype=np.int64) for side in (a, b) if side.lacks_sizes}
    for columns in blocks(np.arange(a.n), a, b):
        down = {side: side.bitsets(columns) for side in {a, b}}
        shared += count_bits(map(and_, down[a], down[b]))
        inverted += int(count_bits(map(and_, down[a], b.bitsets(columns, upward=True))).sum())
        for side, size in sizes.items():
            size += count_bits(down[side])
        del down
    for side, size in sizes.items():
        side.keep_sizes(size)
    return shared, inverted


def _of_rankings(a: Ranking, b: Ranking) -> tuple[Ints, int]:
    shared, inverted = overlaps_of_rankings(a.bucket[None], b.bucket[None], a.related + b.related)
    return shared[0], int(inverted[0])


def _differ_little(a: Forest, b: Forest) -> bool:
    moved = np.flatnonzero(a.parent != b.parent)
    return a.has_few_ancestors(moved) and b.has_few_ancestors(moved)


def _by_moved_branches(a: Forest, b: Forest) -> tuple[Ints, int]:
    """c and the inversions, from the ancestors of the items that changed their parent.

    Cutting those links leaves the same pieces in both forests. A piece is lost whole by each
    ancestor that its top loses. Two pieces invert the pairs of an ancestor that the first's top
    has in the second, in a, and one that the second's top has in the first, in b.
    """
    is_top = (a.parent != b.parent) | (a.parent < 0)
    piece = nearest_at_or_above(a.parent, is_top)
    tops = np.flatnonzero(is_top)
    (row_a, x), (row_b, y) = a.ancestors(tops), b.ancestors(tops)
    lost = np.bincount(piece)[tops[row_a]] * ~among(packed(x, row_a), packed(y, row_b))
    in_a, in_b = np.sort(packed(piece[x], tops[row_a])), np.sort(packed(tops[row_b], piece[y]))
    inverted = np.searchsorted(in_b, in_a, side="right") - np.searchsorted(in_b, in_a)
    return a.below - np.bincount(x, lost, a.n).astype(np.int64), int(inverted.sum())


def _pair_by_pair(a: Ranged, b: Ranged) -> tuple[Ints, int]:
    """c and the inversions, by testing each of a's few related pairs against b's ranges."""
    shared = np.zeros(a.n, dtype=np.int64)
    upper, size, first, y = a.related_pairs
    if not len(upper):
        return shared, 0
    # As unsigned numbers, one comparison tests both ends of a range.
    position, start, length = (
        values.astype(np.uint32) for values in (b.ranges.position, b.ranges.start, b.below)
    )
    listing = a.ranges.listing
    agrees = position[listing][y] - start[upper].repeat(size) < length[upper].repeat(size)
    shared[upper] = np.add.reduceat(agrees, first, dtype=np.int32)
    inverted = position[upper].repeat(size) - start[listing][y] < length[listing][y]
    return shared, int(np.count_nonzero(inverted))


def _by_rectangles(a: Ranged, b: Ranged) -> tuple[Ints, int]:
    """c and the inversions, by counting points: two ranges overlap in a rectangle of them."""
    upper = np.flatnonzero(a.below)

    def under(values: Ints, bound: Ints) -> Ints:
        start, stop = a.ranges.start[upper], a.ranges.stop[upper]
        return count_under(values[a.ranges.listing], start, stop, bound[upper])

    _, position, start, stop = b.ranges
    shared = np.zeros(a.n, dtype=np.int64)
    shared[upper] = under(position, stop) - under(position, start)
    return shared, int((under(start, position + 1) - under(stop, position + 1)).sum())
