"""The layout of Excel's two binary workbooks, .xls and .xlsb."""

from __future__ import annotations

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import Any

import polars as pl

from posim_nb.messages import caution
from posim_nb.readers.content.grid import Span
from posim_nb.readers.formats.rich_text import LINE_BREAK, Place, joined
from posim_nb.readers.formats.workbooks.layout import (
    MARKS,
    Layouts,
    SheetLayout,
    check_extent,
    is_percent,
)

_ESCAPEMENTS = {1: Place.RAISED, 2: Place.LOWERED}
_CENTRED, _RIGHT = 2, 3
_LARGE = 1_000_000  # bytes
# Each record begins with its type and its size.
_INDENTED_STYLE = rb"\xe0\x00\x14\x00.{8}[^\x00\x10\x20\x30\x40\x50\x80\x90]"
_SHIFTED_FONT = rb"\x31\x00[\x10-\x50]\x00.{6}(?:\x90\x01|\xbc\x02)[\x01\x02]\x00"
_MERGES = rb"\xe5\x00(?=(....))"


class Xls(Layouts):
    """The layouts of an .xls workbook.

    xlrd knows the layout, but takes ten times as long, so a large plain file is spared it.
    """

    def __init__(self, data: bytes) -> None:
        self._data = data

    @cached_property
    def _book(self) -> Any:
        import xlrd

        return xlrd.open_workbook(
            file_contents=self._data,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
            logfile=io.StringIO(),
        )

    def of(self, sheet: str, *, percents: bool) -> SheetLayout:
        if len(self._data) > _LARGE and not percents and _is_plain(self._data):
            return SheetLayout()
        try:
            return self._layout(sheet, percents)
        except Exception:  # xlrd is the stricter parser, and has no one class for its complaints
            said = "The workbook's formats cannot be read, so a merged cell counts only once."
            return SheetLayout(notes=[caution(f"{said} If it has any, save it as .xlsx.")])

    def _layout(self, sheet: str, percents: bool) -> SheetLayout:
        book = self._book
        if sheet not in book.sheet_names():  # a chart
            return SheetLayout()
        looks = [self._look(style, percents) for style in book.xf_list]
        has_shifts = any(font.escapement for font in book.font_list)
        found = book.sheet_by_name(sheet)
        marks = [*self._texts(found)] if has_shifts else []
        if any(map(any, looks)):
            cells = ((r, c) for r in range(found.nrows) for c in range(found.row_len(r)))
            styled = ((r, c, *looks[found.cell_xf_index(r, c)], None) for r, c in cells)
            marks += [mark for mark in styled if any(mark[2:])]
        merged = [Span(top, left, end - 1, past - 1) for top, end, left, past in found.merged_cells]
        return SheetLayout(merged, pl.DataFrame(marks, MARKS, orient="row"))

    def _look(self, style: Any, percents: bool) -> tuple[int, bool]:
        """A style's indent, and whether it shows a percentage."""
        if style.is_style:  # a named style, from which those of cells are derived
            return 0, False
        code = getattr(self._book.format_map.get(style.format_key), "format_str", None) or ""
        is_left = style.alignment.hor_align not in (_CENTRED, _RIGHT)
        return style.alignment.indent_level * is_left, percents and is_percent(code)

    def _texts(self, sheet: Any) -> Iterator[tuple[Any, ...]]:
        for (row, column), fonts in sheet.rich_text_runlist_map.items():
            text = sheet.cell_value(row, column).replace("\n", LINE_BREAK)
            own = self._book.xf_list[sheet.cell_xf_index(row, column)].font_index
            runs = [
                (text[start:end], _ESCAPEMENTS.get(self._book.font_list[font].escapement))
                for (start, font), (end, _) in pairwise([(0, own), *fonts, (len(text), own)])
            ]
            if any(place for _, place in runs):
                yield row, column, 0, False, joined((t, place or Place.PLAIN) for t, place in runs)


def _is_plain(data: bytes) -> bool:
    """Whether no bytes could be the record of an indent, a shifted font or merged cells."""
    if any(re.search(record, data, re.DOTALL) for record in (_INDENTED_STYLE, _SHIFTED_FONT)):
        return False
    heads = (struct.unpack("<HH", head) for head in re.findall(_MERGES, data, re.DOTALL))
    return not any(count and size == 2 + 8 * count for size, count in heads)


class Xlsb(Layouts):
    """The layouts of an .xlsb workbook: only the extent and the merged cells."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive

    def is_chart(self, sheet: str) -> bool:
        return "/chartsheets/" in self._path(sheet)

    def check_size(self, sheet: str) -> None:
        for extent in re.findall(rb"\x94\x01\x10(.{16})", self._sheet(sheet)[:200], re.DOTALL):
            _, bottom, _, right = struct.unpack("<4I", extent)
            check_extent(bottom + 1, right + 1)

    def of(self, sheet: str, *, percents: bool) -> SheetLayout:
        lists = rb"\xb1\x01\x04....((?:\xb0\x01\x10.{16})+)\xb2\x01\x00"
        records = b"".join(re.findall(lists, self._sheet(sheet), re.DOTALL))
        ranges = struct.iter_unpack("<3x4I", records)
        return SheetLayout([Span(top, left, bottom, right) for top, bottom, left, right in ranges])

    def _sheet(self, name: str) -> bytes:
        path = self._path(name)
        return self._archive.read(path) if path in self._archive.namelist() else b""

    def _path(self, name: str) -> str:
        """A sheet's file. In the list of sheets, the id of the link to it precedes its name."""
        with suppress(KeyError):
            book = self._archive.read("xl/workbook.bin")
            links = self._archive.read("xl/_rels/workbook.bin.rels").decode(errors="replace")
            for link in re.findall(r"<Relationship\s[^>]*", links):
                each = dict(re.findall(r'(\w+)="([^"]*)"', link))
                if _counted(each["Id"]) + _counted(name) in book:
                    return "xl/" + each["Target"].removeprefix("/xl/")
        return ""


def _counted(text: str) -> bytes:
    encoded = text.encode("utf-16-le")
    return struct.pack("<I", len(encoded) // 2) + encoded
