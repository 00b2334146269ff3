"""Two hierarchies as outlines, one entry for each link, folded so that only differences show.

This is how an outline opens. js/src/side-by-side/folds.ts goes on from there.
"""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from posim_nb.measures.rises import longest_rise
from posim_nb.orders.arrays import Flags, Ints, places
from posim_nb.widgets.layout import depth_first, spanning_parents
from posim_nb.widgets.side_by_side.drawn_orders import DrawnOrder, Sides

TOP = -1
SCREEN = 24  # rows that can be read at once
SCROLL = 3 * SCREEN  # up to so many rows, the ways to all the changes start open
_MOST_LINKS = 3  # of one item's changed links


@dataclass(frozen=True)
class Branches:
    """One side's entries, depth first. An item with three parents has three entries."""

    item: Ints
    parent: Ints
    below: Ints
    """The size of the item's down set on this side."""
    repeated: Flags
    """Another entry of the item carries its branch."""
    differs: Flags
    """The other side lacks this link, or this root."""
    partner: Ints
    """The entry to keep level with on the other side, or −1."""
    shown: Flags

    @cached_property
    def _families(self) -> tuple[Ints, Ints]:
        """The entries by parent, and where each parent's begin, from `TOP` on."""
        by_parent, n = np.argsort(self.parent, kind="stable"), len(self.item)
        return by_parent, np.searchsorted(self.parent[by_parent], np.arange(TOP, n + 1))

    def children(self, entry: int) -> Ints:
        by_parent, first = self._families
        return by_parent[first[entry + 1] : first[entry + 2]]

    def entries(self, item: int, *, changed: bool) -> list[int]:
        """Return the entries that show an item, the best first: changed links, then its home."""
        own = np.flatnonzero(self.item == item)
        links = own[self.differs[own] & changed][:_MOST_LINKS]
        return [*links.tolist(), *own[~self.repeated[own]].tolist()]


@dataclass(frozen=True)
class Outline:
    sides: tuple[Branches, Branches]
    kind: Literal["outline"] = "outline"


def sibling_key(sides: Sides) -> Ints:
    """One order of siblings for both sides: a's own, with a new parent where its children were."""
    a, b = sides
    key = np.where(a.has, a.source, len(a.order) + b.source)
    if not b.linked:
        return key
    upper, lower = b.links
    new = np.flatnonzero(~a.has[upper])
    for link in new[np.argsort(-b.levels[upper[new]])].tolist():
        key[upper[link]] = min(key[upper[link]], key[lower[link]])
    return places(np.argsort(key, kind="stable"), len(key))


def lay_out_outline(sides: Sides) -> Outline:
    """The outline with nothing shown yet."""
    key = sibling_key(sides)
    parents = _home_parents(sides)
    a, b = (_branches(sides[s], sides[1 - s], parents[s], key) for s in (0, 1))
    mine, theirs = _partners(a, b, len(key))
    partner_a, partner_b = np.full(len(a.item), -1), np.full(len(b.item), -1)
    partner_a[mine], partner_b[theirs] = theirs, mine
    return Outline((replace(a, partner=partner_a), replace(b, partner=partner_b)))


def _home_parents(sides: Sides) -> list[Ints]:
    """The parent under which each item's branch hangs: where it can be, the same on both sides."""
    a, b = sides
    upper, lower = a.links
    kept = ~b.lacks(upper, lower) & (b.depths[upper] < b.depths[lower])
    common = spanning_parents(upper[kept], lower[kept], a.depths)
    return [np.where(common >= 0, common, spanning_parents(*x.links, x.depths)) for x in sides]


def _branches(side: DrawnOrder, other: DrawnOrder, home_parent: Ints, key: Ints) -> Branches:
    """Return a side's entries depth first. An item is repeated under each further parent."""
    homes = np.flatnonzero(side.has)
    upper, lower = side.links
    spare = home_parent[lower] != upper
    item = np.append(homes, lower[spare])
    above = np.append(home_parent[homes], upper[spare])
    parent = places(homes, len(key) + 1)[above]  # the spare last place maps −1 to itself
    differs = np.where(above < 0, other.levels[item] != 1, other.lacks(above, item))
    below = side.spread(side.structure.below)[item]
    # What moved has no place to keep among its siblings, so it goes first, next to its parent.
    moved = differs & (other.has[item] | (below > 0))
    walk = depth_first(parent, key[item] - moved * (key.max() + 1))
    return Branches(
        item=item[walk],
        parent=places(walk, len(walk) + 1)[parent[walk]],
        below=below[walk],
        repeated=walk >= len(homes),
        differs=differs[walk],
        partner=np.full(len(walk), -1),
        shown=np.zeros(len(walk), dtype=bool),
    )


def _partners(a: Branches, b: Branches, items: int) -> tuple[Ints, Ints]:
    """Pairs of entries that can all be level at once, as the common lines of a diff are.

    Every entry whose whole way from the top is unchanged is paired, since siblings have one
    order. Between two of those, the longest run that is in the same order on both sides is.
    """
    in_a, in_b = (np.where(s.repeated, s.item[s.parent] + 1, 0) * items + s.item for s in (a, b))
    _, mine, theirs = np.intersect1d(in_a, in_b, assume_unique=True, return_indices=True)
    twin = np.full(len(a.item) + 1, -1)
    twin[mine] = theirs
    in_place = (twin[:-1] >= 0) & (twin[a.parent] == b.parent[twin[:-1]])
    in_place &= (a.parent < 0) == (b.parent[twin[:-1]] < 0)
    still = [*in_place.tolist(), True]
    for entry, parent in enumerate(a.parent.tolist()):
        still[entry] &= still[parent]
    fixed = np.flatnonzero(still[:-1])

    rest = np.setdiff1d(mine, fixed)
    rest = rest[np.searchsorted(fixed, rest) == np.searchsorted(twin[fixed], twin[rest])]
    paired = np.append(fixed, rest[longest_rise(twin[rest])])
    return paired, twin[paired]


