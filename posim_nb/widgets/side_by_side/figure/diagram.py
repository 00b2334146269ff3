"""The two Hasse diagrams, whole, with the names that fit."""

from __future__ import annotations

import numpy as np

from posim_nb.widgets.side_by_side.diagram import Diagram
from posim_nb.widgets.side_by_side.figure.sheet import HEAD, MARGIN, Sheet
from posim_nb.widgets.stills.svg import (
    FAINT,
    INK,
    MUTED,
    PAPER,
    SIZE,
    SMALL,
    shorten,
    width_of,
)

_MOST_LINKS = 6000
_HEADLINES = 6
_WIDEST_LABEL = 220


def draw_diagram(sheet: Sheet, diagram: Diagram, top: float) -> float:
    """Draw from `top` down, and return where the picture ends."""
    down = min(70, 520 / diagram.depth)
    for side in (0, 1):
        _draw_side(sheet, diagram, side, top, down)
    bottom = top + HEAD + diagram.depth * down + 10
    sheet.line((sheet.width / 2, top), (sheet.width / 2, bottom), colour=FAINT)
    return bottom


def _draw_side(sheet: Sheet, diagram: Diagram, side: int, top: float, down: float) -> None:
    scene, layers = sheet.scene, diagram.sides[side]
    width = sheet.width / 2 - MARGIN - 8
    left = sheet.width / 2 + 8 if side else MARGIN
    across = min(160, width / diagram.breadth)
    x = left + width / 2 + (layers.x - diagram.breadth / 2) * across
    y = top + HEAD + layers.y * down
    down *= layers.step
    stride = len(layers.upper) // _MOST_LINKS + 1
    name = scene.names[side] + " (links sampled)" * (stride > 1)
    sheet.text(name, left + width / 2, top + 10, width=width, bold=True, anchor="middle")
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
    spots = (y[items] // 2) * sheet.width + x[items] // 2
    for item in items[np.sort(np.unique(spots, return_index=True)[1])][::-1].tolist():
        if item == sheet.selected:
            sheet.dot(x[item], y[item], radius + 3.5, INK)
        sheet.node(item, x[item], y[item], radius + scene.changed(item))
        if radius > 5:
            sheet.text(
                scene.sign(item), x[item], y[item], size=SMALL, colour=PAPER, anchor="middle"
            )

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
        if not length or any(
            abs(middle - m) < 15 and start < e + 2 and s < end + 2 for s, e, m in placed
        ):
            continue
        placed.append((start, end, middle))
        if not roomy:
            sheet.rectangle(start - 2, middle - 7, length + 4, 14, PAPER)
            sheet.dot(x[item], y[item], radius + 3, INK)
            sheet.dot(x[item], y[item], radius + 1.5, sheet.colour(item))
        at, anchor = (start, "start") if beside else ((start + end) / 2, "middle")
        sheet.text(label, at, middle, width=most, size=size, anchor=anchor, halo=True)
