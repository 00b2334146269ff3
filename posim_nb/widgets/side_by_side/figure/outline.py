"""The outline as it opens, with the way to the selected item open too."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from posim_nb.messages import count
from posim_nb.widgets.side_by_side.figure.sheet import HEAD, MARGIN, Sheet
from posim_nb.widgets.side_by_side.folds import SCREEN, SCROLL, TOP, Folds, OutlineIndex, Row
from posim_nb.widgets.side_by_side.outline import Outline
from posim_nb.widgets.stills.svg import FAINT, MUTED, PAPER, SMALL, mix, width_of

_ROW = 19
_GUTTER = 70


def draw_outline(sheet: Sheet, outline: Outline, top: float) -> float:
    """Draw from `top` down, and return where the picture ends."""
    scene, folds = sheet.scene, Folds(outline)
    chosen = [sheet.selected] if sheet.selected >= 0 else scene.changes.listed[:1].tolist()
    folds.open(chosen, changed=all(map(scene.changed, chosen)))
    all_rows = folds.rows()
    slots = max(rows[-1].slot for rows in all_rows) + 1
    shown = slots if slots <= SCROLL + SCREEN else SCREEN

    width = (sheet.width - 2 * MARGIN - _GUTTER) / 2
    panes = []
    for side, (tree, rows) in enumerate(zip(folds.trees, all_rows, strict=True)):
        # An outline too long for a page is cut to the rows about the chosen item.
        wanted = [entry for item in chosen for entry in tree.entries(item, changed=True)[:1]]
        middle = next((row.slot for row in rows if [row.entry] == wanted and not row.rest), 0)
        first = min(max(0, middle - shown // 2), slots - shown)
        left = MARGIN + side * (width + _GUTTER)
        cut = f" (rows {first + 1:,} to {first + shown:,} of {slots:,})" * (shown < slots)
        sheet.text(scene.names[side] + cut, left + 4, top + 10, bold=True, width=width - 8)
        visible = [row for row in rows if first <= row.slot < first + shown]
        panes.append(_Pane(sheet, side, tree, visible, left, width, top + HEAD - first * _ROW))

    ends = [pane.standing() for pane in panes]
    for item in sorted(ends[0].keys() & ends[1].keys()):
        path = MARGIN + width, ends[0][item], MARGIN + width + _GUTTER, ends[1][item]
        x0, y0, x1, y1 = path
        sheet.ribbon(
            x0, y0 - _ROW / 2 + 0.5, x1, y1 - _ROW / 2 + 0.5, _ROW - 1, sheet.colour(item), 0.24
        )
        sheet.curve(*path, sheet.colour(item), 1.25)
    for pane in panes:
        pane.draw(top + HEAD)
    return top + HEAD + shown * _ROW


@dataclass
class _Pane:
    sheet: Sheet
    side: int
    tree: OutlineIndex
    rows: list[Row]
    left: float
    width: float
    origin: float

    def __post_init__(self) -> None:
        branches = self.tree.branches
        self.depth = [0] * len(self.tree) + [-1]
        for entry, parent in enumerate(branches.parent.tolist()):
            self.depth[entry] = self.depth[parent] + 1
        depths = [self.depth[row.entry] + bool(row.rest) for row in self.rows] or [0]
        self.least = min(depths)
        self.indent = min(16, self.width * 0.4 / max(1, max(depths) - self.least))
        # A listed change is counted at its first changed link, or at home if no link changed.
        changed = self.sheet.scene.priority[branches.item] < self.sheet.scene.changes.entries
        best = np.lexsort((branches.repeated & ~branches.differs, ~branches.differs, branches.item))
        self.main = np.zeros(len(self.tree), dtype=bool)
        self.main[best[np.unique(branches.item[best], return_index=True)[1]]] = True
        self.main &= changed
        self.stands = self.main | (changed & branches.differs)

    def x(self, depth: int) -> float:
        return self.left + 12 + max(-0.5, depth - self.least) * self.indent

    def y(self, row: Row) -> float:
        return self.origin + (row.slot + 0.5) * _ROW

    def standing(self) -> dict[int, float]:
        """The height of each listed change that shows."""
        item = self.tree.branches.item
        return {
            int(item[r.entry]): self.y(r) for r in self.rows if not r.rest and self.main[r.entry]
        }

    def draw(self, top: float) -> None:
        sheet, branches = self.sheet, self.tree.branches
        heights = {row.entry: self.y(row) for row in self.rows if not row.rest}
        for entry, y in heights.items():
            item = branches.item[entry]
            if self.stands[entry] or item == sheet.selected:
                joined = self.side and sheet.scene.shared(item)
                start = self.left if joined else self.x(self.depth[entry]) - 9
                tint = mix(PAPER, sheet.colour(item), 0.24)
                sheet.rectangle(
                    start, y - _ROW / 2 + 0.5, self.left + self.width - start, _ROW - 1, tint
                )
        parents = [row.entry if row.rest else branches.parent[row.entry] for row in self.rows]
        for row, parent in zip(self.rows, parents, strict=True):
            if parent != TOP:
                x, y = self.x(self.depth[parent]), self.y(row)
                end = self.x(self.depth[parent] + 1), y
                sheet.line((x, heights.get(parent, top)), (x, y), end, colour=FAINT)
        for row in self.rows:
            if row.rest:
                hidden = [child for child in self.tree.children(row.entry) if child not in heights]
                text = f"… {row.rest:,} more{self._changes(hidden)}"
                x = self.x(self.depth[row.entry] + 1) + 3
                sheet.text(text, x, self.y(row), size=SMALL, colour=MUTED)
            else:
                self._entry(row, folded=row.entry not in parents)

    def _entry(self, row: Row, *, folded: bool) -> None:
        sheet, scene, branches, entry = self.sheet, self.sheet.scene, self.tree.branches, row.entry
        item, x, y = branches.item[entry], self.x(self.depth[entry]), self.y(row)
        children = self.tree.children(entry)
        sheet.node(item, x, y, 5 if len(children) else 3.5)
        note = "also here" if branches.repeated[entry] else ""
        if folded and len(children):
            note = f"{branches.below[entry]:,} below{self._changes(children.tolist())}"
        sign = scene.sign(item) if self.stands[entry] or not scene.shared(item) else ""
        right = self.left + self.width - 4
        bold = bool(item == sheet.selected or (self.stands[entry] and scene.shared(item)))
        label = f"{sign} {scene.label(item, self.side)}".lstrip()
        x += 17 + sheet.text(label, x + 11, y, width=right - x - 11, bold=bold)
        fitting = (it for it in (note, note.partition(", ")[0]) if x + width_of(it, SMALL) <= right)
        sheet.text(next(fitting, ""), x, y, size=SMALL, colour=MUTED)

    def _end(self, entry: int) -> int:
        """The entry after the last of this one's branch."""
        while len(children := self.tree.children(entry)):
            entry = int(children[-1])
        return entry + 1

    def _changes(self, entries: list[int]) -> str:
        number = sum(int(self.main[entry : self._end(entry)].sum()) for entry in entries)
        return f", with {count(number, 'change')}" if number else ""
