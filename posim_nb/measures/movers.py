"""The items whose moves explain the difference between two orders on the same items."""

from __future__ import annotations

import numpy as np

from posim_nb.measures.overlaps import have_few_pairs, shared_above, shared_above_by_lists
from posim_nb.measures.rises import longest_rise
from posim_nb.orders.arrays import (
    Flags,
    Floats,
    Ints,
    Links,
    among,
    dense_ranks,
    packed,
    places,
    sorted_by,
)
from posim_nb.orders.forest import Forest
from posim_nb.orders.ranged import Ranged
from posim_nb.orders.rankings import Intervals, Ranking
from posim_nb.orders.structure import Structure, blocks


def mid_rank_shift(a: Structure, b: Structure) -> Floats:
    """By how many places each item rose. A tied item stands in the middle of its ties."""
    return ((a.above - a.below) - (b.above - b.below)) / 2


def moved_in_ranking(a: Intervals, b: Intervals, shift: Floats) -> Flags:
    """All but a largest set of items that stand in the same order, ties too, on both sides.

    Of such sets it is the one with the least `shift`, which is each item's, up or down.
    """
    # Breaking each side's ties against the other lets a rising run hold two tied items only
    # if both sides tie them.
    on_a, on_b = _sequence_key(a), _sequence_key(b)
    by_a, by_b = sorted_by(on_a, on_b.max() - on_b), sorted_by(on_b, on_a.max() - on_a)
    moved = shift > 0
    moved[by_a[longest_rise(places(by_b, b.n).take(by_a), shift.take(by_a))]] = False
    return moved


def _sequence_key(order: Intervals) -> Ints:
    """A number for each item that rises with the start of its interval, and then with the end."""
    if isinstance(order, Ranking):
        return order.bucket
    return dense_ranks(order.low * (order.high.max() + 1) + order.high)


def moved_in_hierarchy(a: Structure, b: Structure, links_a: Links, links_b: Links) -> Flags:
    """The items with a parent on one side that is not even an ancestor on the other.

    A link that merely became redundant, or ceased to be, moves nothing.
    """
    moved = np.zeros(a.n, dtype=bool)
    for (upper, lower), other, its_links in ((links_a, b, links_b), (links_b, a, links_a)):
        if isinstance(other, Forest):
            new = np.flatnonzero(other.parent.take(lower) != upper)
        else:
            new = np.flatnonzero(~among(packed(upper, lower), packed(*its_links)))
        upper, lower = upper[new], lower[new]
        moved[lower[~other.precedes(upper, lower)]] = True
    return moved


def shared_ancestors(a: Structure, b: Structure, items: Ints) -> Ints:
    """`shared_above(a, b)[items]`. In shallow trees it is quicker to climb from those few."""
    if not len(items):
        return items
    if have_few_pairs(a, b):
        return shared_above_by_lists(a, b, items)
    if not (isinstance(a, Forest) and isinstance(b, Ranged) and a.has_few_ancestors(items)):
        return shared_above(a, b)[items]
    row, ancestor = a.ancestors(items)
    return np.bincount(row[b.precedes(ancestor, items[row])], minlength=len(items))


def moved_relations(a: Structure, b: Structure, changed: Ints) -> Flags:
    """The items that explain the changed relations.

    Each changed relation is put down to the one of its two items that has more of them.
    """
    most_first = np.argsort(-changed, kind="stable")
    moved, turn = np.zeros(a.n, dtype=bool), places(most_first, a.n)
    for columns in blocks(most_first, a, b):
        rows = [side.bitsets(columns, upward=up) for up in (False, True) for side in (a, b)]
        lesser_from = np.maximum(turn - turn[columns[0]], 0).tolist()
        for x, (down_a, down_b, up_a, up_b) in enumerate(zip(*rows, strict=True)):
            moved[x] |= ((down_a ^ down_b) | (up_a ^ up_b)) >> lesser_from[x] != 0
    return moved
