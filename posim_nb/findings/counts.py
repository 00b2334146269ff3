"""Every count that is shown of a comparison, so that no two views can disagree."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from typing import NamedTuple

import numpy as np

from posim_nb.findings.changes import Changes
from posim_nb.findings.moves import parents_of
from posim_nb.findings.renamings import respellings
from posim_nb.findings.rows import Kind, Rows
from posim_nb.orders.order import Order


class GradeCounts(NamedTuple):
    stayed: int
    up: int
    down: int


class LeafCounts(NamedTuple):
    """Counts of the shared items that have nothing below them on either side."""

    shared: int
    reparented: int
    """Those that keep none of their parents."""
    are_all: bool
    """Whether neither side has another leaf."""


class Counts:
    """The counts of a comparison, worked out on demand. A pair of numbers is a's and then b's."""

    def __init__(self, changes: Changes) -> None:
        self._changes, pair = changes, changes.pair
        self.compared, self.shared = len(pair.a), pair.shared
        self.sizes = len(pair.source_a), len(pair.source_b)
        self.alone = len(pair.alone_a), len(pair.alone_b)
        self.by_evidence = pair.counts
        """The shared items, by the evidence that paired them."""
        self.set_aside = _set_aside(pair.source_a), _set_aside(pair.source_b)
        """The rows that the source meant to order, and that reading could not."""

    @cached_property
    def unranked_opposite(self) -> tuple[int, int]:
        """How many of each side's unshared items the other lists without a rank."""
        pair = self._changes.pair
        if not (pair.source_a.details.unranked or pair.source_b.details.unranked):
            return 0, 0
        in_a, in_b = pair.unranked_opposite
        return len(in_a), len(in_b)

    @cached_property
    def kinds(self) -> dict[Kind, int]:
        """How many items had each kind of change, for the kinds that occur."""
        return _tally(self._changes.rows)

    @cached_property
    def entries(self) -> dict[Kind, int]:
        """How many entries each kind has in the list, where a branch that came or went is one."""
        return _tally(self._changes.entries)

    def of(self, *kinds: Kind) -> int:
        return sum(self.kinds.get(kind, 0) for kind in kinds)

    @property
    def by_change(self) -> dict[str, int]:
        """For each value of `change`, its number of rows in `changes()`."""
        rows: Counter[str] = Counter()
        for kind, number in self.kinds.items():
            rows[kind.change] += number
        return dict(rows)

    @cached_property
    def respelt(self) -> int:
        """How many renamed items differ only in case, accents or punctuation."""
        rows = self._changes.renamed
        rows = rows[rows.kind == Kind.RENAMED]
        return int(respellings(*self._changes.sides, rows.a, rows.b).sum())

    @cached_property
    def grades(self) -> GradeCounts | None:
        """How many shared items stayed, rose and fell. None without a common scale of grades."""
        if self._changes.scale is None:
            return None
        up, down = self.of(Kind.ROSE), self.of(Kind.FELL)
        return GradeCounts(self.shared - up - down, up, down)

    @cached_property
    def leaves(self) -> LeafCounts | None:
        """The counts of the shared leaves. None unless both sides are hierarchies."""
        changes = self._changes
        if not changes.linked:
            return None
        a, b = changes.sides
        leaf = a.source.structure.below[a.numbers] + b.source.structure.below[b.numbers] == 0
        rows = Rows.joined(changes.moves, changes.regrouped)
        rows = rows[leaf[a.shared_number[rows.a]]]
        old, _ = parents_of(a, b, rows.a, rows.b)
        shared, reparented = int(leaf.sum()), int((~old.any(old.kept, len(rows))).sum())
        own = (np.count_nonzero(side.source.structure.below == 0) for side in (a, b))
        return LeafCounts(shared, reparented, all(n == shared for n in own))


def differing_columns(changes: Changes) -> dict[str, int]:
    """Return, for each other column of both tables, how many shared items differ in it."""
    a, b = changes.sides
    old, new = a.source.details.columns, b.source.details.columns
    if old is None or new is None:
        return {}
    differing = {
        name: int(old[name].gather(a.numbers).ne_missing(new[name].gather(b.numbers)).sum())
        for name in old.columns
        if name in new.columns
    }
    return {name: n for name, n in differing.items() if n}


def differing_statements(changes: Changes) -> list[str]:
    """Return the kinds of statement, such as "definitions", in which two ontologies differ."""
    old, new = (side.source.details.uncompared for side in changes.sides)
    return [kind for kind in {**old, **new} if old.get(kind, set()) != new.get(kind, set())]


def _tally(rows: Rows) -> dict[Kind, int]:
    return {Kind(kind): n for kind, n in enumerate(np.bincount(rows.kind).tolist()) if n}


def _set_aside(order: Order) -> int:
    noted = sum(note.set_aside for note in order.details.notes)
    return max(noted, len(order.details.unranked))
