"""The sheets of an Excel or OpenDocument workbook, as grids of what a spreadsheet shows."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from typing import Any

import fastexcel
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, quote
from posim_nb.readers import limits
from posim_nb.readers.content.cells import clean, replaced, shape
from posim_nb.readers.content.grid import Grid, Span
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.rich_text import one_line
from posim_nb.readers.formats.sheets import find_sheet
from posim_nb.readers.formats.workbooks import xlsx
from posim_nb.readers.formats.workbooks.binary import Xls, Xlsb
from posim_nb.readers.formats.workbooks.layout import Layouts, SheetLayout
from posim_nb.readers.formats.workbooks.ods import Ods
from posim_nb.readers.request import Request
from posim_nb.readers.sources.archives import refusing_damage
from posim_nb.readers.sources.source import Source

_DAMAGED = (
    "The workbook is truncated, damaged or locked with a password, or the file is another kind of "
    "binary document. Download it again, or save it as .xlsx with no password."
)
_ERRORS = fastexcel.FastExcelError, SyntaxError  # the last is lxml's
_TWO_WAYS = r"^-?\d{1,3}\.\d{3}$"
# A duration is stored as a date in the first weeks of the workbook's calendar.
_EARLY_DATE = r"^(?:1899-12-3|190[04]-0[12]-\d)\d \d\d:|^PT\d"
_DATE = r"^[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[ T][0-9]{2}:[0-9]{2}:[0-9.]+)?$"
# Text that is meant on the scale of the numbers beside it: 7%, <1, 10-20.
_AMOUNT = r"^[^\pL\d]*[0-9][^\pL]*%|^\s*[<>≤≥~]=?\s*[.,]?[0-9]|^[0-9.,]{1,3}\s*[-–]\s*[0-9.,]+$"
_SPACES_A_STEP = 3  # Excel's indent is as wide as three spaces


class Workbook:
    """An open Excel or OpenDocument file, which gives each sheet as a `Grid`."""

    def __init__(self, data: bytes, headings: Collection[str] = ()) -> None:
        """Open a workbook. `headings` are those that the caller named, perhaps as stored."""
        self._data, self._headings = data, set(map(clean, headings))
        with refusing_damage(_DAMAGED, *_ERRORS):
            self._layouts, self._reader = _opened(data)
            self.names: list[str] = self._reader.sheet_names
            self.charts = set(filter(self._layouts.is_chart, self.names))

    def in_use(self) -> list[Grid]:
        """The sheets that are visible and hold something."""
        grids = [self.grid(name, hidden=False) for name in self.names if name not in self.charts]
        return [grid for grid in grids if grid.cells.height]

    def grid(self, name: str, *, hidden: bool = True) -> Grid:
        if name in self.charts:
            raise InputError(Option("sheet", name), " is a chart. Pass the sheet with its data.")
        with refusing_damage(_DAMAGED, *_ERRORS):
            self._layouts.check_size(name)
            sheet = self._sheet(name, "string")
            if not sheet.width or (sheet.visible != "visible" and not hidden):
                return Grid(pl.DataFrame(), sheet=name)
            load = cache(lambda dtype: self._sheet(name, dtype).to_polars())
            grid = _sheet_grid(name, sheet.to_polars(), load, self._headings)
            left = sheet.selected_columns[0].absolute_index
            grid = _as_shown(grid, partial(self._layouts.of, name), left, self._headings)
        covered = sum((end + 1 - top) * (right + 1 - left) for top, left, end, right in grid.merged)
        if covered > (most := limits.most_growth(len(self._data))):
            raise InputError(
                f"The merged cells of {quote(name)} cover {covered:,} cells, and the limit for a "
                f"file of this size is {most:,}. Unmerge them, or delete any far from the table."
            )
        return grid

    def _sheet(self, name: str, dtype: Any) -> Any:
        # skip_rows=0 keeps the empty rows at the top, so that row numbers are Excel's own.
        options: dict[str, Any] = {"header_row": None, "skip_rows": 0, "dtypes": dtype}
        try:
            return self._reader.load_sheet(name, **options)
        except fastexcel.CalamineError as error:
            if "cell error" not in str(error):
                raise
        self._reader = fastexcel.read_excel(xlsx.with_old_errors(self._data))
        return self._reader.load_sheet(name, **options)


def _opened(data: bytes) -> tuple[Layouts, Any]:
    """Return a workbook's layouts, and the parser of its values."""
    if not data.startswith(b"PK"):
        return Xls(data), fastexcel.read_excel(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        # Both read the whole file, so they do it at once. The parser has its own limit on cells.
        with ThreadPoolExecutor(1) as pool:
            reader = pool.submit(fastexcel.read_excel, data)
            return Ods(archive), reader.result()
    kind = Xlsb if "xl/workbook.bin" in archive.namelist() else xlsx.Xlsx
    return kind(archive), fastexcel.read_excel(data)


def parse_excel(source: Source, request: Request) -> Content:
    book = Workbook(source.raw, request.headings())
    sheet = request.sheet
    grids = book.in_use() if sheet is None else [book.grid(find_sheet(book.names, sheet))]
    if not grids:
        raise InputError("The workbook is empty: no visible sheet holds anything. Check the file.")
    return Content(grids, has_sheets=len(book.names) - len(book.charts) > 1)


def _sheet_grid(
    name: str, texts: pl.DataFrame, load: Callable[[str], pl.DataFrame], kept: Collection[str]
) -> Grid:
    """The grid of a sheet's texts. Those in `kept` stay as the parser writes them.

    `load` gives the same cells as another type, with null for those that have no such value.
    """
    columns, typed = [], {}
    for at, cells in enumerate(texts):
        written = cells.cast(pl.Float64, strict=False)
        is_duration, is_date = cells.str.contains(_EARLY_DATE), cells.str.contains(_DATE)
        if is_date.any():
            shown = cells.str.replace("T", " ").str.strip_suffix(" 00:00:00")
            cells = _only(shown, is_date & ~cells.is_in(list(kept))).fill_null(cells)
            cells = cells.alias(written.name)
        if is_duration.any() and 2 * is_duration.sum() >= is_date.sum():
            durations = _only(load("duration").to_series(at), is_duration)
            cells, typed[at] = _clock(durations).fill_null(cells).alias(cells.name), durations
        elif is_date.any() and _are_meant(cells, is_date):
            whole = _only(cells, is_date).str.replace(r"^.{10}$", "${0} 00:00:00")
            typed[at] = whole.str.to_datetime("%Y-%m-%d %H:%M:%S%.f", time_unit="us", strict=False)
        elif (is_number := written.is_finite()).any():
            numbers = load("float").to_series(at)
            # Text such as "1.234" converts to a float too, but only a stored number to a date.
            if (is_doubtful := cells.str.contains(_TWO_WAYS)).any():
                is_number &= ~is_doubtful | load("datetime").to_series(at).is_not_null()
            cells, typed[at] = _exact(cells, written, numbers), _only(numbers, is_number)
        columns.append(cells)
    typed = {at: values for at, values in typed.items() if values.count()}
    return Grid(pl.DataFrame(columns), decimal=".", sheet=name, typed=typed)


def _are_meant(cells: pl.Series, is_date: pl.Series) -> bool:
    """Whether a column is one of dates. Among numbers or bands, a date was typed as 1-5."""
    others = cells.filter(~is_date & cells.str.contains("[0-9]"))
    is_year = others.str.contains(r"^[12][0-9]{3}$")
    return is_date.sum() > len(others) and not any(
        shape(clean(cell)) == "number" for cell in others.filter(~is_year).unique()
    )


def _only(values: pl.Series, is_kept: pl.Series) -> pl.Series:
    return pl.select(pl.when(is_kept).then(values)).to_series()


def _exact(texts: pl.Series, written: pl.Series, numbers: pl.Series) -> pl.Series:
    """Return the texts with the numbers' full digits.

    The parser rounds to nine decimals when it makes text, which would tie small p-values.
    """
    rounded = (written != numbers).arg_true()
    return replaced(texts, rounded, _in_full(numbers.gather(rounded))) if len(rounded) else texts


def _in_full(numbers: pl.Series) -> pl.Series:
    """Numbers as text, with the fifteen digits that a spreadsheet keeps.

    >>> _in_full(pl.Series([0.07 * 100, 1 / 3])).to_list()
    ['7', '0.333333333333333']
    """
    return numbers.round_sig_figs(15).cast(pl.String).str.strip_suffix(".0")


def _clock(durations: pl.Series) -> pl.Series:
    """Return durations as a spreadsheet shows them, such as 26:03:01.25."""
    total = pl.lit(durations).dt.total_milliseconds()
    parts = (total // 60_000 % 60, 2), (total // 1000 % 60, 2), (total % 1000, 3)
    padded = (part.cast(pl.String).str.zfill(width) for part, width in parts)
    clock = pl.format("{}:{}:{}.{}", total // 3_600_000, *padded)
    return pl.select(clock.str.replace(r"\.?0*$", "")).to_series()


def _as_shown(
    grid: Grid, layout: Callable[..., SheetLayout], left: int, kept: Collection[str]
) -> Grid:
    """Return the grid with the sheet's layout applied.

    `left` is the sheet's column with which the grid begins. Texts in `kept` stay as stored.
    """
    columns, (height, width) = grid.cells.get_columns(), grid.cells.shape
    numeric = [at for at, values in grid.typed.items() if values.dtype == pl.Float64]
    beside = {at: columns[at].filter(grid.typed[at].is_null()) for at in numeric}
    mixed = [at for at, texts in beside.items() if texts.str.contains(_AMOUNT).any()]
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
        texts = texts.filter(pl.Series([clean(t or "") not in kept for t in stored]).cast(bool))
        if len(texts):
            cells = replaced(cells, texts["row"], texts["text"])
            if (typed := grid.typed.get(at)) is not None:  # the parser takes 50¹ for 501
                grid.typed[at] = replaced(typed, texts["row"], typed.clear(len(texts)))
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


def _as_percentages(grid: Grid, column: int, rows: pl.Series) -> pl.Series:
    """The column's cells with 0.5 as 50%, so that it lies above the text "<1%"."""
    cells, numbers = grid.cells.to_series(column), grid.typed[column]
    rows = rows.filter(numbers.gather(rows).is_not_null())
    if rows.is_empty():
        return cells
    scaled = _in_full(100 * numbers)  # 0.07 × 100 is not quite 7, and must tie with "7%"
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
