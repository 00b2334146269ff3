"""The tops of two rankings, each laid out as columns of its own."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from posim_nb.findings import top
from posim_nb.findings.scored import Scored
from posim_nb.orders.arrays import Ints
from posim_nb.widgets.side_by_side.columns import Columns, arrange, bands
from posim_nb.widgets.side_by_side.sides import Sides
from posim_nb.wording.top import top_lines

DEPTHS = (10, 50, 100)


@dataclass(frozen=True)
class Top:
    depth: int
    tied: bool
    """Whether a tie, which is never cut, gives a side more than `depth`."""
    item: Ints
    """Those among the first of either side. The columns number them from 0."""
    columns: Columns
    lines: list[str]
    """How many are the same, who entered and who left."""


def lay_out_tops(scored: Scored, sides: Sides) -> list[Top]:
    """One for each depth that shows more than the last, and less than everything."""
    changes = scored.changes
    if not changes.ranked:
        return []
    tops: list[Top] = []
    band = list(map(bands, sides))
    for depth in DEPTHS:
        first = [
            side.has & top.first(own, depth)[side.source]
            for side, own in zip(sides, changes.sides, strict=True)
        ]
        item = np.flatnonzero(first[0] | first[1])
        if len(item) == len(first[0]) or (tops and len(item) == len(tops[-1].item)):
            continue
        columns = arrange(
            [own[item] for own in band],
            [side.has[item] for side in sides],
            [~own[item] for own in first],
        )
        lines = top_lines(scored, top.Top.of(changes, depth))
        tops.append(Top(depth, any(own.sum() > depth for own in first), item, columns, lines))
    return tops
