"""A hierarchy's changes gathered into events: those of one kind, under the branch where they lie.

Each top-level branch has its own events, and so has each part of a branch that holds over half
of the hierarchy. A branch further down has its own where its changes are far denser than those
around it. An event is then named by the lowest branch that holds all of it.

Far denser means that the Poisson log-likelihood ratio of its count exceeds log n, for a side of n
items. A change lies under the item's old parent, or the new one if the item or that parent was
added. Above it, an item with several parents counts under the one with the fewest descendants.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from posim_nb.findings.changes import Changes
from posim_nb.findings.moves import parents_of
from posim_nb.findings.rows import UNSHARED, Kind, Rows
from posim_nb.findings.sides import Side
from posim_nb.orders.arrays import Floats, Ints, distinct, packed, places, sorted_by
from posim_nb.orders.forest import Forest, nearest_above, nearest_at_or_above


@dataclass(frozen=True, eq=False)
class Events:
    """A hierarchy's events, the largest first. Each array has an entry for every event."""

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
            for kind in distinct(entries.kind[side == k]) if own.linked else ():
                at = np.flatnonzero(entries.kind == kind)
                spots = _spots(changes, k, entries[at])
                branch[at], apart[at] = _event_branches(own, spots, count[at])
        key = (branch + 1) * len(Kind) + entries.kind
        _, first, event = np.unique(key, return_index=True, return_inverse=True)
        counts, reach = (np.bincount(event, x).astype(np.int64) for x in (count, entries.items))
        turn = sorted_by(counts.max(initial=0) - counts, first)
        at = first[turn]
        arrays = entries.kind[at], side[at], branch[at], counts[turn], reach[turn], apart[at]
        return Events(*arrays, np.argsort(turn)[event])


class Branch(NamedTuple):
    """A branch with its events, for one line of a summary or one list of a report."""

    numbers: tuple[int, int]
    """Its number in each source, or −1. The top level has neither."""
    events: Ints
    """The kind with the most changes comes first."""
    entries: Ints
    """Their places in `changes.entries`, event by event."""
    weight: float
    """The most items that one kind of change concerns; half of that if it is `inside` another."""
    inside: int = -1
    """The place in the list of the outermost branch that counts these events too, or −1."""
    is_partial: bool = False
    """Whether other events lie under it, which it does not count."""


def largest(changes: Changes, events: Events, most: int, *, whole: bool = False) -> list[Branch]:
    """Return the branches whose changes concern the most items.

    A `whole` branch counts in the events under it, unless it holds over half of the hierarchy.
    Otherwise each event is in one branch only.
    """
    numbers = _on_both_sides(changes, events.side, events.branch)
    _, first, group = np.unique(packed(*(numbers + 1).T), return_index=True, return_inverse=True)
    numbers = numbers[first]
    above, is_partial = np.full(len(first), -1), np.zeros(len(first), dtype=bool)
    if whole:
        above = _next_above(changes, numbers)
        is_partial[above[above >= 0]] = True
        for k, side in enumerate(changes.sides):
            is_large = 2 * (side.source.structure.below[numbers[:, k]] + 1) > len(side.source)
            above[np.isin(above, np.flatnonzero(is_large & (numbers[:, k] >= 0)))] = -1
        is_partial[above[above >= 0]] = False

    held = [np.column_stack([np.arange(len(events)), group])]
    while len(lower := held[-1][above[held[-1][:, 1]] >= 0]):
        held.append(np.column_stack([lower[:, 0], above[lower[:, 1]]]))
    event, holder = np.concatenate(held).T
    cells = holder * len(Kind) + events.kind[event], events.reach[event], len(first) * len(Kind)
    weight = np.bincount(*cells).reshape(-1, len(Kind)).max(axis=1) / np.where(above < 0, 1, 2)
    chosen, found = np.lexsort((first, -weight))[:most].tolist(), []
    for k in chosen:
        own, outermost = event[holder == k], k
        totals = np.bincount(events.kind[own], events.count[own])
        own = own[np.argsort(-totals[events.kind[own]], kind="stable")]
        entries = np.flatnonzero(np.isin(events.of_entry, own))
        entries = entries[sorted_by(places(own, len(events))[events.of_entry[entries]])]
        while above[outermost] >= 0:
            outermost = above[outermost]
        inside = -1 if outermost == k else chosen.index(outermost)
        in_a, in_b = numbers[k].tolist()
        found.append(Branch((in_a, in_b), own, entries, weight[k], inside, bool(is_partial[k])))
    return found


