"""One sheet of a workbook in which some cells are written, while everything else stays.

A library that loads a workbook and writes it anew drops whatever it does not model: the stored
results of formulas, shapes, threaded comments, much of a chart. So lxml changes the XML of the
one sheet, and every other part of the package is copied byte for byte.
"""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Mapping
from typing import Any

from lxml import etree
from xlsxwriter.utility import xl_cell_to_rowcol, xl_rowcol_to_cell

from posim_nb.errors import InputError

_PARSER = etree.XMLParser(resolve_entities=False, huge_tree=True)
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_NAMES_CELLS = re.compile(rb"<(?:\w+:)?(?:f|definedName|worksheetSource|hyperlink)[ >]")


class UneditableError(InputError):
    """The error for an edit that would harm a file. Its text follows the name: "is signed"."""


class Worksheet:
    """One sheet of a workbook, edited in its XML. Rows count from 1 and columns from 0."""

    def __init__(self, raw: bytes, name: str) -> None:
        try:
            self._package = zipfile.ZipFile(io.BytesIO(raw))
            book = next(part for part in self._related("").values() if "workbook" in part)
            entry = next(x for x in self._xml(book).iter("{*}sheet") if x.get("name") == name)
            link = next(value for key, value in entry.items() if key.endswith("}id"))
            self._part = self._related(book)[link]
            self._root = self._xml(self._part)
            self._data = next(self._root.iter("{*}sheetData"))
        except (zipfile.BadZipFile, KeyError, StopIteration, etree.XMLSyntaxError):
            raise UneditableError("is another kind of workbook than .xlsx") from None
        if any(part.startswith("_xmlsignatures/") for part in self._package.namelist()):
            raise UneditableError("is signed, and a change would break the signature")
        self._index()

    @property
    def extent(self) -> tuple[int, int]:
        """How many rows there are down to the last value or formula, and how many columns."""
        used = [place for place, cell in self._cells.items() if len(cell)]
        return max((r for r, _ in used), default=0), max((c + 1 for _, c in used), default=0)

    def first_column(self, row: int) -> int:
        """Return the column of the first value in a row."""
        cells = ((c, cell) for (r, c), cell in self._cells.items() if r == row)
        return min((c for c, x in cells if any(v.text for v in x.iter("{*}v", "{*}t"))), default=0)

    def insert_row(self, row: int) -> None:
        """Move the rows down from this one, if nothing in the workbook refers to a cell."""
        parts = (self._package.read(x) for x in self._package.namelist() if x.endswith(".xml"))
        ranges = self._root.xpath("*[local-name() != 'dimension']/descendant-or-self::*[@ref]")
        rules = self._root.xpath(".//*[@sqref][local-name() != 'selection']")
        if ranges or rules or self._related(self._part) or any(map(_NAMES_CELLS.search, parts)):
            raise UneditableError(
                'has no row of headings, and adding one would move its cells. Head the columns "a" '
                'and "b"'
            )
        for (r, c), cell in self._cells.items():
            cell.set("r", xl_rowcol_to_cell(r - 1 + (r >= row), c))
        for r, element in self._rows.items():
            element.set("r", str(r + (r >= row)))
        self._index()

    def write(self, cells: Mapping[tuple[int, int], str]) -> None:
        """Set the cell at each (row, column) to text, in the format that it has or would get."""
        self._refuse_covered(cells)
        for (row, column), text in cells.items():
            cell = self._cell(row, column)
            cell[:] = []
            cell.attrib.pop("t", None)
            if text:
                cell.set("t", "inlineStr")
                holder = etree.SubElement(etree.SubElement(cell, self._tag("is")), self._tag("t"))
                holder.text = _UNWRITABLE.sub(lambda sign: f"_x{ord(sign[0]):04X}_", text)
                holder.set(_SPACE, "preserve")
        for row in {row for row, _ in cells}:
            self._rows[row].attrib.pop("spans", None)  # a hint at its columns, now out of date
            self._rows[row][:] = sorted(self._rows[row], key=_column)
        self._data[:] = [self._rows[row] for row in sorted(self._rows)]
        for dimension in self._root.iter("{*}dimension"):
            height, width = map(max, zip(*self._cells, strict=True))
            dimension.set("ref", f"A1:{xl_rowcol_to_cell(height - 1, width)}")

    def content(self) -> bytes:
        sheet = etree.tostring(self._root, xml_declaration=True, encoding="UTF-8", standalone=True)
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as package:
            for part in self._package.namelist():
                package.writestr(part, sheet if part == self._part else self._package.read(part))
        return file.getvalue()

    def _index(self) -> None:
        """Find the rows and cells. One that gives no place follows the one before it."""
        self._rows: dict[int, Any] = {}
        self._cells: dict[tuple[int, int], Any] = {}
        row = 0
        for element in self._data.iterchildren("{*}row"):
            row, column = int(element.get("r", row + 1)), -1
            element.set("r", str(row))
            self._rows[row] = element
            for cell in element.iterchildren("{*}c"):
                column = _column(cell) if cell.get("r") else column + 1
                cell.set("r", xl_rowcol_to_cell(row - 1, column))
                self._cells[row, column] = cell

    def _cell(self, row: int, column: int) -> Any:
        if row not in self._rows:
            self._rows[row] = etree.SubElement(self._data, self._tag("row"), r=str(row))
        if (row, column) not in self._cells:
            place = xl_rowcol_to_cell(row - 1, column)
            self._cells[row, column] = etree.SubElement(self._rows[row], self._tag("c"), r=place)
            styles = [self._rows[row].get("s")] + [
                span.get("style")
                for span in self._root.iterfind("{*}cols/{*}col")
                if int(span.get("min")) <= column + 1 <= int(span.get("max"))
            ]
            if style := next(filter(None, styles), None):
                self._cells[row, column].set("s", style)
        return self._cells[row, column]

    def _refuse_covered(self, cells: Mapping[tuple[int, int], str]) -> None:
        for place in cells.keys() & self._cells.keys():
            if self._cells[place].find("{*}f") is not None:
                raise UneditableError(f"has a formula in {self._cells[place].get('r')}")
        for merged in self._root.iter("{*}mergeCell"):
            corners = [xl_cell_to_rowcol(corner) for corner in merged.get("ref").split(":")]
            (top, left), (bottom, right) = corners[0], corners[-1]
            if any(top < r <= bottom + 1 and left <= c <= right for r, c in cells):
                raise UneditableError(f"has the merged cells {merged.get('ref')} in the way")

    def _tag(self, name: str) -> str:
        return self._data.tag.removesuffix("sheetData") + name

    def _xml(self, part: str) -> Any:
        return etree.fromstring(self._package.read(part), _PARSER)

    def _related(self, part: str) -> dict[str, str]:
        """The parts that one refers to, by the id of each link. "" is the package itself."""
        folder, name = posixpath.split(part)
        links = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            x.get("Id"): posixpath.normpath(posixpath.join(folder, x.get("Target"))).lstrip("/")
            for x in (self._xml(links) if links in self._package.namelist() else ())
        }


def _column(cell: Any) -> int:
    return xl_cell_to_rowcol(cell.get("r", "XFD1"))[1]  # whatever is no cell comes last
