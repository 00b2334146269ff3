"""Separated text into a grid of cells, one row of the grid for each row of the file."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from functools import partial
from itertools import zip_longest
from typing import Any

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Note, quote, routine
from posim_nb.readers import limits
from posim_nb.readers.content.cells import clean, shape
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.faults import check_table
from posim_nb.readers.formats.ragged import with_commas_joined, with_corner
from posim_nb.readers.formats.unseparated import (
    PATH_MARK,
    as_listing,
    is_one_name_a_line,
    with_tabs,
)
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_SEPARATORS = ("\t", ";", "|", ",")  # a tie goes to the one that is rarer inside cells
_WHOLE_LINE = "\x1f"  # stands in for a separator where each line is one cell
_LARGE = 1 << 16
_MARGIN = 1 << 13  # bytes
_COMMENTS = re.compile(rb"(?:%[^\n\t,;|]*+\n)++(?=\d+\s+\d)")  # above a list of numbered links
_BROKEN_CELL = r'"(?<![^\n,;|\t]")(?:[^"\n]|"")*+\n(?:[^"]|"")*+"(?![^\n,;|\t])'


def _split(data: bytes, format: str, path_separator: str | None, notes: list[Note]) -> Grid:
    """Find the separator and cut the text into cells."""
    declared = re.match(rb'"?sep=(.)"?[,;\t]*\n', data[:200], re.IGNORECASE)
    if declared:
        separator, data = declared[1].decode("latin-1"), data[declared.end() - 1 :]
    elif format == "csv":
        separator = _separator(data[:100_000].decode(errors="ignore"), path_separator)
        if separator == _WHOLE_LINE and not path_separator and (tabs := with_tabs(data.decode())):
            separator, data = "\t", tabs.encode()
    else:
        separator = "\t" if format == "tsv" else _WHOLE_LINE
    # A comma between cells rules out the comma as a decimal mark. Nothing else settles it.
    decimal = "." if separator == "," else None
    if separator != _WHOLE_LINE:
        _check_width(data, separator)
        data = with_corner(data, separator, notes)
    if len(data) > _LARGE and (frame := _regular(data, separator)) is not None:
        return Grid(frame, decimal=decimal)
    if len(data) > _LARGE and (found := _regular_inside(data, separator)) is not None:
        return Grid(*found, decimal)
    rows = _rows(data.decode(), separator)
    if not data.endswith(b"\n"):
        _refuse_cut_row(rows)
    if separator == ",":
        rows = with_commas_joined(rows, data, notes)
    return Grid(*_padded(rows), decimal)


def _check_width(data: bytes, separator: str) -> None:
    """Refuse a table that is too wide by its first line, before any of it is parsed."""
    first = data[: data.find(b"\n")]
    if first.count(separator.encode()) >= limits.COLUMNS:
        width = sum(map(len, _lenient([first.decode(errors="ignore")], separator)))
        check_table(data.count(b"\n"), width if width > limits.COLUMNS else 1)


def _padded(rows: list[list[str]]) -> tuple[pl.DataFrame, pl.Series]:
    """The rows as columns, and how many cells each row had."""
    lengths = list(map(len, rows))
    check_table(len(rows), max(lengths))
    columns = {str(at): list(cells) for at, cells in enumerate(zip_longest(*rows))}
    return pl.DataFrame(columns, dict.fromkeys(columns, pl.String)), pl.Series(lengths)


def _separator(head: str, path_separator: str | None) -> str:
    """The separator that gives most lines one and the same number of cells."""
    lines = [line for line in head.split("\n", 500)[:500] if line.strip() and line[:2] != "# "]
    best, best_share = _WHOLE_LINE, 0.0
    for separator in _SEPARATORS:
        is_absent = separator == path_separator or separator not in head
        if is_absent or (separator == "," and _is_prose(lines)):
            continue
        widths = list(map(len, _lenient(lines, separator)))
        several = Counter(width for width in widths if width > 1)
        # Title and footer lines have no separator, but they stand outside the table.
        inside = len("".join("x" if width > 1 else " " for width in widths).strip())
        if not several or several.total() < max(0.6 * inside, min(len(widths) / 3, inside + 10)):
            continue
        share = max(several.values()) / len(widths) + several.total() / len(widths)
        if share > best_share:
            best, best_share = separator, share
    return best


def _is_prose(lines: list[str]) -> bool:
    """Whether these are paths whose commas belong to names, as in "Food, Drink > Tea"."""
    if not PATH_MARK.search("\n".join(lines)):
        return False
    roots = [PATH_MARK.split(line)[0] for line in lines if PATH_MARK.search(line)]
    if 2 * len(roots) < len(lines) or any(re.search(r",[^\s\d]|,$", line) for line in lines):
        return False
    return not all("," in line for line in lines) or lines[0] in roots


def _lenient(lines: list[str], separator: str) -> list[list[str]]:
    return _parsed(lines, separator, skipinitialspace=True)[0]


def _regular(data: bytes, separator: str) -> pl.DataFrame | None:
    """Return the cells by polars, the fast path, if all rows are alike and `_rows` would agree."""
    try:
        frame = pl.read_csv(data, has_header=False, separator=separator, infer_schema=False)
    except pl.exceptions.PolarsError:
        return None
    check_table(*frame.shape)
    if any(map(_has_long_cell, frame)) or (b'"' in data and any(map(_has_padded_quotes, frame))):
        return None
    # Polars pads a short row in silence.
    return None if frame[:, -1].has_nulls() and _lacks_separators(frame, data) else frame


def _lacks_separators(frame: pl.DataFrame, data: bytes) -> bool:
    """Whether the text is shorter than its cells, its quotes and a separator after each cell."""
    size = frame.select(pl.all().str.len_bytes().cast(pl.Int64).sum()).sum_horizontal().item()
    quotes = np.count_nonzero(np.frombuffer(data, np.uint8) == ord('"'))
    lack = size + quotes + frame.height * frame.width - len(data) - (not data.endswith(b"\n"))
    if lack and quotes:  # those that the cells still hold were counted twice
        lack -= sum(cells.str.count_matches('"', literal=True).sum() for cells in frame)
    return bool(lack)


def _regular_inside(data: bytes, separator: str) -> tuple[pl.DataFrame, pl.Series] | None:
    """Return the cells and rows' lengths, by `_regular` for all but the title and footer lines."""
    start, stop = data.find(b"\n", _MARGIN) + 1, data.rfind(b"\n", 0, -_MARGIN) + 1
    head, tail = data[:start], data[stop:]
    if not 0 < start < stop or head.count(b'"') % 2 or tail.count(b'"') % 2:
        return None
    middle = _regular(data[start:stop], separator)
    if middle is None:
        return None
    try:
        first, last = (_rows(part.decode(), separator) for part in (head, tail))
        ends = [_padded(first), _padded(last)]
        if not data.endswith(b"\n"):
            _refuse_cut_row(last)
    except InputError:
        return None  # the plain path says so, with the true row
    if max(middle.width, *(cells.width for cells, _ in ends)) * middle.height > limits.CELLS:
        return None
    middle.columns = [str(at) for at in range(middle.width)]
    (top, top_lengths), (bottom, bottom_lengths) = ends
    lengths = pl.repeat(middle.width, middle.height, dtype=pl.Int64, eager=True)
    cells = pl.concat([top, middle, bottom], how="diagonal")
    return cells, pl.concat([top_lengths, lengths, bottom_lengths])


