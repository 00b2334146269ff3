"""The Hasse diagrams and the tanglegram as figures."""

from __future__ import annotations

from functools import partial

import numpy as np

from posim_nb.orders.arrays import Floats
from posim_nb.widgets.side_by_side.colours import ONLY
from posim_nb.widgets.side_by_side.diagram import Diagram
from posim_nb.widgets.side_by_side.figure.sheet import HEAD, WIDTH, Sheet
from posim_nb.widgets.side_by_side.tanglegram import Cladogram, Tanglegram
from posim_nb.widgets.svg import FAINT, INK, MARGIN, MUTED, PAPER, SIZE, SMALL, shorten, width_of

_MOST_LINKS = 6000
_HEADLINES = 6
_WIDEST_LABEL = 220
_MOST_NAMED, _HEIGHT, _GUTTER, _MOST_LINES = 150, 640, 110, 1_000
_TALL, _THIN, _WEDGE = 8, 3, "#dcdcdc"  # pixels: a clade with a mark, and a row with no branch
_INNER = (WIDTH - _GUTTER) / 2


def draw_diagram(sheet: Sheet, diagram: Diagram, top: float) -> float:
    """Draw both diagrams whole from `top` down, with the names that fit, and return their end."""
    down = min(70, 520 / diagram.depth)
    for side in (0, 1):
        _draw_side(sheet, diagram, side, top, down)
    bottom = top + HEAD + diagram.depth * down + 10
    sheet.line((WIDTH / 2, top), (WIDTH / 2, bottom), colour=FAINT)
    return bottom


def _draw_side(sheet: Sheet, diagram: Diagram, side: int, top: float, down: float) -> None:
    scene, layers = sheet.scene, diagram.sides[side]
    width = WIDTH / 2 - MARGIN - 8
    left = WIDTH / 2 + 8 if side else MARGIN
    across = min(160, width / diagram.breadth)
    x = left + width / 2 + (layers.x - diagram.breadth / 2) * across
    y = top + HEAD + layers.y * down
    down *= layers.step
    stride = len(layers.upper) // _MOST_LINKS + 1
    name = scene.names[side] + " (links sampled)" * (stride > 1)
    sheet.text(name, left + width / 2, top + 10, "middle", width=width, bold=True)
    for link in range(0, len(layers.upper), stride):
        ends = [(x[node], y[node]) for node in (layers.upper[link], layers.lower[link])]
        (x0, y0), (x1, y1) = ends
        if y0 == y1:  # inside a cycle: bent, so as not to run through the layer's other items
            ends.insert(1, ((x0 + x1) / 2, y0 - (12 if x1 > x0 else 26)))
        differs = bool(layers.differs[link])
        sheet.line(*ends, colour=MUTED if differs else FAINT, dashed=differs)

    items = np.flatnonzero(scene.sides[side].has)
    urgency = np.where(items == sheet.selected, -1, scene.priority[items])
    items = items[np.lexsort((y[items], urgency))]
    radius = float(np.clip(min(across, down) * 0.35, 1.75, 7))
    # Of the items on one spot, only the most urgent would be seen.
    spots = (y[items] // 2) * WIDTH + x[items] // 2
    for item in items[np.sort(np.unique(spots, return_index=True)[1])][::-1].tolist():
        if item == sheet.selected:
            sheet.dot(x[item], y[item], radius + 3.5, INK)
        sheet.node(item, x[item], y[item], radius + scene.changed(item))
        if radius > 5:
            sheet.note(scene.sign(item), x[item], y[item], "middle", colour=PAPER)

    # Every item with room of its own is named, and so are the biggest changes.
    beside = down < 36 or diagram.breadth == 1
    placed: list[tuple[float, float, float]] = []
    for urgent, item in enumerate(items[: 2000 if down >= 15 else _HEADLINES].tolist()):
        label, room = scene.label(item, side), layers.room[item] * across - 4 - beside * 2 * radius
        room = room if layers.room[item] < diagram.breadth else width
        size = SMALL if across < 30 and len(label) < 4 else SIZE
        roomy = down >= 15 and room >= min(60, width_of(label, size))
        if not (roomy or item == sheet.selected or (urgent < _HEADLINES and scene.changed(item))):
            continue
        most = left + width - x[item] - radius - 4 if beside else _WIDEST_LABEL
        most = min(room, most) if roomy else most
        length = width_of(shorten(label, most, size), size)
        start = x[item] + radius + 4 if beside else x[item] - length / 2
        start = min(max(start, left), left + width - length)
        middle, end = y[item] if beside else y[item] + radius + 10, start + length
        overlaps = (abs(middle - m) < 15 and start < e + 2 and s < end + 2 for s, e, m in placed)
        if not length or any(overlaps):
            continue
        placed.append((start, end, middle))
        if not roomy:
            sheet.rectangle(start - 2, middle - 7, length + 4, 14, PAPER)
            sheet.dot(x[item], y[item], radius + 3, INK)
            sheet.dot(x[item], y[item], radius + 1.5, sheet.colour(item))
        at, anchor = (start, "start") if beside else ((start + end) / 2, "middle")
        sheet.text(label, at, middle, anchor, width=most, size=size, halo=True)


def draw_tanglegram(sheet: Sheet, picture: Tanglegram, top: float) -> float:
    """Draw both trees from `top` down, naming every leaf if they are few, and return their end."""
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
            ends = (left, ys[0][leaf]), (WIDTH - left, ys[1][leaf])
            sheet.curve(*ends, sheet.colour(leaf), width, 1 if named else 0.4)
    for side, tree in enumerate(picture.sides):
        write = partial(sheet.text, anchor="end" if side else "start")
        write(scene.names[side], _mirrored(side, MARGIN), top + 8, width=_INNER, bold=True)
        xs = tips - tree.x * (tips - MARGIN)
        _draw_tree(sheet, tree, side, WIDTH - xs if side else xs, ys[side], row)
        for leaf in range(n * named):
            y, bold = ys[side][leaf], scene.changed(leaf) or leaf == sheet.selected
            label, x = scene.label(leaf, side), _mirrored(side, tips + 4)
            used = write(label, x, y, width=_INNER - tips - 8, size=SMALL, bold=bold)
            ends_of_line = ((_mirrored(side, x), y) for x in (min(tips + used + 7, _INNER), _INNER))
            sheet.line(*ends_of_line, colour=sheet.colour(leaf) if tone[leaf] else FAINT)
    return top + HEAD + n * row


def _mirrored(side: int, x: float) -> float:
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
        label, edge = sheet.scene.label(tree.item[node], side), _mirrored(side, x[node])
        anchor, at = "start" if side else "end", _mirrored(side, edge - 6)
        sheet.text(label, at, y[node] - 8, anchor, width=edge - 8, size=SMALL, halo=True)
