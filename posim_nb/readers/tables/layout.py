"""What a sheet says by its layout: merged cells, headings over several columns, and indents.

The header and the footers are found first, since a title that is merged across the table would
look like a full row.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache

import numpy as np
import polars as pl

from posim_nb.messages import quote
from posim_nb.orders.arrays import Flags, Ints
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import clean, replaced, shape
from posim_nb.readers.content.grid import Grid, Span
from posim_nb.readers.content.table import Table

_HEADER_ROWS = 3


def with_layout(table: Table, grid: Grid, header: int | None, wanted: Sequence[str]) -> Table:
    """The table of a grid's data rows, as a viewer shows it. The caller named `wanted`."""
    table.notes += grid.notes
    if grid.merged and header is not None:
        table = _below_header(table, grid, header)
        _join_headings(table, grid, header, wanted)
    if grid.merged:
        _fill(table, grid)
    if grid.indents:
        _add_depths(table, grid)
    return table


def _below_header(table: Table, grid: Grid, header: int) -> Table:
    """The table without the rows that a heading reaches down into, which are header too."""
    ends = (
        span.bottom
        for span in grid.merged
        if span.top <= header < span.bottom < header + _HEADER_ROWS
        and table.headers[span.left]
        and table.columns[span.left].count()
    )
    kept = (table.rows > max(ends, default=header) + 1).arg_true()
    if not 0 < len(kept) < len(table):
        return table
    table = table.take(kept)
    table.whole = None
    return table


def _join_headings(table: Table, grid: Grid, header: int, wanted: Sequence[str]) -> None:
    """Name the columns under a shared heading by both, as "2031 Rank", where one is not enough."""
    rows = range(max(header + 1 - _HEADER_ROWS, 0), min(table.rows[0] - 1, header + _HEADER_ROWS))
    lines = {at: list(row) for at, row in grid.rows(list(rows)).items()}
    shared: dict[int, str] = {}
    for top, left, _, right in grid.merged:
        if top in lines and right > left and (heading := lines[top][left]):
            if left == 0 and not any(lines[top][1:]):  # a title
                del lines[top]
                continue
            lines[top][left : right + 1] = [heading] * (right + 1 - left)
            shared |= dict.fromkeys(range(left, right + 1), heading)
    lines = {at: line for at, line in lines.items() if at >= header or any(line[1:])}
    asked, uses = set(map(vocabulary.key, wanted)), Counter(table.headers)
    for column, heading in shared.items():
        parts = list(dict.fromkeys(filter(None, (line[column] for line in lines.values()))))
        if len(parts) > 1:
            name, both = table.headers[column], " ".join(parts)
            usual = name if uses[name] == 1 and name not in ("", heading) else both
            named = (each for each in (both, name, parts[-1]) if vocabulary.key(each) in asked)
            table.headers[column] = next(named, usual)


def _fill(table: Table, grid: Grid) -> None:
    """Give a merged cell's value to each data cell that it covers."""
    rows, first = table.rows.to_numpy() - 1, table.rows[0] - 1
    own = list(table.columns)
    covering: dict[tuple[int, int], list[Span]] = defaultdict(list)
    for span in grid.merged:
        if span.top >= first:
            for column in range(span.left, span.right + 1):
                covering[span.left, column].append(span)

    @cache
    def filled() -> Ints:
        counts = pl.sum_horizontal(pl.all().fill_null("") != "")
        return grid.cells.select(counts).to_series().to_numpy()

    for (source, target), spans in covering.items():
        tops, _, bottoms, _ = map(np.array, zip(*spans, strict=True))
        values = grid.cells.to_series(source)
        if target != source:
            is_alone = (filled()[tops] < 2) & (tops == bottoms)  # the heading of a section
            spreads = ~is_alone & _spreads(values.gather(tops), own[source], own[target])
            if not table.headers[target] and not (own[target].fill_null("") != "").any():
                continue  # the column is there only to widen its neighbour
            tops, bottoms = tops[spreads], bottoms[spreads]
        starts, stops = np.searchsorted(rows, tops), np.searchsorted(rows, bottoms, "right")
        sizes = stops - starts
        covered = np.arange(sizes.sum()) + np.repeat(stops - sizes.cumsum(), sizes)
        origins = np.repeat(tops, sizes)
        if not len(covered):
            continue
        table.columns[target] = replaced(table.columns[target], covered, values.gather(origins))
        if (stored := table.typed.get(target)) is not None:
            is_alike = source in grid.typed and grid.typed[source].dtype == stored.dtype
            copies = grid.typed[source].gather(origins) if is_alike else stored.clear(len(covered))
            table.typed[target] = replaced(stored, covered, copies)


def _spreads(values: pl.Series, source: pl.Series, target: pl.Series) -> Flags:
    """Which values count in a further column. A group's name does not, as it is not its own child.

    A column of groups has repeats or gaps, and shares no value with the next, as grades would.
    """
    source = source.replace("", None)
    is_groups = source.drop_nulls().n_unique() < len(source)
    if is_groups and not source.is_in(target.drop_nulls().implode()).any():
        return np.array([shape(clean(value or "")) != "text" for value in values])
    return np.ones(len(values), dtype=bool)


def _add_depths(table: Table, grid: Grid) -> None:
    """Add a column of depths, if the indents of a column of names make an outline."""
    for column, indents in grid.indents.items():
        names = table.text(column)
        indents = indents.gather(table.rows - 1).set(names.is_null(), None)
        depths = indents.rank("dense").cast(pl.Int64) - 1
        given = depths.drop_nulls()
        branches = (given.diff() > 0).sum()
        # One step in is as often a list below its total.
        if branches > (table.width > 1) and given[0] == 0 and names.str.contains(r"\pL").any():
            heading = "Cell indent" if "indent" in map(vocabulary.key, table.headers) else "Indent"
            table.headers.append(heading)
            table.columns.append(depths.cast(pl.String))
            said = f"Took the indents of {table.title(column)} as the column {quote(heading)}."
            table.routine(said)
            return
