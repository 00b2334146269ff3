"""A grid of cells into a table: without its titles, repeated headers, empty rows and footers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, caution, note, quote, routine, some
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import clean_column, shape
from posim_nb.readers.content.grid import Grid, Row
from posim_nb.readers.content.table import Table, rows_text
from posim_nb.readers.request import HeaderOption, Request
from posim_nb.readers.tables.header import Header, filled, find_header
from posim_nb.readers.tables.layout import with_layout

_FOOTER = (
    r"(?i)(sources?|notes?|legend)\s*:|©|(#|\*+|†) "
    r"|\(?\d+ (rows?|records?)\b|copyright (©|\(c\)|\d)"
    r"|(generated|exported|downloaded|retrieved|printed|(last )?updated)"
    r"( ?:| \d| (on|at|by|from)\b)"
)
_TOTAL = re.compile(r"(grand |sub)?(totals?|sum|summe|gesamt|average|mean)\s*:?", re.IGNORECASE)


def as_table(part: Table | Grid, request: Request) -> Table:
    """The part with its header found and the rows of where= picked."""
    if isinstance(part, Grid):
        is_marked = part.header is not None and request.header == "auto" and not request.headings()
        table = _to_table(part, part.header if is_marked else request.header, request.headings())
    else:
        request.refuse(["header"], "this source names its own columns")
        table = replace(part, notes=list(part.notes))
    return table.where(request.where or {})


def _to_table(grid: Grid, header: HeaderOption, wanted: Sequence[str]) -> Table:
    """The data rows under their header, which the headings that the caller named help to find."""
    used = _used_rows(grid.cells)
    if used.is_empty():
        raise InputError("The table is empty: no cell holds anything. Download or save it again.")
    found = find_header(grid.rows(used.head(300)), header, wanted)
    notes = found.notes
    body = used.slice(int(used.search_sorted(found.first_data)))
    body = _without_repeats(grid, body, found, notes)
    body = body.head(len(body) - _footer_rows(grid, body, notes))
    body = _without_total_on_top(grid, body, notes)
    if body.is_empty():
        raise InputError(
            "The table has a header and no rows, so it is empty or truncated. If the first "
            "row is data, pass ",
            Option("header", False),
            ".",
        )
    first, last = body[0], body[-1]
    if last - first >= len(body):
        _check_one_table(grid, body, found, notes)
    cells = grid.cells[first : last + 1] if last - first + 1 == len(body) else grid.cells[body]
    table = Table(found.names, cells.get_columns(), body + 1, notes, grid.decimal, grid.sheet)
    _unquote(table)
    table.typed = {at: values.gather(body) for at, values in grid.typed.items()}
    if grid.lengths is not None:
        lengths = grid.lengths.gather(body)
        usual = lengths.mode().sort()[0] if found.row is None else grid.lengths[found.row]
        # With no header, rows of many lengths are an outline, and have no usual length.
        if found.row is not None or (lengths == usual).sum() >= 0.75 * len(lengths):
            _check_ragged(table, lengths, usual)
    return with_layout(table, grid, found.row, wanted)


def _unquote(table: Table) -> None:
    """Take off the single quotes that some databases put round every cell of a column."""
    for at, cells in enumerate(table.columns):
        is_quoted = str(cells[0]).startswith("'") and len(cells) > 1
        if is_quoted and cells.str.contains(r"(?s)^'.*'$").all():
            table.columns[at] = cells.str.slice(1).str.strip_suffix("'").str.replace_all("''", "'")
            if re.fullmatch(r"'.+'", table.headers[at]):
                table.headers[at] = table.headers[at][1:-1]


def _used_rows(cells: pl.DataFrame) -> pl.Series:
    """The positions of the rows that hold something. Each column looks only at those in doubt."""
    positions = pl.int_range(cells.height, dtype=pl.UInt32, eager=True)
    empty = positions
    for column in cells:
        if len(empty) < len(column):
            column = column.gather(empty)
        doubtful = (column < "!").fill_null(True)  # nothing, or a space first
        is_blank = (column.filter(doubtful).str.strip_chars() == "").fill_null(True)
        empty = empty.filter(doubtful).filter(is_blank)
        if empty.is_empty():
            return positions
    return positions.filter(~positions.is_in(empty.implode()))


def _without_repeats(grid: Grid, body: pl.Series, header: Header, notes: list[Note]) -> pl.Series:
    """The rows without the header's repeats, and those that come along with it each time."""
    if header.row is None:
        return body
    top = grid.rows([header.row])[header.row]
    # A cell's first letter is cheap to test, and rules out nearly every row of a long table.
    again = None
    for cells, name in zip(grid.cells, top[:20], strict=False):
        if name:
            left = cells if again is None else cells.gather(again)
            could_be = (left < "!") | (left > "~")
            for letter in {name[0].lower(), name[0].upper()}:
                could_be |= (left >= letter) & (left < chr(ord(letter[0]) + 1))
            again = could_be.arg_true() if again is None else again.filter(could_be)
    if again is None or (again := again.filter(again >= header.first_data)).is_empty():
        return body
    column, name = next((at, name) for at, name in enumerate(top) if name)
    cells = clean_column(grid.cells.to_series(column).gather(again))
    rows = grid.rows(again.filter(cells.str.to_uppercase() == name.upper()))
    starts = [at for at, row in rows.items() if _folded(row) == _folded(top)]
    if not starts:
        return body
    dropped = list(starts)
    for step in (1, -1):
        for offset in range(step, 6 * step, step):
            places = [at + offset for at in (header.row, *starts)]
            if places[0] < 0 or places[-1] >= grid.cells.height:
                break
            first, *others = grid.rows(places).values()
            # Two stacked tables may open with the same data row, and that must stay.
            is_data = places[0] >= header.first_data and all(
                cell for cell, name in zip(first, top, strict=True) if name
            )
            if is_data or any(row != first for row in others):
                break
            dropped += places if places[0] >= header.first_data else places[1:]
    where = rows_text([at + 1 for at in starts])
    notes.append(routine(f"The header comes again in {where}: skipped."))
    return body.filter(~body.is_in(dropped))


