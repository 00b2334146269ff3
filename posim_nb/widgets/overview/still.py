"""An overview as a picture: the sentence, the matrix of AMI, and the first items' values."""

from __future__ import annotations

import math
from typing import Any

from posim_nb import palette
from posim_nb.widgets.overview.contents import Contents, values_of
from posim_nb.widgets.stills.svg import INK, LINE, MUTED, PAPER, SMALL, Svg, mix, wrap
from posim_nb.wording import matrix

_WIDTH, _MARGIN, _NAMES = 900, 10, 260
_MOST_ORDERS, _MOST_ITEMS, _ROW = 12, 10, 20


def picture(contents: Contents, selected: int) -> str:
    svg, y = Svg(_WIDTH), 0
    orders = contents.tracks.orders[:_MOST_ORDERS]
    lines = contents.lines
    if len(contents.tracks.orders) > len(orders):
        lines = [*lines, f"This picture has the first {len(orders)} orders."]
    for text, is_first in [(contents.sentence, True), *((line, False) for line in lines)]:
        for line in wrap(text, _WIDTH - 2 * _MARGIN, bold=is_first):
            svg.text(line, _MARGIN, y := y + LINE, bold=is_first, colour=INK if is_first else MUTED)
    step = min((_WIDTH - _NAMES - _MARGIN) / len(orders), 110)

    def row(y: float, name: str, cells: list[str], **look: Any) -> None:
        svg.text(name, _MARGIN, y, width=_NAMES - 2 * _MARGIN, **look)
        for k, cell in enumerate(cells):
            x = _NAMES + (k + 0.5) * step
            svg.text(cell, x, y, width=step - 4, size=SMALL, anchor="middle", **look)

    names = [str(order.name) for order in orders]
    if contents.table is not None:
        row(y := y + 30, "AMI of each pair (! opposed)", names[:-1], bold=True)
        pairs = {(pair["a"], pair["b"]): pair for pair in contents.table.iter_rows(named=True)}
        for j, name in enumerate(names[1:], 1):
            y, cells = y + _ROW, [pairs[other, name] for other in names[:j]]
            for k, pair in enumerate(cells):
                strength = 0 if math.isnan(pair["ami"] or 0) else max(pair["ami"] or 0, 0)
                shade = mix(PAPER, palette.BLUE, 0.55 * strength)
                svg.rectangle(_NAMES + k * step, y - _ROW / 2, step - 1, _ROW - 1, shade)
            row(y, name, list(map(matrix.ami_text, cells)))
    row(y := y + 30, "The first items", names, bold=True)
    texts = list(map(values_of, orders))
    shown = list(dict.fromkeys([*range(min(_MOST_ITEMS, len(contents.labels))), selected]))
    for item in (item for item in shown if item >= 0):
        numbers = contents.tracks.table[contents.listing[item]]
        values = ["–" if x < 0 else own[int(x)] for own, x in zip(texts, numbers, strict=False)]
        row(y := y + _ROW, contents.labels[item], values, bold=item == selected)
    return svg.document(y + _ROW, contents.sentence)
