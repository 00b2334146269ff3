"""A hierarchy's changes gathered into events: those of one kind, under the branch where they lie.

Each top-level branch has its own events, and so has each part of a branch that holds over half
of the hierarchy. A branch further down has its own where its changes are far denser than those
around it. An event is then named by the lowest branch that holds all of it.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from posim_nb.findings.changes import Changes
from posim_nb.findings.rows import UNSHARED, Kind, Rows
from posim_nb.findings.sides import Side
from posim_nb.orders.arrays import Ints, sorted_by


@dataclass(frozen=True, eq=False)
class Events:
    """The arrays have an entry for each event, the largest first."""

    kind: Ints
    side: Ints
    branch: Ints
    """Its number in that side's source, or −1 for the top level and for rankings."""
    count: Ints
    """How many rows of `changes()` it has."""
    reach: Ints
    """How many items it concerns, with those that a moved branch carried along."""
    apart: Ints
    """How many more changes of its kind lie in its branch, in events of their own."""
    of_entry: Ints
    """The event of each of `changes.entries`."""

    def __len__(self) -> int:
        return len(self.kind)

    @staticmethod
    def of(changes: Changes) -> Events:
        entries = changes.entries
        count = np.where(entries.among(*UNSHARED), entries.items, 1)
        side = entries.among(Kind.ONLY_IN_B, Kind.GAINED_PARENT).astype(np.int64)
        branch, apart = np.full(len(entries), -1), np.zeros(len(entries), dtype=np.int64)
        for k, own in enumerate(changes.sides):
            if own.linked and len(kinds := np.unique(entries.kind[side == k])):
                parent = _one_parent(own)
                for kind in kinds:
                    at = np.flatnonzero(entries.kind == kind)
                    places = _places(changes, k, entries[at], parent)
                    branch[at], apart[at] = _gathered(own, parent, places, count[at])
        key = (branch + 1) * len(Kind) + entries.kind
        _, first, event = np.unique(key, return_index=True, return_inverse=True)
        counts, reach = (np.bincount(event, x).astype(np.int64) for x in (count, entries.items))
        turn = sorted_by(counts.max(initial=0) - counts, first)
        at = first[turn]
        arrays = entries.kind[at], side[at], branch[at], counts[turn], reach[turn], apart[at]
        return Events(*arrays, np.argsort(turn)[event])


def _one_parent(side: Side) -> Ints:
    """Return each item's narrowest parent, or −1. A link inside a cycle is not followed."""
    below = side.source.structure.below
    child, upper = side.parents(np.arange(len(below)))
    leads_up = below[upper] > below[child]
    child, upper = child[leads_up], upper[leads_up]
    best = np.full(len(below), len(below) ** 2)
    np.minimum.at(best, child, below[upper] * len(below) + upper)
    return np.where(best < len(below) ** 2, best % len(below), -1)


def _places(changes: Changes, side: int, rows: Rows, parent: Ints) -> Ints:
    """Return where each change happened: the item's parent, or a whole branch that came or went.

    Of several parents, it is one that the other side does not give the item, if there is one.
    """
    own, other = changes.sides[side], changes.sides[1 - side]
    items, theirs = (rows.b, rows.a) if side else (rows.a, rows.b)
    is_own_place = (rows.among(*UNSHARED) | (parent[items] < 0)) & (rows.items > 1)
    places = np.where(is_own_place, items, parent[items])
    if not own.is_forest and other.linked and (theirs >= 0).all():
        (row, upper), (their_row, their_upper) = own.parents(items), other.parents(theirs)
        kept = (other.shared_number[their_upper] + 1) * len(rows) + their_row
        shared = own.shared_number[upper]
        is_new = (shared < 0) | ~np.isin((shared + 1) * len(rows) + row, kept)
        places[row[is_new]] = upper[is_new]
    return places


def _gathered(side: Side, parent: Ints, places: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Return each change's branch, and how many changes under that branch were set apart."""
    below, n = side.source.structure.below, len(parent)
    # The branches that hold a change, each before its parent, and last the top level.
    nodes = _with_ancestors(parent, places)
    nodes = np.append(nodes[sorted_by(below[nodes])], -1)
    top, number = len(nodes) - 1, np.empty(n + 1, dtype=np.int64)
    number[nodes] = np.arange(len(nodes))
    up, size = number[parent[nodes[:-1]]].tolist(), (below[nodes] + 1).tolist()
    here = np.bincount(number[places], counts, len(nodes)).astype(np.int64)

    within = here.tolist()
    for x in range(top):
        within[up[x]] += within[x]
    event, enough = list(range(len(nodes))), math.log(n)
    for x in reversed(range(top)):
        if up[x] != top and 2 * size[up[x]] <= n:
            outer = event[up[x]]
            if _surprise(within[x], size[x] * within[outer] / size[outer]) <= enough:
                event[x] = outer

    own = here.tolist()
    for x in range(top):
        if event[x] != x:
            own[up[x]] += own[x]
    events, held = np.array(event), np.array(own)
    holds_all, lowest = np.flatnonzero(held == held[events]), np.full(len(nodes), top)
    np.minimum.at(lowest, events[holds_all], holds_all)
    branch = lowest[events[number[places]]]
    return nodes[branch], np.where(branch == top, 0, (within - held)[branch])


def _with_ancestors(parent: Ints, items: Ints) -> Ints:
    """Return the items and all above them, each once. −1 is no item."""
    seen = np.zeros(len(parent) + 1, dtype=bool)
    seen[-1] = True
    while len(items := items[~seen[items]]):
        seen[items] = True
        items = parent[items]
    return np.flatnonzero(seen[:-1])


def _surprise(found: float, expected: float) -> float:
    """Return the log-likelihood ratio of a Poisson count that is higher than expected."""
    return found * math.log(found / expected) - found + expected if found > expected else 0.0
