"""The two diagrams and the scores as a picture, from the same data that the browser draws."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from posim_nb import palette
from posim_nb.orders.arrays import Floats
from posim_nb.orders.forest import from_links
from posim_nb.widgets import svg
from posim_nb.widgets.playground import shapes
from posim_nb.widgets.playground.stage import Stage
from posim_nb.widgets.svg import FAINT, INK, MARGIN, MUTED, PAPER, SMALL, Point, Svg, width_of
from posim_nb.wording.scores import LABELS

_WIDTH, _TOP, _DEPTH = 860, 40, 250
_PANE = _WIDTH / 2 - 2 * MARGIN
_MOST_LINKS = 1200  # of more, a sample looks the same
_LONGEST_NAME = 150
_NAMED_MOVERS = 8
_GUTTER = 64  # for the names of bands
_TITLES = {"shuffle": "Shuffled", "rewire": "Rewired", "swap": "Swapped"}

Frame = dict[str, Any]


class _Spots(NamedTuple):
    x: Floats
    y: Floats
    radius: Floats


def figure(stage: Stage, frame: Frame) -> str:
    sheet = Svg(_WIDTH)
    _diagram(sheet, stage, frame, changed=False)
    _diagram(sheet, stage, frame, changed=True)
    y = _legend(sheet, stage, frame, _TOP + _DEPTH + 18) + 30
    x = float(MARGIN)
    for measure, text in zip(stage.measures, frame["texts"], strict=True):
        x += sheet.text(LABELS[measure], x, y + 2, colour=MUTED) + 6
        x += sheet.text(text, x, y, size=18, bold=True) + 20
    for line in svg.wrap(frame["caution"], _WIDTH - 2 * MARGIN) if frame["caution"] else ():
        sheet.text(line, MARGIN, y := y + 22)
    return sheet.document(y + 22, f"Playground: {frame['caption']}")


def _diagram(sheet: Svg, stage: Stage, frame: Frame, *, changed: bool) -> None:
    """Draw the original order on the left half of the sheet, or the changed one on the right."""
    n, left = len(stage.labels), MARGIN + changed * _WIDTH / 2
    title = _TITLES[frame["setting"]["mode"]] if changed else "Original"
    caption = frame["caption"] if changed else stage.order.name or f"{n:,} items"
    start = left + sheet.text(title, left, 20, size=15, bold=True) + 10
    sheet.text(caption, start, 21, width=left + _PANE - start, colour=MUTED)

    rewiring, largest = frame.get("rewiring"), 12 if max(map(len, stage.labels)) <= 4 else 5
    upper, lower = stage.links or np.zeros((2, 0), int)
    new_upper = rewiring["upper"] if rewiring else upper
    place, movers, shape = frame.get("place", np.arange(n)), frame["movers"], stage.shape
    moved = np.isin(np.arange(n), movers)
    if changed and rewiring and len(movers):
        levels = from_links(n, new_upper, lower).levels
        shape, _ = shapes.of_links((new_upper, lower), levels, shape.across)
    gutter = _GUTTER if shape.bands else 0
    spots = _spots(shape, left, largest, gutter)
    _bands(sheet, shape, left)
    links = np.flatnonzero(new_upper != upper) if shape.bands else np.arange(len(upper))
    for link in links[:: len(links) // _MOST_LINKS + 1]:
        ends = (new_upper if changed else upper)[link], lower[link]
        dashed = bool(new_upper[link] != upper[link])
        points = ((spots.x[end], spots.y[end]) for end in ends)
        sheet.line(*points, colour=MUTED if dashed else FAINT, dashed=dashed)

    items = _Spots(*(values[place] for values in spots)) if changed else spots
    colours = np.array([*shapes.COLOURS, palette.GREY])[stage.branches.group]
    # Of the items on one spot only one would be seen.
    _, seen = np.unique(np.c_[moved, items.x // 2, items.y // 2], axis=0, return_index=True)
    for item in seen.tolist():
        x, y, radius = (values[item] for values in items)
        _mark(sheet, x, y, radius, colours[item], moved=moved[item])
    wanted = stage.landmarks() + movers[:_NAMED_MOVERS].tolist()
    _names(sheet, stage.labels, items, colours, wanted, (left + gutter, left + _PANE))


def _bands(sheet: Svg, shape: shapes.Shape, left: float) -> None:
    """Rule the bands off, and name as many as there is room for, the tallest first."""
    named: list[float] = []
    pitch = _DEPTH / (shape.layer.max() + 1)
    for band in sorted(shape.bands, key=lambda band: -band.rows):
        top = _TOP + band.layer * pitch
        sheet.line((left, top), (left + _PANE, top), colour=FAINT)
        middle = top + band.rows * pitch / 2
        if all(abs(middle - other) >= SMALL for other in named):
            named.append(middle)
            sheet.note(band.name, left, middle, width=_GUTTER)


def _spots(shape: shapes.Shape, left: float, largest: float, gutter: float) -> _Spots:
    across, layer = shape.across, shape.layer
    pitch, width, sizes = _DEPTH / (layer.max() + 1), _PANE - gutter, np.bincount(layer)
    in_row = np.full(len(layer), sizes.max()) if gutter else sizes[layer]
    radius = np.clip(0.46 * width / in_row, 1.3, max(min(largest, 0.39 * pitch), 1.3))
    return _Spots(left + gutter + across * width, _TOP + (layer + 0.5) * pitch, radius)


def _mark(sheet: Svg, x: float, y: float, radius: float, colour: str, *, moved: bool) -> None:
    if not moved:
        sheet.dot(x, y, radius, colour)
        return
    for half, paint in ((radius, INK), (radius - 1.5 * (radius > 2.6), colour)):
        sheet.rectangle(x - half, y - half, 2 * half, 2 * half, paint)


def _names(
    sheet: Svg, labels: list[str], items: _Spots, colours: Any, wanted: list[int], edges: Point
) -> None:
    """Write each name that fits inside its spot, and the `wanted` ones above or below theirs."""
    fits = 2 * items.radius >= [max(12, 6.5 * len(name) + 2) for name in labels]
    for item in np.flatnonzero(fits).tolist():
        ink = PAPER if colours[item] == palette.BLUE else INK
        sheet.note(labels[item], items.x[item], items.y[item], "middle", bold=True, colour=ink)
    taken: list[tuple[float, float, float]] = []
    for item in dict.fromkeys(item for item in wanted if not fits[item]):
        x, y, radius = (values[item] for values in items)
        name = svg.shorten(labels[item], _LONGEST_NAME, SMALL)
        half = width_of(name, SMALL) / 2
        middle = min(max(x, edges[0] + half), edges[1] - half)
        for row in (y + way * (radius + 10 + 15 * k) for k in range(4) for way in (-1, 1)):
            free = all(abs(row - r) > 13 or abs(middle - m) > half + h + 4 for m, r, h in taken)
            if free and _TOP - 4 < row < _TOP + _DEPTH + 4:
                taken.append((middle, row, half))
                sheet.line((x, y), (x, row + np.sign(y - row) * 6), colour=INK)
                sheet.rectangle(middle - half - 2, row - 7, 2 * half + 4, 14, PAPER)
                sheet.text(name, middle, row, "middle", size=SMALL)
                break


def _legend(sheet: Svg, stage: Stage, frame: Frame, y: float) -> float:
    keys = list(zip(stage.branches.names, shapes.COLOURS, strict=False))
    keys += [("trunk", palette.GREY)] * bool((stage.branches.group < 0).any())
    keys += [("has a new parent (dashed link)" if "rewiring" in frame else "moved item", PAPER)]
    x = float(MARGIN)
    for text, colour in keys:
        if x + 16 + width_of(text, SMALL) > _WIDTH - MARGIN:
            x, y = MARGIN, y + 17
        _mark(sheet, x + 5, y, 5, colour, moved=colour == PAPER)
        x += 28 + sheet.note(text, x + 15, y)
    return y
