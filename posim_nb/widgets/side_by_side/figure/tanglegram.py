"""The tanglegram as a figure: every leaf by name, or the trees' outlines if there are too many."""

from __future__ import annotations

import numpy as np

from posim_nb.orders.arrays import Floats
from posim_nb.widgets.side_by_side.colours import ONLY
from posim_nb.widgets.side_by_side.figure.sheet import HEAD, MARGIN, WIDTH, Sheet
from posim_nb.widgets.side_by_side.tanglegram import Cladogram, Tanglegram
from posim_nb.widgets.stills.svg import FAINT, MUTED, PAPER, SMALL, width_of

_MOST_NAMED, _HEIGHT, _GUTTER, _MOST_LINES = 150, 640, 110, 1_000
_TALL, _THIN, _WEDGE = 8, 3, "#dcdcdc"  # pixels: a clade with a mark, and a row with no branch
_INNER = (WIDTH - _GUTTER) / 2


def draw_tanglegram(sheet: Sheet, picture: Tanglegram, top: float) -> float:
    """Draw it from `top` down, and return where it ends."""
    n, scene = picture.leaves, sheet.scene
    named = n <= _MOST_NAMED
    row = float(np.clip(440 / n, 13, 24)) if named else _HEIGHT / n
    widths = (width_of(label, SMALL, bold=True) + 10 for label in scene.labels[: n * named])
    tips = _INNER - min(max(widths, default=40), 0.62 * _INNER)
    ys = [top + HEAD + tree.y * row for tree in picture.sides]
    tone, left = sheet.colouring.tone, _INNER if named else tips + 3
    for leaves in (np.flatnonzero(tone[:n] == 0), np.flatnonzero(tone[:n])):
        for leaf in leaves[:: len(leaves) // _MOST_LINES + 1].tolist():
            width = 2.5 if leaf == sheet.selected else 1.5 if named and tone[leaf] else 1
            ends = left, ys[0][leaf], WIDTH - left, ys[1][leaf]
            sheet.curve(*ends, sheet.colour(leaf), width, 1 if named else 0.4)
    for side, tree in enumerate(picture.sides):
        anchor = "end" if side else "start"
        sheet.text(
            scene.names[side],
            _across(side, MARGIN),
            top + 8,
            width=_INNER,
            bold=True,
            anchor=anchor,
        )
        xs = tips - tree.x * (tips - MARGIN)
        _draw_tree(sheet, tree, side, WIDTH - xs if side else xs, ys[side], row)
        for leaf in range(n * named):
            y, bold = ys[side][leaf], scene.changed(leaf) or leaf == sheet.selected
            style = {"width": _INNER - tips - 8, "size": SMALL, "bold": bold, "anchor": anchor}
            used = sheet.text(scene.label(leaf, side), _across(side, tips + 4), y, **style)  # type: ignore[arg-type]
            ends_of_line = ((_across(side, x), y) for x in (min(tips + used + 7, _INNER), _INNER))
            sheet.line(*ends_of_line, colour=sheet.colour(leaf) if tone[leaf] else FAINT)
    return top + HEAD + n * row


def _across(side: int, x: float) -> float:
    return WIDTH - x if side else x


def _draw_tree(sheet: Sheet, tree: Cladogram, side: int, x: Floats, y: Floats, row: float) -> None:
    """Draw one tree, with a wedge for each clade, or fan of clades, too small to show in full."""
    tall, above = tree.size * row, y[0] - tree.y[0] * row
    drawn = np.flatnonzero((tree.parent >= 0) & ((tall[tree.parent] >= _TALL) | (row >= _THIN)))
    thin = drawn[tall[drawn] < _TALL] if row < _THIN else drawn[:0]
    fanned = ((tree.largest * row < _TALL) & (tree.size > 2 * tree.largest))[tree.parent[thin]]
    for node in np.unique(np.where(fanned, tree.parent[thin], thin)).tolist():
        start = above + tree.top[node] * row
        sheet.polygon((x[node], y[node]), (x[0], start), (x[0], start + tall[node]), colour=_WEDGE)
    for node in np.setdiff1d(drawn, thin[fanned]).tolist():
        up = tree.parent[node]
        corner, dashed = (x[up], y[node]), bool(not tree.shared[node] and tall[node] >= _TALL)
        colour = MUTED if tall[node] >= _THIN else FAINT
        sheet.line((x[up], y[up]), corner, colour=colour)
        sheet.line(corner, (x[node], y[node]), colour=colour, dashed=dashed)
    # The rungs of a ladder lie too close for a mark each.
    marked = ((tree.size - tree.largest) * row >= _THIN) & (tree.size > 1) & (tall >= _TALL)
    marked[tree.named] = tall[tree.named] >= _TALL
    for node in drawn[marked[drawn]].tolist():
        radius = 5.5 if tree.item[node] == sheet.selected else 3.5 if row >= _THIN else 3
        sheet.node(tree.item[node], x[node], y[node], radius)
        if sheet.colouring.tone[tree.item[node]] in ONLY:
            sheet.dot(x[node], y[node], radius - 1.4, PAPER)
    for node in tree.named[tall[tree.named] >= 24].tolist():
        label, edge = sheet.scene.label(tree.item[node], side), _across(side, x[node])
        anchor, at = "start" if side else "end", _across(side, edge - 6)
        sheet.text(label, at, y[node] - 8, width=edge - 8, size=SMALL, anchor=anchor, halo=True)
