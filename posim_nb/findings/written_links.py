"""How the written links of two hierarchies differ, whether or not the order shows it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from posim_nb.findings.rows import Rows
from posim_nb.findings.sides import Side
from posim_nb.orders.arrays import Flags, Ints, among, packed, unpacked
from posim_nb.orders.preorder import Preorder, cycle_through


class LinkEdits(NamedTuple):
    """Counts of the links between shared items that only one side has."""

    added: int
    removed: int
    reversed: int
    """These count as neither added nor removed."""
    silent: int
    """Of all three, those that change no relation and belong to no row of `changes()`."""
    closing: int
    """Of the added, those on a cycle that a lacks."""
    opening: int
    """Of the removed, those on a cycle that b lacks."""
    cycle: list[int]
    """One that an added link closes, as numbers in b's source."""

    @property
    def total(self) -> int:
        return self.added + self.removed + self.reversed

    @staticmethod
    def of(a: Side, b: Side, rows: Rows) -> LinkEdits:
        """Count the links that differ. `rows` already tell of some."""
        has_row = np.zeros(len(a.numbers), dtype=bool)
        has_row[a.shared_number[rows.a]] = True
        old, new = _shared(a), _shared(b)
        (x, y), (u, v) = unpacked(old[~among(old, new)]), unpacked(new[~among(new, old)])
        turned_in_a = among(packed(y, x), packed(u, v))
        turned_in_b = among(packed(v, u), packed(x, y)[turned_in_a])
        silent_in_a = b.common.precedes(x, y) & ~has_row[y]
        silent_in_b = a.common.precedes(u, v) & ~has_row[v]
        silent_in_a[turned_in_a] &= among(packed(y, x)[turned_in_a], packed(u, v)[silent_in_b])
        closing = np.flatnonzero(on_new_cycle(b, a, b.numbers[u], b.numbers[v]) & ~turned_in_b)
        opening = on_new_cycle(a, b, a.numbers[x], a.numbers[y]) & ~turned_in_a
        cycle = []
        for k in closing[:1]:
            link = (b.links[0] == b.numbers[u[k]]) & (b.links[1] == b.numbers[v[k]])
            cycle = cycle_through(int(link.argmax()), len(b.source), *b.links)
        return LinkEdits(
            added=int((~turned_in_b).sum()),
            removed=int((~turned_in_a).sum()),
            reversed=int(turned_in_a.sum()),
            silent=int(silent_in_a.sum() + (silent_in_b & ~turned_in_b).sum()),
            closing=len(closing),
            opening=int(opening.sum()),
            cycle=cycle,
        )


def on_new_cycle(own: Side, other: Side, upper: Ints, lower: Ints) -> Flags:
    """For some links of a source, whether both ends lie on one cycle there and not opposite."""
    structure, opposite = own.source.structure, other.source.structure
    if not isinstance(structure, Preorder):
        return np.zeros(len(upper), dtype=bool)
    on_cycle = structure.group[upper] == structure.group[lower]
    if isinstance(opposite, Preorder):
        x, y = own.shared_number[upper], own.shared_number[lower]
        group = opposite.group[other.numbers]
        on_cycle &= (x < 0) | (y < 0) | (group[x] != group[y])
    return on_cycle


def _shared(side: Side) -> Ints:
    """Return the written links between shared items, packed, on the shared numbering."""
    upper, lower = (side.shared_number[end] for end in side.links)
    both = (upper >= 0) & (lower >= 0)
    return packed(upper[both], lower[both])
