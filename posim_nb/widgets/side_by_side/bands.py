"""Two rankings as columns of bands, whole or only their tops.

Each band is sorted so that the lines of its items bundle into flows.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from posim_nb.findings import top
from posim_nb.findings.facts import Facts
from posim_nb.orders.arrays import Flags, Floats, Ints, dense_ranks
from posim_nb.orders.rankings import Intervals
from posim_nb.widgets.side_by_side.drawn_orders import DrawnOrder, Sides
from posim_nb.wording.top import grades_at_top, top_lines

_FEW_BANDS = 12
DEPTHS = (10, 50, 100)


@dataclass(frozen=True)
class ListColumn:
    """Where one side's items stand in its column of the picture."""

    order: Ints
    """The side's items from the top: the shared ones, then its own."""
    y: Floats
    """For each item, the middle of its row."""
    bands: Ints
    """The first row of each band, and the end of the last."""
    cut: float | None = None
    """In a top, the middle of the gap above those that only the other side puts so high."""


@dataclass(frozen=True)
class Columns:
    sides: tuple[ListColumn, ListColumn]
    flows: Ints
    """The first row on side a of each run of items that share both bands, and the last's end."""
    shared: int
    height: float
    """Where the shared items end. All heights are in rows."""
    tray: float
    """Items of one side only lie from here down. Among the rest they would tilt every line."""
    extent: float
    kind: Literal["columns"] = "columns"


def bands(side: DrawnOrder) -> Ints:
    """For each item a number that its peers share, low at the top: by mid-rank, or by level."""
    structure = side.structure
    if not isinstance(structure, Intervals):
        return side.levels
    middle = dense_ranks(structure.above - structure.below)
    return side.spread(dense_ranks(middle * (structure.n + 1) + structure.above))


def lay_out_columns(sides: Sides) -> Columns:
    nothing = np.zeros(len(sides[0].has), dtype=bool)
    return arrange(list(map(bands, sides)), [side.has for side in sides], [nothing, nothing])


def arrange(band: list[Ints], has: list[Flags], beyond: list[Flags]) -> Columns:
    """Lay out the two columns from each item's band on each side.

    `beyond` marks the items that go below a gap.
    """
    band = [own + far * (own.max() + 1) for own, far in zip(band, beyond, strict=True)]
    on_both = has[0] & has[1]
    shared = np.flatnonzero(on_both)
    alone = [np.flatnonzero(own & ~on_both) for own in has]
    n, crowd = len(shared), max(map(len, alone))
    # Gaps between a few wide bands let a flow to the next band be seen to climb or sink.
    sizes = [len(np.unique(own[shared])) for own in band]
    gaps = n * 0.2 if min(sizes) > 1 and max(sizes) <= min(_FEW_BANDS, n / 3) else 0
    gap = max(1.0, n * 0.06) if any(far[shared].any() for far in beyond) else 0
    height = n + gaps + gap
    tray = height + max(1.3, n * 0.07) if crowd else height
    depth = min(crowd, max(24 - n, 3, n * 0.09))

    columns = []
    for own, other, extra, far in zip(band, band[::-1], alone, beyond, strict=True):
        order = shared[np.lexsort((other[shared], own[shared]))]
        extra = extra[np.argsort(own[extra], kind="stable")]
        y = np.zeros(len(own))
        passed = dense_ranks(own[order])
        y[order] = np.arange(n) + 0.5 + gaps * passed / passed.max(initial=1) + gap * far[order]
        y[extra] = tray + (np.arange(len(extra)) + 0.5) * min(1, depth / max(len(extra), 1))
        cut = float(y[order[far[order]]].min() - 0.5 - gap / 2) if far[order].any() else None
        columns.append(ListColumn(np.append(order, extra), y, _runs(own[order]), cut))
    top_down = columns[0].order[:n]
    flows = np.union1d(columns[0].bands, _runs(band[1][top_down]))
    return Columns((columns[0], columns[1]), flows, n, height, tray, tray + depth)


def _runs(values: Ints) -> Ints:
    """Where each run of equal values starts, and where the last ends."""
    return np.append(np.flatnonzero(np.diff(values, prepend=-1)), len(values))


@dataclass(frozen=True)
class TopColumns:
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


def lay_out_tops(facts: Facts, sides: Sides) -> list[TopColumns]:
    """Lay out a top for each depth that shows more than the last, and less than everything."""
    changes = facts.changes
    if not changes.ranked:
        return []
    tops: list[TopColumns] = []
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
        titles = tuple(grades_at_top(facts, found, k) or f"the first {depth}" for k in (0, 1))
        name = " and ".join(dict.fromkeys(titles)).replace("the ", "")
        tied = any(
            x.sum() > depth and not y.graded for x, y in zip(first, changes.sides, strict=True)
        )
        name = name[0].upper() + name[1:] + ", with ties" * tied
        tops.append(TopColumns(depth, name, titles, item, columns, top_lines(facts, found)))
    return tops