def _check_one_table(grid: Grid, body: pl.Series, header: Header, notes: list[Note]) -> None:
    """Warn of a second table: a gap and then other headings, perhaps under a title."""
    gaps = (body.diff() > 1).arg_true().head(100)
    starts = body.gather(pl.concat([gaps, gaps + 1]).clip(0, len(body) - 1).unique().sort())
    for at, row in grid.rows(starts).items():
        is_familiar = any(vocabulary.is_familiar(cell) for cell in row if cell)
        if filled(row) > 1 and is_familiar and header.is_heading(row):
            said = f"Row {at + 1} looks like the header of a second table, whose rows were read as "
            remedy = "Save the table that you need in a file or sheet of its own."
            notes.append(caution(f"{said}part of the first. {remedy}"))
            return


def _folded(row: Row) -> list[str | None]:
    return [cell and cell.casefold() for cell in row]


def _check_ragged(table: Table, lengths: pl.Series, width: int) -> None:
    """Refuse rows whose cells have slipped to the right, and note those that stop short."""
    if len(long := table.filled_rows(range(width, table.width))):
        last, beyond = table.text(width - 1), table.text(width)
        # A remark after a row that ends in its usual number has moved nothing.
        slipped = [
            at for at in long if shape(last[at]) != "number" or shape(beyond[at]) == "number"
        ]
        if slipped:
            cells = [table.text(column)[slipped[0]] or "" for column in range(table.width)]
            raise InputError(
                f"There are more cells than the table's {width} columns in "
                f"{table.at(slipped)}: {quote(' | '.join(cells))}. A cell may hold the "
                "separator: put that cell in double quotes. If the header is wrong, pass ",
                Option("header"),
                ".",
            )
        table.loss(f"Ignored the remarks after the last column in {table.at(long)}.")
    del table.headers[width:], table.columns[width:]
    table.cleaned.clear()  # or a column that is added later would show the remarks
    if len(short := (lengths < width).arg_true()):
        table.note(
            f"There are fewer than {width} cells in {table.at(short)}. "
            "The missing ones were taken to be the last, and empty."
        )


