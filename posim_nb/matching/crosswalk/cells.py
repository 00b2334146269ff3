"""A crosswalk's file or frame as text cells under the format's headings."""

from __future__ import annotations

import csv
import io
import re
from typing import Any

import polars as pl

from posim_nb.errors import InputError
from posim_nb.matching.crosswalk.decisions import ROW
from posim_nb.messages import Note, quote, some
from posim_nb.orders.names import TextNames
from posim_nb.readers.formats import excel, parquet
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.sources.source import load
from posim_nb.saving.tables import unguarded

COLUMNS = ("a", "b", "same", "how", "label_a", "label_b")
_SEPARATORS = ",;\t|"


def frame_cells(frame: Any) -> pl.DataFrame:
    """From polars or pandas. The rows are numbered from 0, as the frame numbers them."""
    if not isinstance(frame, pl.DataFrame):
        plain = frame.astype(object).where(frame.notna(), None)
        frame = {str(name): cells.tolist() for name, cells in plain.items()}
    else:
        frame = frame.to_dict(as_series=False)
    cells = pl.DataFrame({name: _as_text(values) for name, values in frame.items()})
    return _headed(cells, cells.columns).with_row_index(ROW)


def file_cells(source: object) -> tuple[pl.DataFrame, bool, list[Note]]:
    """The cells, numbered as a spreadsheet numbers its rows; whether it was a CSV; and notes."""
    loaded = load(source, Origin.of(source), None)
    if parquet.FORMAT.recognises(loaded):
        return frame_cells(pl.read_parquet(loaded.raw)), False, []
    if is_workbook := excel.FORMAT.recognises(loaded):
        grids = [grid.cells for grid in excel.Workbook(loaded.raw).in_use()]
    else:
        grids = [_split(loaded.text, separator) for separator in _SEPARATORS]
    warnings = [note for note in loaded.notes if note.warns]
    grids = [_trimmed(grid) for grid in grids if grid.width]
    grids = [grid for grid in grids if grid.height] or [pl.DataFrame({ROW: [1], "a": "", "b": ""})]
    grid = max(grids, key=lambda grid: (_has_headings(grid.row(0)[1:]), grid.width == 3))
    first = [cell or "" for cell in grid.row(0)[1:]]
    cells = _headed(grid.drop(ROW), first).with_columns(grid[ROW])
    # Two columns may have any headings or none, so their first row is kept for the items to judge.
    return cells[int(_has_headings(first)) :], not is_workbook, warnings


def _as_text(values: list[Any]) -> pl.Series:
    text = TextNames.of("" if value is None else str(value) for value in values).column
    return text.replace("", None)


def _split(text: str, separator: str) -> pl.DataFrame:
    text = re.sub(r'\A"?sep=."?[,;\t]*(?=\n)', "", text)
    try:
        rows = list(csv.reader(io.StringIO(text), delimiter=separator))
    except csv.Error as error:
        raise InputError(f"It cannot be split into cells ({error}). Check its quotes.") from None
    width = max(map(len, rows), default=0)
    padded = [row + [""] * (width - len(row)) for row in rows]
    grid = pl.DataFrame(padded, schema={str(at): pl.String for at in range(width)}, orient="row")
    return grid.select(unguarded(pl.all()))


def _trimmed(grid: pl.DataFrame) -> pl.DataFrame:
    """With row numbers, and without the empty rows and columns that spreadsheets leave."""
    grid = grid.select(pl.all().replace("", None))
    used = [cells.name for cells in grid if cells.count()]
    filled = pl.any_horizontal(False, pl.col(used).is_not_null())
    return grid.with_row_index(ROW, offset=1).filter(filled).select(ROW, *used)


def _has_headings(cells: Any) -> bool:
    return {"a", "b"} <= {_heading(cell or "") for cell in cells}


def _heading(cell: str) -> str:
    """LibreOffice, told the wrong encoding, saves the byte-order mark inside the first cell."""
    return cell.removeprefix("ï»¿").strip('\ufeff" \t').lower()


def _headed(cells: pl.DataFrame, headings: list[str]) -> pl.DataFrame:
    if _has_headings(headings):
        known = list(map(_heading, headings))
        headings = [x if x in COLUMNS else y for x, y in zip(known, headings, strict=True)]
        headings = [name or f"column {at}" for at, name in enumerate(headings, 1)]
        if twice := [name for name in headings if headings.count(name) > 1]:
            raise InputError(f"Two columns are headed {quote(twice[0])}. Rename one of them.")
    elif len(headings) == 2:
        headings = ["a", "b"]
    else:
        raise InputError(
            'A crosswalk has the columns "a" and "b", or else just two columns: a name in a, and '
            f"the name in b. This one has {some(headings, 6) or 'none'}."
        )
    cells = cells.rename(dict(zip(cells.columns, headings, strict=True)))
    if "same" in headings:
        return cells
    if cells.width > 2 and (marked := [name for name in headings if _holds_verdicts(cells[name])]):
        raise InputError(
            f'The column {quote(marked[0])} says yes and no. Head it "same", so that it decides.'
        )
    return cells.with_columns(same=pl.lit("yes"))


def _holds_verdicts(cells: pl.Series) -> bool:
    words = cells.drop_nulls().str.strip_chars().str.to_lowercase()
    is_name = cells.name in ("a", "b", "label_a", "label_b")
    return not is_name and "no" in words and words.is_in(["yes", "no"]).sum() >= len(words) - 1
