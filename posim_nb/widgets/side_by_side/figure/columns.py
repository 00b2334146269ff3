"""The columns, whole, with the biggest changes named."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.optimize import isotonic_regression

from posim_nb.orders.arrays import Ints
from posim_nb.widgets.side_by_side.bands import Columns
from posim_nb.widgets.side_by_side.figure.sheet import HEAD, MARGIN, Sheet
from posim_nb.widgets.stills.svg import INK, LINE, MUTED, PAPER, SMALL, mix, width_of

_MOST_LINES = 1000
_HEADLINES = 12
_LEADING = 3  # of the list, named before the biggest changes
_ALL_NAMED = 50  # up to so many rows, the figure grows to name them all
_LEADER = 24
_MIDDLE = 150


def draw_columns(sheet: Sheet, columns: Columns, top: float) -> float:
    """Draw from `top` down, and return where the picture ends."""
    scale = np.clip(440 / columns.extent, LINE, 26) if columns.extent <= _ALL_NAMED else 0
    texts = [text for places in sheet.scene.places for text in places.texts]
    bar = min(max(width_of(max(texts, key=len)) + 10, 40), 84)
    picture = _Picture(sheet, columns, top + HEAD, scale or 440 / columns.extent, bar)
    sampled = picture.flows()
    for side in (0, 1):
        edge, anchor = picture.inner(side), ("end", "start")[side]
        sheet.text(sheet.scene.names[side], edge, top + 10, bold=True, anchor=anchor, width=320)
        picture.bands(side)
        picture.names(side)
    if sampled:
        middle = sheet.width / 2
        sheet.text("lines sampled", middle, top + 10, size=SMALL, colour=MUTED, anchor="middle")
    return picture.at(columns.extent)


@dataclass
class _Picture:
    sheet: Sheet
    columns: Columns
    top: float
    scale: float
    bar: float

    def at(self, row: float) -> float:
        return self.top + row * self.scale

    def inner(self, side: int) -> float:
        return (self.sheet.width + (_MIDDLE if side else -_MIDDLE)) / 2

    def join(self, item: int, width: float, alpha: float = 1) -> None:
        y0, y1 = (self.at(column.y[item]) for column in self.columns.sides)
        colour = INK if item == self.sheet.selected else self.sheet.colour(item)
        self.sheet.curve(self.inner(0), y0, self.inner(1), y1, colour, width, alpha)

    def in_wide_flow(self, item: int) -> bool:
        row, flows = np.flatnonzero(self.columns.sides[0].order == item), self.columns.flows
        sizes = np.diff(flows, append=flows[-1])[np.searchsorted(flows, row, side="right") - 1]
        return bool(((sizes > 1) & (sizes * self.scale >= 5)).any())

    def flows(self) -> bool:
        """Returns whether some lines were left out."""
        a, b = self.columns.sides
        starts = np.arange(self.columns.shared + 1) if self.scale >= 9 else self.columns.flows
        first, sizes = a.order[starts[:-1]], np.diff(starts)
        wide = (sizes > 1) & (sizes * self.scale > 1)
        ribbons = sorted(zip(sizes[wide].tolist(), first[wide].tolist(), strict=True), reverse=True)
        left, right = self.inner(0), self.inner(1)
        for size, item in ribbons:
            y0, y1 = self.at(a.y[item] - 0.5), self.at(b.y[item] - 0.5)
            self.sheet.ribbon(left, y0, right, y1, size * self.scale, self.sheet.colour(item), 0.5)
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
        """Each band that is tall enough by name, and elsewhere a scale."""
        sheet, column, shared = self.sheet, self.columns.sides[side], self.columns.shared
        x = self.inner(side) - (0 if side else self.bar)
        height, grey = self.columns.height, mix(PAPER, INK, 0.09)
        sheet.rectangle(x, self.top, self.bar, height * self.scale, grey)

        def write(text: str, y: float, *, bold: bool = False, colour: str = INK) -> float:
            middle, width = x + self.bar / 2, self.bar - 4
            sheet.text(
                text, middle, y, width=width, size=SMALL, bold=bold, colour=colour, anchor="middle"
            )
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
                    written = write(place, y, bold=size > 1)
                    if counted:
                        written = write(f"({size:,})", y + 14, colour=MUTED)
            elif y0 - written > 44 and y0 < self.at(height) - 14:
                place = sheet.scene.place(side, column.order[start])
                written = write(place, max((y0 + y1) / 2, self.top + 7), colour=MUTED)

        if alone := len(column.order) - shared:
            tray = self.at(self.columns.tray)
            height = min(self.at(self.columns.extent) - tray, alone * self.scale)
            sheet.rectangle(
                x, tray, self.bar, height, mix(PAPER, sheet.colour(column.order[-1]), 0.35)
            )
            caption, anchor = f"{alone:,} only in {sheet.scene.names[side]}", ("end", "start")[side]
            sheet.text(
                caption,
                self.inner(side),
                tray - 11,
                width=320,
                size=SMALL,
                bold=True,
                anchor=anchor,
            )

    def names(self, side: int) -> None:
        columns, order = self.columns, self.columns.sides[side].order
        self._name(side, order[: columns.shared], self.top, self.at(columns.height))
        self._name(side, order[columns.shared :], self.at(columns.tray), self.at(columns.extent))

    def _name(self, side: int, items: Ints, top: float, bottom: float) -> None:
        if not len(items):
            return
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

        out, anchor = (1, "start") if side else (-1, "end")
        edge = self.inner(side) + out * self.bar
        for item, start, height in zip(items.tolist(), anchors, heights, strict=True):
            colour, shared = sheet.colour(item), scene.shared(item)
            headline = picked and scene.changed(item) and not self.in_wide_flow(item)
            if side and shared and (item == sheet.selected or headline):
                self.join(item, 3 if item == sheet.selected or not scene.priority[item] else 1.5)
            sheet.line((edge, start), (edge + out * (_LEADER - 8), height), colour=colour)
            x = edge + out * (_LEADER + 6)
            sheet.text(
                scene.sign(item), x - out * 8, height, size=SMALL, colour=colour, anchor="middle"
            )
            if picked or not shared:
                place = scene.place(side, item)
                x += out * (
                    5
                    + sheet.text(
                        place, x, height, width=70, size=SMALL, colour=MUTED, anchor=anchor
                    )
                )
            width = (sheet.width - x if side else x) - MARGIN
            label = scene.label(item, side)
            bold = item == sheet.selected or (shared and scene.priority[item] == 0)
            sheet.text(label, x, height, width=width, bold=bold, anchor=anchor)
