"""The items that one side lacks: their fates, their branches, and what may have replaced them."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.findings.rows import Kind, Rows
from posim_nb.findings.sides import Side, ids_of
from posim_nb.orders.arrays import Flags, Ints, distinct, places, sorted_by
from posim_nb.orders.details import Retired
from posim_nb.orders.forest import nearest_at_or_above


class Unshared:
    """The items of one side that the other lacks, the top first, with an array entry for each."""

    def __init__(self, side: Side, other: Side, kind: Kind) -> None:
        structure = side.source.structure
        self.side, self.numbers = side, side.alone
        if len(side.alone):
            depth = structure.above if side.ranked else structure.levels
            self.numbers = side.alone[sorted_by(depth[side.alone])]
        self.retired = _retired(side, other)
        """What the other side says of some of them, by their numbers."""
        self.kind = np.full(len(self.numbers), kind, dtype=np.int64)
        successors = np.zeros(len(self.numbers), dtype=bool)
        if self.retired:
            at = places(self.numbers, len(side.source))[list(self.retired)]
            successors[at] = [bool(retired.successors) for retired in self.retired.values()]
            if kind is Kind.ONLY_IN_A:
                self.kind[at] = [Kind[retired.fate.upper()] for retired in self.retired.values()]
        self.head = np.arange(len(self.numbers))
        """Which of them is at the top of its branch."""
        if side.linked and len(self.numbers):
            # An item with a successor has something of its own to tell.
            self.head = _heads(side, self.numbers, np.where(successors, -1 - self.head, self.kind))
        self._on_a = kind is Kind.ONLY_IN_A

    @property
    def rows(self) -> Rows:
        return self._rows(1)

    @property
    def branches(self) -> Rows:
        sizes = np.bincount(self.head, minlength=len(self.head))
        return self._rows(sizes)[sizes > 0]

    def top_of(self, items: Ints) -> Ints:
        """For some items of the source, the top of each one's unshared branch, or itself."""
        top = np.arange(len(self.side.source))
        top[self.numbers] = self.numbers[self.head]
        return top[items]

    def _rows(self, items: Ints | int) -> Rows:
        if self._on_a:
            return Rows.of(self.kind, self.numbers, -1, items=items)
        return Rows.of(self.kind, -1, self.numbers, items=items)


def _retired(side: Side, other: Side) -> dict[int, Retired]:
    if not (retired := other.source.details.retired):
        return {}
    alone = zip(side.alone.tolist(), side.source.named(side.alone), strict=True)
    return {x: retired[item] for x, item in alone if item in retired}


def _heads(side: Side, numbers: Ints, group: Ints) -> Ints:
    """Return the top of each item's branch, following the parents that are in its own group."""
    at = places(numbers, len(side.source))
    child, parent = side.parents(numbers)
    parent = at[parent]
    # A parent is listed before its child, except round a cycle.
    joins = (parent >= 0) & (parent < child) & (group[parent] == group[child])
    head = np.arange(len(numbers))
    np.minimum.at(head, child[joins], parent[joins])
    return nearest_at_or_above(head, head == np.arange(len(head)))


def likely_replacements(unshared: tuple[Unshared, Unshared], side: int, numbers: Ints) -> Ints:
    """Return, for the tops of unshared branches, the item that has most of their children now.

    That is the usual sign of a category that was renamed or merged. It is a number on the other
    side, or −1 unless at least two children, and over half, are under one item there.
    """
    own, other = unshared[side].side, unshared[1 - side].side
    n = max(len(own.source), len(other.source))
    upper, lower = own.links
    under = np.flatnonzero(own.is_alone[upper])
    row = places(numbers, len(own.source))[unshared[side].top_of(upper[under])]
    child = own.shared_number[lower[under]]
    row, child = np.divmod(distinct((row * n + child)[(row >= 0) & (child >= 0)]), n)
    replacement = np.full(len(numbers), -1)
    if not len(row):
        return replacement

    link, parent = other.parents(other.numbers[child])
    link, parent = np.divmod(distinct(link * n + unshared[1 - side].top_of(parent)), n)
    # A parent that the child has on both sides tells nothing, and nor does the branch's own.
    is_new = ~_is_parent(own, other, own.numbers[child], link, parent)
    is_new &= ~_is_parent(own, other, numbers, row[link], parent)
    found, times = np.unique((row[link] * n + parent)[is_new], return_counts=True)
    most = (times > 1) & (2 * times > np.bincount(row)[found // n])
    at, parent = np.divmod(found[most], n)
    replacement[at] = parent
    return replacement


def _is_parent(own: Side, other: Side, items: Ints, which: Ints, theirs: Ints) -> Flags:
    """Whether each of the other side's items is, on this side, a parent of `items[which]`."""
    (row, parent), n = own.parents(items), len(other.source)
    shared = own.shared_number[parent]
    return np.isin(which * n + theirs, (row * n + other.numbers[shared])[shared >= 0])


def same_label(side: Side, other: Side, numbers: Ints) -> pl.Series:
    """For some unshared ids, the id that has the same label on the other side, if just one has."""
    own, theirs = side.source.details.labels, other.source.details.labels
    if own is None or theirs is None:
        return pl.repeat(None, len(numbers), dtype=pl.String, eager=True)
    labels = own.gather(numbers)
    found = theirs.is_in(labels.implode()).arg_true().to_numpy().astype(np.int64)
    found = found[theirs.gather(found).is_unique().to_numpy()]
    return labels.replace_strict(
        theirs.gather(found), ids_of(other.source, found), default=None, return_dtype=pl.String
    )
