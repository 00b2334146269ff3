"""The view "list" as a figure: two columns, or two outlines."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import isotonic_regression

from posim_nb.messages import count
from posim_nb.orders.arrays import Ints
from posim_nb.orders.forest import Forest
from posim_nb.widgets.side_by_side.bands import Columns
from posim_nb.widgets.side_by_side.figure.sheet import HEAD, WIDTH, Sheet
from posim_nb.widgets.side_by_side.outline import (
    SCREEN,
    SCROLL,
    TOP,
    Branches,
    Folds,
    Outline,
    OutlineRow,
)
from posim_nb.widgets.svg import FAINT, INK, LINE, MARGIN, PAPER, SMALL, mix, width_of

_MOST_LINES = 1000
_HEADLINES = 12
_LEADING = 3  # of the list, named before the biggest changes
_ALL_NAMED = 50  # up to so many rows, the figure grows to name them all
_LEADER = 24
_MIDDLE = 150
_ANCHORS = ("end", "start")  # of the text beside each column
_ROW = 19
_GUTTER = 70


def draw_columns(sheet: Sheet, columns: Columns, top: float) -> float:
    """Draw the columns whole from `top` down, name the biggest changes, and return their end."""
    scale = np.clip(440 / columns.extent, LINE, 26) if columns.extent <= _ALL_NAMED else 0
    texts = [text for side in sheet.scene.sides for text in side.places[0]]
    bar = min(max(width_of(max(texts, key=len)) + 10, 40), 84)
    picture = _TwoColumns(sheet, columns, top + HEAD, scale or 440 / columns.extent, bar)
    sampled = picture.flows()
    for side in (0, 1):
        name, edge = sheet.scene.names[side], picture.inner(side)
        sheet.text(name, edge, top + 10, _ANCHORS[side], bold=True, width=320)
        picture.bands(side)
        order = columns.sides[side].order
        picture.names(side, order[: columns.shared], 0, columns.height)
        picture.names(side, order[columns.shared :], columns.tray, columns.extent)
    if sampled:
        sheet.note("lines sampled", WIDTH / 2, top + 10, "middle")
    return picture.at(columns.extent)


@dataclass
class _TwoColumns:
    """Draws two rankings as columns, with lines and ribbons between their items."""

    sheet: Sheet
    columns: Columns
    top: float
    scale: float
    bar: float

    def at(self, row: float) -> float:
        return self.top + row * self.scale

    def inner(self, side: int) -> float:
        return (WIDTH + (_MIDDLE if side else -_MIDDLE)) / 2

    def join(self, item: int, width: float, alpha: float = 1) -> None:
        y0, y1 = (self.at(column.y[item]) for column in self.columns.sides)
        colour = INK if item == self.sheet.selected else self.sheet.colour(item)
        self.sheet.curve((self.inner(0), y0), (self.inner(1), y1), colour, width, alpha)

    def in_wide_flow(self, item: int) -> bool:
        row, flows = np.flatnonzero(self.columns.sides[0].order == item), self.columns.flows
        sizes = np.diff(flows, append=flows[-1])[np.searchsorted(flows, row, side="right") - 1]
        return bool(((sizes > 1) & (sizes * self.scale >= 5)).any())

    def flows(self) -> bool:
        """Draw the ribbons and lines between the columns, and return whether any were left out."""
        a, b = self.columns.sides
        starts = np.arange(self.columns.shared + 1) if self.scale >= 9 else self.columns.flows
        first, sizes = a.order[starts[:-1]], np.diff(starts)
        wide = (sizes > 1) & (sizes * self.scale > 1)
        ribbons = sorted(zip(sizes[wide].tolist(), first[wide].tolist(), strict=True), reverse=True)
        left, right = self.inner(0), self.inner(1)
        for size, item in ribbons:
            ends = (left, self.at(a.y[item] - 0.5)), (right, self.at(b.y[item] - 0.5))
            self.sheet.ribbon(*ends, size * self.scale, self.sheet.colour(item), 0.5)
        lines = first[~wide]
        drawn = lines[:: len(lines) // _MOST_LINES + 1].tolist()
        for item in drawn:
            self.join(item, *((1, 0.3) if len(drawn) > 80 else (1.5, 0.9)))
        for size, item in ribbons:
            if size * self.scale >= 10:
                middle = self.at(a.y[item] + (size - 1) / 2)
                self.sheet.text(f"{size:,}", left + 8, middle, size=SMALL)
        return len(drawn) < len(lines)

    def bands(self, side: int) -> None:
        """Draw a column's bar, with each band that is tall enough by name, and else a scale."""
        sheet, column, shared = self.sheet, self.columns.sides[side], self.columns.shared
        x = self.inner(side) - (0 if side else self.bar)
        height, grey = self.columns.height, mix(PAPER, INK, 0.09)
        sheet.rectangle(x, self.top, self.bar, height * self.scale, grey)

        def write(text: str, y: float, **look: Any) -> float:
            sheet.note(text, x + self.bar / 2, y, "middle", width=self.bar - 4, **look)
            return y

        starts, sizes = column.bands[:-1], np.diff(column.bands)
        tops = self.top + (column.y[column.order[starts]] - 0.5) * self.scale
        ends = tops + sizes * self.scale
        for above, y0, y1 in zip(ends, tops[1:], ends[1:], strict=False):
            if y0 - above > 0.01 or y1 - y0 >= 8:
                sheet.rectangle(x, above - 0.75, self.bar, y0 - above + 1.5, PAPER)
        written = -np.inf
        for start, size, y0, y1 in zip(starts, sizes.tolist(), tops, ends, strict=True):
            if y1 - y0 >= 12:
                counted = size > 1 and y1 - y0 >= 36
                if (y := (y0 + y1) / 2 - 7 * counted) - written >= 12:
                    place = sheet.scene.place(side, column.order[start])
                    written = write(place, y, bold=size > 1, colour=INK)
                    if counted:
                        written = write(f"({size:,})", y + 14)
            elif y0 - written > 44 and y0 < self.at(height) - 14:
                place = sheet.scene.place(side, column.order[start])
                written = write(place, max((y0 + y1) / 2, self.top + 7))

        if alone := len(column.order) - shared:
            tray = self.at(self.columns.tray)
            height = min(self.at(self.columns.extent) - tray, alone * self.scale)
            tint = mix(PAPER, sheet.colour(column.order[-1]), 0.35)
            sheet.rectangle(x, tray, self.bar, height, tint)
            caption, at = f"{alone:,} only in {sheet.scene.names[side]}", self.inner(side)
            sheet.note(caption, at, tray - 11, _ANCHORS[side], width=320, bold=True, colour=INK)

    def names(self, side: int, items: Ints, first_row: float, last_row: float) -> None:
        """Name the items between two rows, or the most changed of them if there is no room."""
        if not len(items):
            return
        top, bottom = self.at(first_row), self.at(last_row)
        sheet, scene, y = self.sheet, self.sheet.scene, self.columns.sides[side].y
        room = max(1, round((bottom - top) / LINE))
        if picked := len(items) > room:
            leads = np.isin(items, [sheet.selected, *scene.changes.listed[:_LEADING]])
            urgency = np.where(leads, -1, scene.priority[items])
            items = items[np.sort(np.argsort(urgency, kind="stable")[: min(room, _HEADLINES)])]
        # The nearest heights that are a line apart: an isotonic regression, less the spacing.
        anchors, steps = self.top + y[items] * self.scale, np.arange(len(items)) * LINE
        nearest = isotonic_regression(anchors - steps).x
        heights = np.clip(nearest, top + LINE / 4, bottom - LINE / 4 - steps[-1]) + steps

        out, anchor = 1 if side else -1, _ANCHORS[side]
        edge = self.inner(side) + out * self.bar
        for item, start, height in zip(items.tolist(), anchors, heights, strict=True):
            colour, shared = sheet.colour(item), scene.shared(item)
            headline = picked and scene.changed(item) and not self.in_wide_flow(item)
            if side and shared and (item == sheet.selected or headline):
                self.join(item, 3 if item == sheet.selected or not scene.priority[item] else 1.5)
            sheet.line((edge, start), (edge + out * (_LEADER - 8), height), colour=colour)
            x = edge + out * (_LEADER + 6)
            sheet.note(scene.sign(item), x - out * 8, height, "middle", colour=colour)
            if picked or not shared:
                x += out * (5 + sheet.note(scene.place(side, item), x, height, anchor, width=70))
            width = (WIDTH - x if side else x) - MARGIN
            bold = item == sheet.selected or (shared and scene.priority[item] == 0)
            sheet.text(scene.label(item, side), x, height, anchor, width=width, bold=bold)


