"""A sheet's stored values and its layout, put together as the spreadsheet shows them."""

from __future__ import annotations

from collections.abc import Callable, Collection

import polars as pl

from posim_nb.readers.content.cells import clean, replaced
from posim_nb.readers.content.grid import Grid, Span
from posim_nb.readers.formats.common.runs import one_line
from posim_nb.readers.formats.workbooks.cells import in_full
from posim_nb.readers.formats.workbooks.layout import SheetLayout

# Text that is meant on the scale of the numbers beside it: 7%, <1, 10-20.
_AMOUNT = r"^[^\pL\d]*[0-9][^\pL]*%|^\s*[<>≤≥~]=?\s*[.,]?[0-9]|^[0-9.,]{1,3}\s*[-–]\s*[0-9.,]+$"
_SPACES_A_STEP = 3  # Excel's indent is as wide as three spaces


def as_shown(
    grid: Grid, layout: Callable[..., SheetLayout], left: int, kept: Collection[str]
) -> Grid:
    """Return the grid with the sheet's layout applied.

    `left` is the sheet's column with which the grid begins. Texts in `kept` stay as stored.
    """
    columns, (height, width) = grid.cells.get_columns(), grid.cells.shape
    numeric = [at for at, values in grid.typed.items() if values.dtype == pl.Float64]
    mixed = [at for at in numeric if _has_amounts(columns[at], grid.typed[at])]
    found = layout(percents=bool(mixed))
    column = pl.col("column") - left
    marks = found.marks.filter(pl.col("row").is_between(0, height - 1)).with_columns(column)
    by_column = marks.partition_by("column", as_dict=True)
    for at, cells in enumerate(columns):
        own = by_column.get((at,), marks.clear())
        if (indents := _indents(cells, own.filter(pl.col("indent") > 0))) is not None:
            grid.indents[at] = indents
        if at in mixed:
            cells = _as_percentages(grid, at, own.filter("is_percent")["row"])
        texts = own.drop_nulls("text")
        stored = cells.gather(texts["row"])
        texts = texts.filter(
            pl.Series([clean(t or "") not in kept for t in stored], dtype=pl.Boolean)
        )
        if len(texts):
            cells = replaced(cells, texts["row"], texts["text"])
            if at in grid.typed:  # the parser takes 50¹ for 501
                grid.typed[at] = replaced(
                    grid.typed[at], texts["row"], grid.typed[at].clear(len(texts))
                )
        if len(broken := cells.str.contains(r"\n\s*[^\pL\s]").arg_true()):
            lines = [one_line(cell.split("\n")) for cell in cells.gather(broken)]
            cells = replaced(cells, broken, pl.Series(lines))
        columns[at] = cells
    grid.cells, grid.notes = pl.DataFrame(columns), found.notes
    grid.merged = [
        Span(top, start - left, min(bottom, height - 1), min(end - left, width - 1))
        for top, start, bottom, end in found.merged
        if 0 <= top <= bottom and top < height and left <= start <= end and start < left + width
    ]
    return grid


def _has_amounts(cells: pl.Series, numbers: pl.Series) -> bool:
    return bool(cells.filter(numbers.is_null()).str.contains(_AMOUNT).any())


def _as_percentages(grid: Grid, column: int, rows: pl.Series) -> pl.Series:
    """The column's cells with 0.5 as 50%, so that it lies above the text "<1%"."""
    cells, numbers = grid.cells.to_series(column), grid.typed[column]
    rows = rows.filter(numbers.gather(rows).is_not_null())
    if rows.is_empty():
        return cells
    scaled = in_full(100 * numbers)  # 0.07 × 100 is not quite 7, and must tie with "7%"
    texts = scaled.gather(rows)
    if 2 * len(rows) >= numbers.count():
        grid.typed[column] = scaled.cast(pl.Float64)
    else:
        grid.typed[column] = replaced(numbers, rows, texts.cast(pl.Float64))
    return replaced(cells, rows, texts + "%")


def _indents(cells: pl.Series, marks: pl.DataFrame) -> pl.Series | None:
    """How far each cell is indented, by its format or by two spaces or more, if any is."""
    has_spaces = cells.str.contains(r"^(?:\s\s|\u3000)\s*\S").any()
    if marks.is_empty() and not has_spaces:
        return None
    steps = replaced(pl.zeros(len(cells), eager=True), marks["row"], marks["indent"])
    if not has_spaces:
        return steps
    spaces = cells.str.extract(r"^(\s{2,}|\u3000)").str.len_chars().fill_null(0)
    return steps + spaces / _SPACES_A_STEP