def _on_both_sides(changes: Changes, side: Ints, items: Ints) -> Ints:
    """Return a row for each item of either side, with its numbers in a and in b, or −1."""
    numbers = np.full((len(items), 2), -1)
    for k, own in enumerate(changes.sides):
        at = np.flatnonzero((side == k) & (items >= 0))
        numbers[at, k] = items[at]
        shared = own.shared_number[items[at]]
        numbers[at[shared >= 0], 1 - k] = changes.sides[1 - k].numbers[shared[shared >= 0]]
    return numbers


def _next_above(changes: Changes, branches: Ints) -> Ints:
    """Return, for some branches, the nearest of them above each, or −1. Side a's links lead."""
    above = np.full(len(branches), -1)
    for k, side in reversed(list(enumerate(changes.sides))):
        if len(at := np.flatnonzero(branches[:, k] >= 0)):
            nodes, forest, number = _paths_to(side, branches[at, k])
            listed = np.full(len(nodes) + 1, -1)
            listed[number] = at
            above[at] = listed[nearest_above(forest.parent, listed[:-1] >= 0)[number]]
    return above


def _spots(changes: Changes, side: int, rows: Rows) -> Ints:
    """Return where each change happened: the item's parent, or a whole branch that came or went.

    Of several parents, it is one that the other side does not give the item, if there is one.
    """
    own, other = changes.sides[side], changes.sides[1 - side]
    parent = own.main_parent
    items, theirs = (rows.b, rows.a) if side else (rows.a, rows.b)
    is_own_place = (rows.among(*UNSHARED) | (parent[items] < 0)) & (rows.items > 1)
    spots = np.where(is_own_place, items, parent[items])
    if not own.is_forest and other.linked and (theirs >= 0).all():
        parents, _ = parents_of(own, other, items, theirs)
        spots[parents.row[~parents.kept]] = parents.parent[~parents.kept]
    return spots


def _event_branches(side: Side, spots: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Return each change's branch, and how many changes under that branch were set apart."""
    nodes, forest, spots = _paths_to(side, spots)
    up, top, n = forest.parent, len(nodes) - 1, len(side.source)
    here = np.bincount(spots, counts, len(nodes))
    within, size = forest.subtree_sums(here), side.source.structure.below[nodes] + 1

    # Each round gives an event to the highest branches that are far denser than their own event.
    has_event = (up == top) | (up < 0) | (2 * size[up] > n)
    while True:
        event = nearest_at_or_above(up, has_event)
        dense = _log_likelihood_ratio(within, size * within[event] / size[event]) > math.log(n)
        if not dense.any():
            break
        has_event |= dense & ~dense[nearest_above(up, has_event | dense)]

    held = Forest(np.where(has_event, -1, up)).subtree_sums(here)
    holds_all, lowest = np.flatnonzero(held == held[event]), np.full(len(nodes), top)
    np.minimum.at(lowest, event[holds_all], holds_all)
    branch = lowest[event[spots]]
    return nodes[branch], np.where(branch == top, 0, (within - held)[branch])


def _paths_to(side: Side, items: Ints) -> tuple[Ints, Forest, Ints]:
    """Return some items and all above them, the tree of those, and the items' places in it.

    Each comes before its parent. The last is −1, which stands for the top level.
    """
    parent, climbing = side.main_parent, items
    seen = np.append(np.zeros(len(parent), dtype=bool), True)
    while len(climbing := climbing[~seen[climbing]]):
        seen[climbing] = True
        climbing = parent[climbing]
    nodes = np.flatnonzero(seen[:-1])
    nodes = np.append(nodes[sorted_by(side.source.structure.below[nodes])], -1)
    place = places(nodes, len(seen))
    return nodes, Forest(np.append(place[parent[nodes[:-1]]], -1)), place[items]


def _log_likelihood_ratio(found: Ints, expected: Floats) -> Floats:
    """Return the log-likelihood ratio of each Poisson count, or 0 if it is lower than expected."""
    return np.where(found > expected, found * np.log(found / expected) - found + expected, 0)