def _has_long_cell(cells: pl.Series) -> bool:
    lengths = cells.str.len_bytes, cells.str.len_chars  # the first is far quicker to count
    return all((length().max() or 0) > csv.field_size_limit() for length in lengths)  # type: ignore[operator]


def _has_padded_quotes(cells: pl.Series) -> bool:
    """Whether a quotation mark follows a space, where polars takes it for part of the cell."""
    is_padded = cells < "!"
    return is_padded.any() and cells.filter(is_padded).str.contains('^ +"').any()


def _parsed(lines: Iterable[str], separator: str, **dialect: Any) -> tuple[list[list[str]], str]:
    """Return the rows up to the first fault, and what Python's parser says of that fault."""
    rows: list[list[str]] = []
    try:
        rows.extend(csv.reader(lines, delimiter=separator, **dialect))
    except csv.Error as error:
        return rows, str(error)
    return rows, ""


def _rows(text: str, separator: str) -> list[list[str]]:
    """Return the rows as Python's parser cuts them, with allowance for harmless stray quotes."""
    strictly = partial(_parsed, separator=separator, skipinitialspace=True, strict=True)
    rows, problem = strictly(io.StringIO(text))
    if problem:  # a space after a closing quote is padding
        padding = rf'" +(?=[{re.escape(separator)}\n]|\Z)'
        rows, problem = strictly(io.StringIO(re.sub(padding, '"', text)))
    if "expected after" in problem and separator in ("\t", _WHOLE_LINE):
        # These files often know nothing of quoting, so a name may simply begin with a quote.
        rows, problem = _parsed(text.split("\n"), separator, quoting=csv.QUOTE_NONE)
        if problem:
            raise _too_long(len(rows) + 1)
    if not problem:
        return rows
    if "expected after" in problem:
        loose = _lenient(text.split("\n"), separator)
        if len(loose) == text.count("\n") + 1:  # no quote swallowed a line end
            return loose
    if "field larger" in problem and text.count('"') % 2 == 0:
        raise _too_long(len(rows) + 1)
    raise InputError(
        f"Row {len(rows) + 1} opens a quotation mark that is not closed where its cell ends. "
        "The file is truncated, or the mark is a stray one: download it again, or mend that row."
    )


