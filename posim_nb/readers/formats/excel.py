"""The sheets of an Excel or OpenDocument workbook, as grids."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from typing import Any

import fastexcel
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, quote
from posim_nb.readers import limits
from posim_nb.readers.content.cells import clean
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.sheets import find_sheet
from posim_nb.readers.formats.workbooks import xlsx
from posim_nb.readers.formats.workbooks.binary import Xls, Xlsb
from posim_nb.readers.formats.workbooks.cells import as_shown, sheet_grid
from posim_nb.readers.formats.workbooks.layout import Layouts
from posim_nb.readers.formats.workbooks.ods import Ods
from posim_nb.readers.request import Request
from posim_nb.readers.sources.archives import refusing_damage
from posim_nb.readers.sources.source import Source

_DAMAGED = (
    "The workbook is truncated, damaged or locked with a password, or the file is another kind of "
    "binary document. Download it again, or save it as .xlsx with no password."
)
_ERRORS = fastexcel.FastExcelError, SyntaxError  # the last is lxml's


class Workbook:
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
            grid = sheet_grid(name, sheet.to_polars(), load, self._headings)
            left = sheet.selected_columns[0].absolute_index
            grid = as_shown(grid, partial(self._layouts.of, name), left, self._headings)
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
