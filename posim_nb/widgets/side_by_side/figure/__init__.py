"""The view as a still figure, made with no browser: the words, the picture and the top changes."""

from __future__ import annotations

import numpy as np

from posim_nb.widgets.side_by_side.bands import Columns
from posim_nb.widgets.side_by_side.colours import LegendEntry
from posim_nb.widgets.side_by_side.diagram import Diagram
from posim_nb.widgets.side_by_side.figure.graphs import draw_diagram, draw_tanglegram
from posim_nb.widgets.side_by_side.figure.lists import draw_columns, draw_outline
from posim_nb.widgets.side_by_side.figure.sheet import HEAD as HEAD
from posim_nb.widgets.side_by_side.figure.sheet import WIDTH, Sheet
from posim_nb.widgets.side_by_side.scene import Scene
from posim_nb.widgets.side_by_side.tanglegram import Tanglegram
from posim_nb.widgets.side_by_side.words import Words
from posim_nb.widgets.svg import INK, LINE, MARGIN, MUTED, SIZE, SMALL, Svg, width_of, wrap

_LISTED = 6


def figure(scene: Scene, *, view: str, color_by: str, selected: int, alone: bool = False) -> str:
    """Return the SVG document. One to be saved `alone` has no warnings, and no list of changes."""
    sheet, words = Sheet(scene, color_by, selected), scene.words
    y = _heading(sheet, words, alone)
    picture = scene.picture(view)
    if isinstance(picture, str):
        y = _paragraph(sheet, picture, y + 10, colour=MUTED)
    elif isinstance(picture, Diagram):
        dashes = any(layers.differs.any() for layers in picture.sides)
        y = _legend(sheet, draw_diagram(sheet, picture, y + 10), dashes=dashes)
    elif isinstance(picture, Tanglegram):
        y = _legend(sheet, draw_tanglegram(sheet, picture, y + 10))
    elif isinstance(picture, Columns):
        y = _legend(sheet, draw_columns(sheet, picture, y + 10))
    else:
        y = _legend(sheet, draw_outline(sheet, picture, y + 10))
    return sheet.document((y if alone else _changes(sheet, y)) + MARGIN, words.sentence)


def words_only(words: Words, *, alone: bool = False) -> str:
    """The SVG document of the words alone, where there is nothing to draw."""
    sheet = Svg(WIDTH)
    return sheet.document(_heading(sheet, words, alone) + MARGIN, words.sentence)


def _heading(sheet: Svg, words: Words, alone: bool) -> float:
    y = _paragraph(sheet, words.sentence, MARGIN, size=15, bold=True)
    if alone:
        return _paragraph(sheet, words.score_line, y + 2)
    for line in filter(None, [words.besides, words.score_line]):
        y = _paragraph(sheet, line, y + 2)
    for line in filter(None, [words.readings, words.coverage, words.remarks]):
        y = _paragraph(sheet, line, y, colour=MUTED)
    for warning in words.warnings:
        y = _paragraph(sheet, f"Warning: {warning}", y + 4)
    return y


def _paragraph(
    sheet: Svg, text: str, y: float, *, size: float = SIZE, bold: bool = False, colour: str = INK
) -> float:
    width = WIDTH - 2 * MARGIN
    for line in wrap(text, width, size, bold=bold):
        sheet.text(line, MARGIN, y + size * 0.7, width=width, size=size, bold=bold, colour=colour)
        y += size * 1.4
    return y


def _legend(sheet: Sheet, y: float, *, dashes: bool = False) -> float:
    """Draw the legend below the height y, and return the height at which it ends."""
    x, y = float(MARGIN), y + 20
    dashed = LegendEntry([], "link on this side only")
    for key in sheet.colouring.legend + [dashed] * dashes:
        mark = 20 if key is dashed else 6 * len(key.tones) + 4 if key.tones else -4
        if x + mark + width_of(key.text, SMALL) > WIDTH - MARGIN:
            x, y = MARGIN, y + LINE
        for i, tone in enumerate(key.tones):
            if key.diamond:
                sheet.diamond(x + 5, y, 4.5, sheet.tones[tone])
            else:
                sheet.rectangle(x + 6 * i, y - 5, 10, 10, sheet.tones[tone])
        if key is dashed:
            sheet.line((x, y), (x + mark, y), colour=MUTED, dashed=True)
        x += mark + 18 + sheet.note(key.text, x + mark + 4, y, width=780)
    return y + 8


def _changes(sheet: Sheet, y: float) -> float:
    """List the biggest changes below the height y, and return the height at which they end."""
    scene, changes = sheet.scene, sheet.scene.changes
    if not changes.entries:
        return y
    y = _paragraph(sheet, "Biggest changes", y + 10, bold=True)
    folded = changes.event[changes.sequence]
    firsts = np.unique(folded, return_index=True)[1]
    for row in changes.sequence[np.union1d(firsts, np.flatnonzero(folded < 0))[:_LISTED]]:
        item, event = changes.item[row], changes.event[row]
        label, text = scene.label(item), changes.text[row]
        if event >= 0:
            label, text = changes.events[event]["label"], changes.events[event]["text"]
        sheet.note(changes.sign(row), MARGIN + 5, y + 9, "middle", colour=sheet.colour(item))
        x = MARGIN + 22 + sheet.text(label, MARGIN + 16, y + 9, width=400)
        sheet.text(text, x, y + 9, width=WIDTH - MARGIN - x, colour=MUTED)
        y += LINE
    return y
