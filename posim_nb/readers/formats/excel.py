"""The sheets of an Excel or OpenDocument workbook, as grids."""

from __future__ import annotations

import io
import re
import zipfile

import polars as pl

from posim_nb.errors import InputError
from posim_nb.readers import limits
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.common.sheets import find_sheet
from posim_nb.readers.formats.format import Format
from posim_nb.readers.request import Request
from posim_nb.readers.sources.archives import DAMAGE
from posim_nb.readers.sources.source import Source

_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')


class Workbook:
    def __init__(self, data: bytes) -> None:
        import fastexcel

        try:
            if data.startswith(b"PK"):
                _refuse_vast_sheets(data)
            self._reader = fastexcel.read_excel(data)
        except InputError:
            raise
        except (fastexcel.FastExcelError, *DAMAGE):
            raise _damaged() from None
        self.names: list[str] = self._reader.sheet_names

    def in_use(self) -> list[Grid]:
        """The sheets that are visible and hold something."""
        grids = [self.grid(name, hidden=False) for name in self.names]
        return [grid for grid in grids if grid.cells.height]

    def grid(self, name: str, *, hidden: bool = True) -> Grid:
        import fastexcel

        try:
            # skip_rows=0 keeps the empty rows at the top, so that row numbers are Excel's own.
            sheet = self._reader.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
            if not sheet.width or (sheet.visible != "visible" and not hidden):
                return Grid(pl.DataFrame(), sheet=name)
            texts = sheet.to_polars()
            numbers = self._reader.load_sheet(name, header_row=None, skip_rows=0, dtypes="float")
            columns = list(map(_exact, texts, numbers.to_polars()))
        except fastexcel.FastExcelError:
            raise _damaged() from None
        return Grid(pl.DataFrame(columns), decimal=".", sheet=name)


def _exact(texts: pl.Series, numbers: pl.Series) -> pl.Series:
    """The parser rounds to nine decimals when it makes text, which would tie small p-values."""
    rounded = (texts.cast(pl.Float64, strict=False) != numbers).arg_true()
    if rounded.is_empty():
        return texts
    return texts.scatter(rounded, [f"{value:.15g}" for value in numbers.gather(rounded)])


def _refuse_vast_sheets(data: bytes) -> None:
    """The parser allocates the whole rectangle, so one far-off cell could exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in archive.namelist():
            if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", member):
                continue
            width = height = 0
            with archive.open(member) as file:
                while chunk := file.read(1 << 22) + file.readline(1 << 10):
                    if cells := _CELL.findall(chunk):
                        letters = max({found[0] for found in cells}, key=lambda s: (len(s), s))
                        number = sum((c - 64) * 26**at for at, c in enumerate(letters[::-1]))
                        width, height = max(width, number), max(height, int(cells[-1][1]))
            if width * height > limits.CELLS:
                raise InputError(
                    f"A sheet spans {height:,} rows and {width:,} columns, and the limit is "
                    f"{limits.CELLS:,} cells. Delete any stray cells far from the table."
                )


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
    return Content(grids, has_sheets=len(book.names) > 1)


FORMAT = Format(
    "excel",
    lambda source: source.raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")),
    _parse,
    extensions=("xlsx", "xlsm", "xlsb", "xls", "ods"),
    options=("sheet",),
    is_binary=True,
)
