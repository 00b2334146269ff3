"""What an outline shows at first, and the rows that follow. folds.ts goes on from there."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, replace

import numpy as np

from posim_nb.orders.arrays import Ints
from posim_nb.widgets.side_by_side.outline import Branches, Outline

TOP = -1
SCREEN = 24  # rows that can be read at once
SCROLL = 3 * SCREEN  # up to so many rows, the ways to all the changes start open
_MOST_LINKS = 3  # of one item's changed links


@dataclass
class Row:
    """An entry or, if `rest` is not 0, the row that stands for so many of its folded children."""

    entry: int
    rest: int = 0
    slot: int = -1


class OutlineIndex:
    """Look-ups in one side's entries."""

    def __init__(self, branches: Branches) -> None:
        self.branches = branches
        self._by_parent = np.argsort(branches.parent, kind="stable")
        self._first = np.append(
            0, np.bincount(branches.parent + 1, minlength=len(self) + 1).cumsum()
        )

    def __len__(self) -> int:
        return len(self.branches.item)

    def children(self, entry: int) -> Ints:
        return self._by_parent[self._first[entry + 1] : self._first[entry + 2]]

    def entries(self, item: int, *, changed: bool) -> list[int]:
        """The entries that show an item, the best first: its changed links, then its home."""
        own = np.flatnonzero(self.branches.item == item)
        links = own[self.branches.differs[own] & changed][:_MOST_LINKS]
        return [*links.tolist(), *own[~self.branches.repeated[own]].tolist()]


class Folds:
    """An outline, and which of its entries show."""

    def __init__(self, outline: Outline) -> None:
        self.trees = [OutlineIndex(branches) for branches in outline.sides]
        self.shown = [branches.shown.copy() for branches in outline.sides]

    def outline(self) -> Outline:
        a, b = (replace(t.branches, shown=s) for t, s in zip(self.trees, self.shown, strict=True))
        return Outline((a, b))

    def open(self, items: list[int], *, changed: bool) -> None:
        """Show each entry on the way to some items, and its partner on the other side."""
        for side, tree in enumerate(self.trees):
            walked = {TOP}
            for entry in (e for item in items for e in tree.entries(item, changed=changed)):
                while entry not in walked:
                    walked.add(entry)
                    self.shown[side][entry] = True
                    if (partner := tree.branches.partner[entry]) >= 0:
                        self.shown[1 - side][partner] = True
                    entry = int(tree.branches.parent[entry])

    def rows(self) -> tuple[list[Row], list[Row]]:
        """Each side's rows. Partners get one slot, and the rows between are packed side by side."""
        left, right = self._list(0), self._list(1)
        partner = self.trees[0].branches.partner
        where = {(row.entry, bool(row.rest)): i for i, row in enumerate(right)}
        slot = other_slot = done = 0
        for row in left:
            paired = row.entry == TOP or partner[row.entry] >= 0
            wanted = TOP if row.entry == TOP else int(partner[row.entry])
            if paired and (found := where.get((wanted, bool(row.rest)), -1)) >= done:
                for other in right[done:found]:
                    other.slot, other_slot = other_slot, other_slot + 1
                slot = right[found].slot = max(slot, other_slot)
                other_slot, done = slot + 1, found + 1
            row.slot, slot = slot, slot + 1
        for other in right[done:]:
            other.slot, other_slot = other_slot, other_slot + 1
        return left, right

    def height(self) -> int:
        return max(rows[-1].slot for rows in self.rows()) + 1

    def _list(self, side: int) -> list[Row]:
        rows, stack = [], [Row(TOP)]
        while stack:
            rows.append(row := stack.pop())
            if row.rest or (row.entry != TOP and not self._unfolded(side, row.entry)):
                continue
            children = self.trees[side].children(row.entry)
            showing = children[self.shown[side][children]]
            # A row that says "1 more" would save no room.
            if (hidden := len(children) - len(showing)) > 1:
                stack.append(Row(row.entry, rest=hidden))
            stack.extend(map(Row, (children if hidden == 1 else showing)[::-1].tolist()))
        return rows[1:]

    def _unfolded(self, side: int, entry: int) -> bool:
        """Whether any child of an entry, or of its partner, is shown."""
        both = (side, entry), (1 - side, self.trees[side].branches.partner[entry])
        return any(self.shown[s][self.trees[s].children(e)].any() for s, e in both if e >= 0)


def opening(outline: Outline, changes: Ints) -> Outline:
    """Open the ways to all the changes or, if they are many, to the biggest that fit a screen."""
    folds = Folds(outline)

    def height(number: int) -> int:
        for shown in folds.shown:
            shown[:] = False
        folds.open(changes[:number].tolist(), changed=True)
        # Counting rows is slow for a very deep way, and then they are too many in any case.
        entries = max(int(shown.sum()) for shown in folds.shown)
        return entries if entries > 2 * SCROLL else folds.height()

    if len(changes) > 2 * SCROLL or height(len(changes)) > SCROLL or _spread(folds, changes):
        height(max(1, bisect_right(range(1, min(len(changes), 2 * SCREEN)), SCREEN, key=height)))
    if max(shown.sum() for shown in folds.shown) < SCREEN:
        _add_context(folds)
    return folds.outline()


def _spread(folds: Folds, changes: Ints) -> bool:
    """Whether the two ends of the biggest change are too far apart to be seen together."""
    slots = [
        row.slot
        for item in changes[:1].tolist()
        for tree, rows in zip(folds.trees, folds.rows(), strict=True)
        for main in tree.entries(item, changed=True)[:1]
        for row in rows
        if row.entry == main and not row.rest
    ]
    return bool(slots) and max(slots) - min(slots) >= SCREEN - 2


def _add_context(folds: Folds) -> None:
    """Spend the rest of the screen on the siblings of what shows, the smallest families first."""
    tried: set[tuple[int, int]] = set()
    while True:
        families = []
        for side, rows in enumerate(folds.rows()):
            tree = folds.trees[side]
            families += [(row.rest, side, row.entry) for row in rows if row.rest]
            if len(rows) == 1 and not rows[0].rest:  # a lone root says nothing
                families.append((len(tree.children(0)), side, 0))
        families = [family for family in families if family[1:] not in tried]
        if not families:
            return
        size, side, entry = min(families)
        tried.add((side, entry))
        before = [shown.copy() for shown in folds.shown]
        bare = not any(shown.any() for shown in before)
        if size > SCREEN and not bare:
            return
        branches = folds.trees[side].branches
        for tree, shown in zip(folds.trees, folds.shown, strict=True):
            homes = [TOP] if entry == TOP else tree.entries(branches.item[entry], changed=False)
            for home in homes:
                shown[tree.children(home)] = True
        if bare and size > SCREEN:
            return
        if folds.height() > SCREEN and not bare:
            folds.shown = before