def _too_long(row: int) -> InputError:
    return InputError(
        f"Row {row} has a cell of more than {csv.field_size_limit():,} characters, "
        "which is the limit. Check that the file is a table."
    )


def _refuse_cut_row(rows: list[list[str]]) -> None:
    """Refuse a last row that stops short with no line end, as that of a broken download does."""
    last, before = rows[-1], rows[-21:-1]
    if len(before) < 2 or any(len(row) != len(before[-1]) for row in before[1:]):
        return
    is_footer = len(last) == 1 and shape(clean(last[0])) != "number"
    if 0 < len(last) < len(before[-1]) and not is_footer:
        raise InputError(
            f"The file seems truncated: it ends inside row {len(rows)}, at {quote(last[-1])}, "
            f"after {len(last)} of {len(before[-1])} cells. Download it again. "
            "If the row is whole, end it with a line break."
        )


def is_asked_for(request: Request) -> bool:
    """Whether the options speak of a table, whatever else its lines could be."""
    by_position = any(isinstance(column, int) for column in request.columns())
    return bool(request.shape or request.path_separator or request.header != "auto" or by_position)


def is_csv(source: Source) -> bool:
    """Whether the text is a table with line breaks in quoted cells.

    Such cells can hold what looks like any format, so this is asked before the others.
    """
    head = source.head[:20_000]
    if head[0] in "[{<" or not re.search(_BROKEN_CELL, head):
        return False
    for separator in _SEPARATORS:
        rows, problem = _parsed(io.StringIO(head), separator, strict=True)
        rows = list(filter(None, rows)) if not problem or "end of data" in problem else []
        if len(rows) > 1 and any("\n" in cell for row in rows for cell in row):
            width, times = Counter(map(len, rows)).most_common(1)[0]
            is_column = all(len(row) == 1 for row in rows) and separator == ","
            if times >= 0.75 * len(rows) and (width > 1 or is_column):
                return True
    return False


def _parse(format: str, source: Source, request: Request) -> Content:
    if format != "tsv" and not is_asked_for(request) and (listing := as_listing(source)):
        return listing
    if format == "csv" and not request.columns() and is_one_name_a_line(source):
        format = "paths"
    notes: list[Note] = []
    data = source.data
    if comments := _COMMENTS.match(data):
        notes.append(routine("Skipped the comments at the top, which begin with %."))
        data = b"\n" * comments[0].count(b"\n") + data[comments.end() :]
    return Content([_split(data, format, request.path_separator, notes)], notes=notes)


parse_csv, parse_tsv, parse_paths = (partial(_parse, name) for name in ("csv", "tsv", "paths"))
