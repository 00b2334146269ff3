"""The tops of two rankings, each laid out as columns of its own."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from posim_nb.findings import top
from posim_nb.findings.facts import Facts
from posim_nb.orders.arrays import Ints
from posim_nb.widgets.side_by_side.bands import Columns, arrange, bands
from posim_nb.widgets.side_by_side.drawn_orders import Sides
from posim_nb.wording.top import grades_at_top, top_lines

DEPTHS = (10, 50, 100)


@dataclass(frozen=True)
class Top:
    depth: int
    name: str
    """Such as "First 10, with ties", or "Grade A*"."""
    titles: tuple[str, ...]
    """For each side, "the first 10" or "grade A*"."""
    item: Ints
    """Those among the first of either side. The columns number them from 0."""
    columns: Columns
    lines: list[str]
    """How many are the same, who entered and who left."""


def lay_out_tops(scored: Facts, sides: Sides) -> list[Top]:
    """Lay out a top for each depth that shows more than the last, and less than everything."""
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
        found = top.Top.of(changes, depth)
        assert found is not None
        titles = tuple(grades_at_top(scored, found, k) or f"the first {depth}" for k in (0, 1))
        name = " and ".join(dict.fromkeys(titles)).replace("the ", "")
        tied = any(
            x.sum() > depth and not y.graded for x, y in zip(first, changes.sides, strict=True)
        )
        name = name[0].upper() + name[1:] + ", with ties" * tied
        tops.append(Top(depth, name, titles, item, columns, top_lines(scored, found)))
    return tops