@dataclass
class OutlineRow:
    """An entry or, if `rest` is not 0, the row that stands for so many of its folded children."""

    entry: int
    rest: int = 0
    slot: int = -1


class Folds:
    """An outline, and which of its entries show."""

    def __init__(self, outline: Outline) -> None:
        self.trees = outline.sides
        self.shown = [branches.shown.copy() for branches in outline.sides]

    def open(self, items: list[int], *, changed: bool) -> None:
        """Show each entry on the way to some items, and its partner on the other side."""
        for side, tree in enumerate(self.trees):
            walked = {TOP}
            for entry in (e for item in items for e in tree.entries(item, changed=changed)):
                while entry not in walked:
                    walked.add(entry)
                    self.shown[side][entry] = True
                    if (partner := tree.partner[entry]) >= 0:
                        self.shown[1 - side][partner] = True
                    entry = int(tree.parent[entry])

    def rows(self) -> tuple[list[OutlineRow], list[OutlineRow]]:
        """Each side's rows. Partners get one slot, and the rows between are packed side by side."""
        left, right = self._list(0), self._list(1)
        partner = self.trees[0].partner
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

    def slot(self, side: int, rows: list[OutlineRow], item: int) -> int | None:
        """Return the slot of the row that best shows an item's change, if it is among `rows`."""
        best = self.trees[side].entries(item, changed=True)[:1]
        return next((row.slot for row in rows if [row.entry] == best and not row.rest), None)

    def height(self) -> int:
        return max(rows[-1].slot for rows in self.rows()) + 1

    def _list(self, side: int) -> list[OutlineRow]:
        rows, stack = [], [OutlineRow(TOP)]
        while stack:
            rows.append(row := stack.pop())
            if row.rest or (row.entry != TOP and not self._unfolded(side, row.entry)):
                continue
            children = self.trees[side].children(row.entry)
            showing = children[self.shown[side][children]]
            # A row that says "1 more" would save no room.
            if (hidden := len(children) - len(showing)) > 1:
                stack.append(OutlineRow(row.entry, rest=hidden))
            stack.extend(map(OutlineRow, (children if hidden == 1 else showing)[::-1].tolist()))
        return rows[1:]

    def _unfolded(self, side: int, entry: int) -> bool:
        """Whether any child of an entry, or of its partner, is shown."""
        both = (side, entry), (1 - side, self.trees[side].partner[entry])
        return any(self.shown[s][self.trees[s].children(e)].any() for s, e in both if e >= 0)


def opening(outline: Outline, changes: Ints) -> Outline:
    """Unfold the ancestors of all the changes or, if many, of the biggest that fit a screen."""
    folds = Folds(outline)

    def height(number: int) -> int:
        for shown in folds.shown:
            shown[:] = False
        folds.open(changes[:number].tolist(), changed=True)
        # Counting rows is slow for a very deep way, and then they are too many in any case.
        entries = max(int(shown.sum()) for shown in folds.shown)
        return entries if entries > 2 * SCROLL else folds.height()

    if (
        len(changes) > 2 * SCROLL
        or height(len(changes)) > SCROLL
        or _ends_far_apart(folds, changes)
    ):
        height(max(1, bisect_right(range(1, min(len(changes), 2 * SCREEN)), SCREEN, key=height)))
    if max(shown.sum() for shown in folds.shown) < SCREEN:
        _add_context(folds)
    a, b = (replace(x, shown=shown) for x, shown in zip(outline.sides, folds.shown, strict=True))
    return Outline((a, b))


def _ends_far_apart(folds: Folds, changes: Ints) -> bool:
    """Whether the two ends of the biggest change are too far apart to be seen together."""
    if not len(changes):
        return False
    a, b = (folds.slot(side, rows, changes[0]) for side, rows in enumerate(folds.rows()))
    return a is not None and b is not None and abs(a - b) >= SCREEN - 2


def _add_context(folds: Folds) -> None:
    """Fill the rest of the screen with the siblings of what shows, the smallest families first."""
    tried: set[tuple[int, int]] = set()
    while True:
        families = []
        for side, rows in enumerate(folds.rows()):
            families += [(row.rest, side, row.entry) for row in rows if row.rest]
            if len(rows) == 1 and not rows[0].rest:  # a lone root says nothing
                families.append((len(folds.trees[side].children(0)), side, 0))
        families = [family for family in families if family[1:] not in tried]
        if not families:
            return
        size, side, entry = min(families)
        tried.add((side, entry))
        before = [shown.copy() for shown in folds.shown]
        bare = not any(shown.any() for shown in before)
        if size > SCREEN and not bare:
            return
        item = folds.trees[side].item[entry]
        for tree, shown in zip(folds.trees, folds.shown, strict=True):
            homes = [TOP] if entry == TOP else tree.entries(item, changed=False)
            for home in homes:
                shown[tree.children(home)] = True
        if bare and size > SCREEN:
            return
        if folds.height() > SCREEN and not bare:
            folds.shown = before
