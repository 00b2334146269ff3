"""The sheets of an Excel or OpenDocument workbook, as grids."""

from __future__ import annotations

from typing import Any

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.common.sheets import find_sheet
from posim_nb.readers.formats.format import Format
from posim_nb.readers.formats.workbooks import package
from posim_nb.readers.formats.workbooks.cells import sheet_grid
from posim_nb.readers.request import Request
from posim_nb.readers.sources.archives import DAMAGE
from posim_nb.readers.sources.source import Source


class Workbook:
    def __init__(self, data: bytes) -> None:
        import fastexcel

        self._data = data
        self.charts: set[str] = set()
        try:
            if data.startswith(b"PK"):
                package.refuse_vast_sheets(data)
                self.charts = package.chart_sheets(data)
            self._reader = fastexcel.read_excel(data)
        except InputError:
            raise
        except (fastexcel.FastExcelError, *DAMAGE):
            raise _damaged() from None
        self.names: list[str] = self._reader.sheet_names

    def in_use(self) -> list[Grid]:
        """The sheets that are visible and hold something."""
        grids = [self.grid(name, hidden=False) for name in self.names if name not in self.charts]
        return [grid for grid in grids if grid.cells.height]

    def grid(self, name: str, *, hidden: bool = True) -> Grid:
        import fastexcel

        if name in self.charts:
            raise InputError(Option("sheet", name), " is a chart. Pass the sheet with its data.")
        try:
            sheet = self._sheet(name, "string")
            if not sheet.width or (sheet.visible != "visible" and not hidden):
                return Grid(pl.DataFrame(), sheet=name)
            return sheet_grid(
                name, sheet.to_polars(), lambda as_: self._sheet(name, as_).to_polars()
            )
        except (fastexcel.FastExcelError, *DAMAGE):
            raise _damaged() from None

    def _sheet(self, name: str, dtype: Any) -> Any:
        import fastexcel

        # skip_rows=0 keeps the empty rows at the top, so that row numbers are Excel's own.
        options: dict[str, Any] = {"header_row": None, "skip_rows": 0, "dtypes": dtype}
        try:
            return self._reader.load_sheet(name, **options)
        except fastexcel.CalamineError as error:
            if "cell error" not in str(error):
                raise
        self._reader = fastexcel.read_excel(package.with_old_errors(self._data))
        return self._reader.load_sheet(name, **options)


def _damaged() -> InputError:
    return InputError(
        "The workbook is truncated, damaged or locked with a password, or the file is another "
        "kind of binary document. Download it again, or save it as .xlsx with no password."
    )


def _parse(source: Source, request: Request) -> Content:
    book = Workbook(source.raw)
    grids = (
        book.in_use()
        if request.sheet is None
        else [book.grid(find_sheet(book.names, request.sheet))]
    )
    if not grids:
        raise InputError("The workbook is empty: no visible sheet holds anything. Check the file.")
    return Content(grids, has_sheets=len(book.names) - len(book.charts) > 1)


FORMAT = Format(
    "excel",
    lambda source: source.raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")),
    _parse,
    extensions=("xlsx", "xlsm", "xlsb", "xls", "ods"),
    options=("sheet",),
    is_binary=True,
)
