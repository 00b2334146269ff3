"""A crosswalk's file or frame as text cells under the format's headings."""

from __future__ import annotations

import csv
import io
import re
from itertools import compress
from typing import Any, NamedTuple

import polars as pl

from posim_nb.errors import InputError
from posim_nb.matching.crosswalk.decisions import ROW
from posim_nb.messages import Note, loss, quote, some
from posim_nb.orders.names import TextNames
from posim_nb.readers.formats.known import BY_WORD
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.sources.source import Source, load
from posim_nb.saving.tables import unguarded

COLUMNS = ("a", "b", "same", "how", "label_a", "label_b")
POSSIBLE, CERTAIN = 1, 2
_SEPARATORS = ",;\t|"
_TITLE_ROWS = 30  # among which the headings are sought


class FileLayout(NamedTuple):
    """Where a crosswalk lies in its file."""

    source: Source
    sheet: str | None
    """None for a CSV."""
    separator: str
    first_row: int
    """That of the headings, or of the first pair where there are none. Rows count from 1."""
    first_column: int
    """The grid's first column with a cell in that row."""
    columns: dict[str, int]
    """The grid's column under each heading."""
    has_headings: bool
    """Whether they are the format's. Two columns may have any others, or none."""


class _SheetCells(NamedTuple):
    """The cells of a sheet or a CSV file that may hold the crosswalk."""

    cells: pl.DataFrame
    """With ROW first, and the other columns named by their places."""
    sheet: str | None
    separator: str
    start: int
    """How many of its rows are a title."""

    @property
    def first(self) -> list[str]:
        return [cell or "" for cell in self.cells.row(self.start)[1:]]

    @property
    def merit(self) -> tuple[bool, ...]:
        """Return a sort key that puts the grid likeliest to be the crosswalk last."""
        headed = _has_headings(self.first)
        return headed, headed and not self.start, _has_same(self.first), len(self.first) == 2


def frame_cells(frame: Any) -> pl.DataFrame:
    """Return the cells of a polars or pandas frame, with its rows numbered from 0."""
    if not isinstance(frame, pl.DataFrame):
        plain = frame.astype(object).where(frame.notna(), None)
        frame = {str(name): cells.tolist() for name, cells in plain.items()}
    else:
        frame = frame.to_dict(as_series=False)
    cells = pl.DataFrame({name: _as_text(values) for name, values in frame.items()})
    return _headed(cells, _names(cells.columns)).with_row_index(ROW)


def file_cells(file: object) -> tuple[pl.DataFrame, FileLayout | None, list[Note]]:
    """The cells, numbered as a spreadsheet numbers its rows; where they lie; and notes."""
    source = load(file, Origin.of(file), None)
    if BY_WORD["parquet"].recognises(source):
        return frame_cells(pl.read_parquet(source.raw)), None, []
    empty = _SheetCells(pl.DataFrame({ROW: [1], "0": "", "1": ""}), None, ",", 0)
    grids = _grids(source, whole=True) or [empty]
    grid = max(grids, key=lambda grid: grid.merit)
    names, has_headings = _names(grid.first), _has_headings(grid.first)
    body = grid.cells[grid.start :]
    cells = _headed(body.drop(ROW), names).with_columns(body[ROW])
    places = list(map(int, body.columns[1:]))
    layout = FileLayout(
        source,
        grid.sheet,
        grid.separator,
        first_row=body[0, ROW],
        first_column=next(compress(places, grid.first), 0),
        columns=dict(zip(names, places, strict=True)),
        has_headings=has_headings,
    )
    notes = [note for note in source.notes if note.warns]
    if unread := [x.sheet for x in grids if x.sheet != grid.sheet and _has_headings(x.first)]:
        said = f"Read the sheet {quote(grid.sheet)}, and not {some(unread)}."
        notes.append(loss(f"{said} Only the first crosswalk of a workbook applies."))
    if has_headings:
        return cells[1:], layout, notes
    # A first row with other words may be a pair, so it is kept for the items to judge.
    same = pl.when(pl.col(ROW) == layout.first_row).then(pl.lit("yes")).otherwise("same")
    return cells.with_columns(same=same), layout, notes


