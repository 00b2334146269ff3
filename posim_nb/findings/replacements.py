"""What may have replaced an unshared item, where the evidence is too weak to pair the two."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.findings.changes import Changes
from posim_nb.findings.sides import Side, ids_of
from posim_nb.orders.arrays import Flags, Ints, distinct, places


def likely_replacements(changes: Changes, side: int, numbers: Ints) -> Ints:
    """Return, for the tops of unshared branches, the item that has most of their children now.

    That is the usual sign of a category that was renamed or merged. It is a number on the other
    side, or −1 unless at least two children, and over half, are under one item there.
    """
    own, other = changes.sides[side], changes.sides[1 - side]
    n = max(len(own.source), len(other.source))
    upper, lower = own.links
    row = np.append(places(numbers, len(own.source)), -1)[changes.head(side)[upper]]
    child = own.shared_number[lower]
    row, child = np.divmod(distinct((row * n + child)[(row >= 0) & (child >= 0)]), n)
    replacement = np.full(len(numbers), -1)
    if not len(row):
        return replacement

    link, parent = other.parents(other.numbers[child])
    head = changes.head(1 - side)[parent]
    link, parent = np.divmod(distinct(link * n + np.where(head < 0, parent, head)), n)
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
