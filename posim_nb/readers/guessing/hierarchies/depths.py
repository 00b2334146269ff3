"""An outline in a table: a column says how deep each row lies, as in a bill of materials."""

from __future__ import annotations

import polars as pl

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table

_HEADINGS = frozenset({"level", "lvl", "depth", "indent", "indentation", "outline"})
_ROWS = 3000


def depths(cells: pl.Series) -> pl.Series:
    """Small whole numbers, which some programs indent with dots."""
    return cells.str.extract(r"^\.*(\d{1,3})$").cast(pl.Int64)


def holds_depths(cells: pl.Series) -> bool:
    return depths(cells).count() > max(1, 0.9 * cells.count())


def depth_column(table: Table, free: list[int]) -> int | None:
    """Unlike grades, depths start at the top, and go down one step at a time but up by several."""
    for column in free:
        if not holds_depths(cells := table.head(column, _ROWS)):
            continue
        depth = depths(cells).drop_nulls()
        steps = depth.diff()
        if depth[0] != depth.min() or depth[0] > 1 or (steps > 1).any() or depth.n_unique() < 2:
            continue
        is_headed = vocabulary.says(table.headers[column], _HEADINGS)
        is_deep = depth.n_unique() > 2  # any column of two values would pass
        if (is_headed and (steps < 0).sum() > 2 * (not is_deep)) or (is_deep and _leaps(steps)):
            return column
    return None


def _leaps(steps: pl.Series) -> bool:
    """A count within groups leaps back too, but never stays where it is."""
    return (steps < -1).sum() >= 5 and 5 * (steps == 0).sum() > len(steps)