def is_crosswalk(file: object) -> bool:
    """Whether a file has the columns of a saved crosswalk: "a", "b" and "same"."""
    return likeness(file) == CERTAIN


def likeness(file: object) -> int:
    """Return CERTAIN for a saved crosswalk, POSSIBLE for two columns of names, or else 0."""
    try:
        grids = _grids(load(file, Origin.of(file), None), whole=False)
    except InputError:
        return 0
    if any(_has_same(grid.first) for grid in grids):
        return CERTAIN

    def are_names(cells: pl.Series) -> bool:
        numbers = cells.cast(pl.Float64, strict=False).count()
        return cells.drop_nulls().is_unique().all() and 2 * numbers <= len(cells)

    return POSSIBLE * any(
        len(x.first) == 2 and all(map(are_names, x.cells.drop(ROW))) for x in grids
    )


def _grids(source: Source, *, whole: bool) -> list[_SheetCells]:
    """Each sheet that holds something, or the text as each separator splits it."""
    found: list[tuple[pl.DataFrame, str | None, str]]
    if BY_WORD["excel"].recognises(source):
        from posim_nb.readers.formats.excel import Workbook

        found = [(grid.cells, grid.sheet, "") for grid in Workbook(source.raw).in_use()]
    else:
        text = source.text if whole else source.head
        found = [(_split(text, separator), None, separator) for separator in _SEPARATORS]
    found = [(_trimmed(cells), sheet, mark) for cells, sheet, mark in found if cells.width]
    return [_SheetCells(*each, _title_rows(each[0])) for each in found if each[0].height]


def _title_rows(cells: pl.DataFrame) -> int:
    """How many rows stand above the headings. Below the first row, "a" and "b" may be a pair."""
    rows = [[cell or "" for cell in row[1:]] for row in cells.head(_TITLE_ROWS).rows()]
    first_wide = next((at for at, row in enumerate(rows) if sum(map(bool, row)) > 1), 0)
    if _has_headings(rows[first_wide]):
        return first_wide
    return next((at for at, row in enumerate(rows) if _has_same(row)), first_wide)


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
    """Return the cells with row numbers, and without empty rows and columns."""
    grid = grid.select(pl.all().replace("", None))
    grid.columns = list(map(str, range(grid.width)))
    used = [cells.name for cells in grid if cells.count()]
    filled = pl.any_horizontal(False, pl.col(used).is_not_null())
    return grid.with_row_index(ROW, offset=1).filter(filled).select(ROW, *used)


def _has_headings(cells: list[str]) -> bool:
    return {"a", "b"} <= set(map(_heading, cells))


def _has_same(cells: list[str]) -> bool:
    """Whether "same" stands among the format's headings, or after two of a person's own."""
    return "same" in map(_heading, cells if _has_headings(cells) else cells[2:3])


def _heading(cell: str) -> str:
    """Return a heading without a misread byte-order mark.

    LibreOffice, told the wrong encoding, saves the byte-order mark inside the first cell.
    """
    return cell.removeprefix("ï»¿").strip('\ufeff" \t').lower()


def _names(headings: list[str]) -> list[str]:
    """A distinct name for each column: the format's where it is one of its columns."""
    if not _has_headings(headings):
        if len(headings) != 2 and not _has_same(headings):
            raise InputError(
                'A crosswalk has the columns "a" and "b", or else just two columns: a name in a, '
                f"and the name in b. This one has {some(headings, 6) or 'none'}."
            )
        headings = ["a", "b", *headings[2:]]
    names: list[str] = []
    for at, heading in enumerate(headings, 1):
        name = _heading(heading) if _heading(heading) in COLUMNS else heading or f"column {at}"
        if name in names and name in COLUMNS:
            raise InputError(f"Two columns are headed {quote(name)}. Rename one of them.")
        while name in names:
            name += "′"
        names.append(name)
    return names


def _headed(cells: pl.DataFrame, headings: list[str]) -> pl.DataFrame:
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