def draw_outline(sheet: Sheet, outline: Outline, top: float) -> float:
    """Draw the outline as it opens, and open to the selected item, and return where it ends."""
    scene, folds = sheet.scene, Folds(outline)
    chosen = [sheet.selected] if sheet.selected >= 0 else scene.changes.listed[:1].tolist()
    folds.open(chosen, changed=all(map(scene.changed, chosen)))
    all_rows = folds.rows()
    slots = max(rows[-1].slot for rows in all_rows) + 1
    shown = slots if slots <= SCROLL + SCREEN else SCREEN

    width = (WIDTH - 2 * MARGIN - _GUTTER) / 2
    panes = []
    for side, (tree, rows) in enumerate(zip(folds.trees, all_rows, strict=True)):
        # An outline too long for a page is cut to the rows about the chosen item.
        middle = (folds.slot(side, rows, chosen[0]) if chosen else None) or 0
        first = min(max(0, middle - shown // 2), slots - shown)
        left = MARGIN + side * (width + _GUTTER)
        cut = f" (rows {first + 1:,} to {first + shown:,} of {slots:,})" * (shown < slots)
        sheet.text(scene.names[side] + cut, left + 4, top + 10, bold=True, width=width - 8)
        visible = [row for row in rows if first <= row.slot < first + shown]
        panes.append(
            _OutlinePane(sheet, side, tree, visible, left, width, top + HEAD - first * _ROW)
        )

    ends = [pane.change_heights() for pane in panes]
    for item in sorted(ends[0].keys() & ends[1].keys()):
        x, colour = MARGIN + width, sheet.colour(item)
        line = (x, ends[0][item]), (x + _GUTTER, ends[1][item])
        start, end = ((x, y - _ROW / 2 + 0.5) for x, y in line)
        sheet.ribbon(start, end, _ROW - 1, colour, 0.24)
        sheet.curve(*line, colour, 1.25)
    for pane in panes:
        pane.draw(top + HEAD)
    return top + HEAD + shown * _ROW


@dataclass
class _OutlinePane:
    """Draws one side of a hierarchy as indented rows."""

    sheet: Sheet
    side: int
    tree: Branches
    rows: list[OutlineRow]
    left: float
    width: float
    origin: float

    def __post_init__(self) -> None:
        tree, scene = self.tree, self.sheet.scene
        forest = Forest(tree.parent)
        self.depth, self.size = [*forest.above.tolist(), -1], forest.below + 1
        depths = [self.depth[row.entry] + bool(row.rest) for row in self.rows] or [0]
        self.least = min(depths)
        self.indent = min(16, self.width * 0.4 / max(1, max(depths) - self.least))
        # A listed change is counted at its first changed link, or at home if no link changed.
        changed = scene.priority[tree.item] < scene.changes.entries
        best = np.lexsort((tree.repeated & ~tree.differs, ~tree.differs, tree.item))
        first = best[np.unique(tree.item[best], return_index=True)[1]]
        self.main = changed & np.isin(np.arange(len(changed)), first)
        self.marked = self.main | (changed & tree.differs)

    def x(self, depth: int) -> float:
        return self.left + 12 + max(-0.5, depth - self.least) * self.indent

    def y(self, row: OutlineRow) -> float:
        return self.origin + (row.slot + 0.5) * _ROW

    def change_heights(self) -> dict[int, float]:
        """Return the height of each listed change that shows."""
        changes = (row for row in self.rows if not row.rest and self.main[row.entry])
        return {int(self.tree.item[row.entry]): self.y(row) for row in changes}

    def draw(self, top: float) -> None:
        sheet = self.sheet
        heights = {row.entry: self.y(row) for row in self.rows if not row.rest}
        for entry, y in heights.items():
            item = self.tree.item[entry]
            if self.marked[entry] or item == sheet.selected:
                joined = self.side and sheet.scene.shared(item)
                start = self.left if joined else self.x(self.depth[entry]) - 9
                tint, width = mix(PAPER, sheet.colour(item), 0.24), self.left + self.width - start
                sheet.rectangle(start, y - _ROW / 2 + 0.5, width, _ROW - 1, tint)
        parents = [row.entry if row.rest else self.tree.parent[row.entry] for row in self.rows]
        for row, parent in zip(self.rows, parents, strict=True):
            if parent != TOP:
                x, y = self.x(self.depth[parent]), self.y(row)
                end = self.x(self.depth[parent] + 1), y
                sheet.line((x, heights.get(parent, top)), (x, y), end, colour=FAINT)
        for row in self.rows:
            if row.rest:
                hidden = [child for child in self.tree.children(row.entry) if child not in heights]
                text = f"… {row.rest:,} more{self._changes(hidden)}"
                sheet.note(text, self.x(self.depth[row.entry] + 1) + 3, self.y(row))
            else:
                self._entry(row, folded=row.entry not in parents)

    def _entry(self, row: OutlineRow, *, folded: bool) -> None:
        sheet, scene, entry = self.sheet, self.sheet.scene, row.entry
        item, x, y = self.tree.item[entry], self.x(self.depth[entry]), self.y(row)
        children = self.tree.children(entry)
        sheet.node(item, x, y, 5 if len(children) else 3.5)
        note = "also here" if self.tree.repeated[entry] else ""
        if folded and len(children):
            note = f"{self.tree.below[entry]:,} below{self._changes(children.tolist())}"
        sign = scene.sign(item) if self.marked[entry] or not scene.shared(item) else ""
        right = self.left + self.width - 4
        bold = bool(item == sheet.selected or (self.marked[entry] and scene.shared(item)))
        label = f"{sign} {scene.label(item, self.side)}".lstrip()
        x += 17 + sheet.text(label, x + 11, y, width=right - x - 11, bold=bold)
        fitting = (it for it in (note, note.partition(", ")[0]) if x + width_of(it, SMALL) <= right)
        sheet.note(next(fitting, ""), x, y)

    def _changes(self, entries: list[int]) -> str:
        """Return the words for the changes in some branches, each a run of the entries."""
        number = sum(int(self.main[entry : entry + self.size[entry]].sum()) for entry in entries)
        return f", with {count(number, 'change')}" if number else ""