def _footer_rows(grid: Grid, body: pl.Series, notes: list[Note]) -> int:
    """How many of the last rows are remarks or totals."""
    tail = grid.rows(body.tail(60))
    places = list(tail)
    texts: list[str] = []
    while len(places) > 1 and len(texts) < 20:
        at = places.pop()
        row, above = tail[at], [tail[place] for place in places]
        cells = [cell for cell in row if cell]
        if cells and _is_remark(row, above, places, at):
            texts.append(cells[0])
        elif any(map(_TOTAL.fullmatch, cells)) and _is_total(grid, body, at, row, above):
            texts.append(next(filter(_TOTAL.fullmatch, cells)))
        else:
            break
    texts += _from_the_total(grid, body.head(len(body) - len(texts)), tail)
    if texts:
        rows = rows_text((body.tail(len(texts)) + 1).to_list())
        notes.append(note(f"Skipped the footer in {rows}: {some(texts[::-1])}."))
    return len(texts)


def _from_the_total(grid: Grid, body: pl.Series, tail: dict[int, Row]) -> list[str]:
    """The first cells of a total that adds up, and of the few rows after it, from the end."""
    places = body.tail(min(8, len(body) - 3)).to_list() if len(body) > 3 else []
    for step, at in enumerate(places):
        is_total = any(re.match(r"(?i)(grand )?totals?\b", cell or "") for cell in tail[at])
        if is_total and _adds_up(grid, tail[at], body.filter(body < at), within=1e-4):
            return [next(filter(None, tail[place]), "") for place in places[step:]][::-1]
    return []


def _is_remark(row: Row, above: list[Row], places: list[int], at: int) -> bool:
    """Whether a last row speaks of the table, as a source or a sentence does."""
    column = next(column for column, cell in enumerate(row) if cell)
    text = str(row[column])
    if any(text in other for other in above) or " > " in text:
        return False
    alike = (bool(re.match(_FOOTER, other[column] or "")) for other in above)
    if re.match(_FOOTER, text) and sum(alike) <= len(above) / 2:
        return True
    if filled(row) > 1:
        return False
    numbers = sum(shape(other[column]) == "number" for other in above)
    if shape(text) == "text" and numbers > len(above) / 2 and " " in text:
        return True
    # Otherwise only a sentence that stands apart from a table of several columns.
    lone = 0
    while lone < len(above) and filled(above[-1 - lone]) == 1:
        lone += 1
    apart = lone < len(above) and at - places[-1 - lone] > lone + 1
    return apart and len(text.split()) > 3


def _is_total(grid: Grid, body: pl.Series, at: int, row: Row, above: list[Row]) -> bool:
    """Whether a row is a total: it adds up, stands apart or lacks what all others have."""
    if not any(shape(cell) == "number" for cell in row):
        return False
    before = body.filter(body < at)
    lacks = any(cell is None and all(r[column] for r in above) for column, cell in enumerate(row))
    return before[-1] < at - 1 or lacks or _adds_up(grid, row, before)


def _adds_up(grid: Grid, row: Row, others: pl.Series, within: float = 0.01) -> bool:
    """Whether a number in the row is the sum of its column, or the mean if it says so."""
    is_mean = any(re.match("average|mean", cell or "", re.IGNORECASE) for cell in row)
    for column, cell in enumerate(row):
        if shape(cell) != "number":
            continue
        texts = pl.concat([pl.Series([cell]), clean_column(grid.cells.to_series(column)[others])])
        for mark in ("", "."):  # a comma groups thousands, or is the decimal mark
            values = texts.str.replace_all(",", mark).cast(pl.Float64, strict=False).to_numpy()
            rest = values[1:][np.isfinite(values[1:])]
            # Ranks 1, 2 and 3 add up by accident.
            if len(rest) < 2 or (values[0], *rest) == (3, 1, 2):
                continue
            if np.isclose(values[0], rest.mean() if is_mean else rest.sum(), rtol=within):
                return True
    return False


def _without_total_on_top(grid: Grid, body: pl.Series, notes: list[Note]) -> pl.Series:
    """The rows without the first, if it is a total of the others."""
    for at, row in grid.rows(body.head(1)).items():
        total = next((cell for cell in row if cell and _TOTAL.fullmatch(cell)), None)
        if total and _adds_up(grid, row, body.slice(1)):
            said = f"Skipped row {at + 1}, which sums up the others: {quote(total)}."
            notes.append(routine(said))
            return body.slice(1)
    return body
