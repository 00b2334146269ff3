"""A staircase: each row holds one item, in the column of its level."""

from __future__ import annotations

import polars as pl

from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.hierarchies.codes.columns import are_codes
from posim_nb.readers.guessing.hierarchies.codes.prefixes import prefix_parents

_ROWS, _DEEPEST = 3000, 30


def find_stairs(table: Table, free: list[int]) -> list[int]:
    """The columns of the levels, from the top down, or none."""
    for at, column in enumerate(free[:-1]):
        top = table.head(column, _ROWS)
        if top[0] is None or 2 * top.null_count() < len(top):
            continue
        cells = [table.head(each, _ROWS) for each in free[at : at + _DEEPEST]]
        depth = first_filled(cells)[0].drop_nulls()
        for levels in (_apart(cells), min(int(depth.max()) + 1, len(cells) - 1)):  # type: ignore[arg-type]
            if levels < 2:
                continue
            is_one_a_row = levels == _apart(cells) or slanted_titles(cells, levels) is not None
            if is_one_a_row and _descends(cells[:levels]):
                return free[at : at + levels]
    return []


def first_filled(cells: list[pl.Series]) -> tuple[pl.Series, pl.Series]:
    """For each row, the position of the first column that is not empty, and its cell."""
    depths = (pl.when(column.is_not_null()).then(at) for at, column in enumerate(cells))
    depth, cell = pl.select(depth=pl.coalesce(depths), cell=pl.coalesce(cells))
    return depth, cell


def slanted_titles(cells: list[pl.Series], levels: int) -> pl.Series | None:
    """The titles, if each stands right of its code, and so in the column of the next level."""
    depth, codes = first_filled(cells[:levels])
    beside = [pl.when(depth == at).then(column) for at, column in enumerate(cells[1 : levels + 1])]
    if not beside or not (depth > 0).any() or not are_codes(codes):
        return None
    filled = pl.select(pl.sum_horizontal(c.is_not_null() for c in cells[: levels + 1])).to_series()
    if 10 * (filled > 2).sum() > len(filled):
        return None  # merged cells: a row holds its first child too
    titles = pl.select(pl.coalesce(beside)).to_series()
    return titles if titles.count() > 0.9 * codes.count() and not are_codes(titles) else None


def _apart(cells: list[pl.Series]) -> int:
    """How many of the columns, from the first on, hardly ever share a row."""
    taken = cells[0].is_not_null()
    for at, column in enumerate(cells[1:], 1):
        if not column.count() or (taken & column.is_not_null()).sum() > 0.05 * column.count():
            return at
        taken |= column.is_not_null()
    return len(cells)


def _descends(cells: list[pl.Series]) -> bool:
    """Whether the rows go down a step at a time, and hold names or codes rather than amounts."""
    depth, own = (column.drop_nulls() for column in first_filled(cells))
    if len(own) < 0.9 * len(cells[0]) or 10 * (depth.diff() > 1).sum() > len(own):
        return False
    if not own.str.contains(r"^-?(0|[1-9][\d,]*)(\.\d+)?$").all():
        return 2 * own.n_unique() > len(own)
    return 2 * prefix_parents(own.unique(maintain_order=True).to_list()).count(-1) <= len(own)
