"""The layout of an .xlsx workbook, from the XML files in its zip.

A sheet is searched with patterns, since a second parse would double the time to read it.
"""

from __future__ import annotations

import html
import io
import posixpath
import re
import string
import zipfile
from functools import cached_property
from typing import Any

import polars as pl
from lxml import etree

from posim_nb.readers import limits
from posim_nb.readers.content.grid import Span
from posim_nb.readers.formats.rich_text import LINE_BREAK, Place, joined
from posim_nb.readers.formats.workbooks.layout import (
    MARKS,
    Layouts,
    SheetLayout,
    check_extent,
    is_percent,
)

_PREFIX = "(?:[A-Za-z0-9]+:)?"
_ROW_OR_CELL = rf"<{_PREFIX}(?:row[ >][^<]*|c(?: [^>]*)?/>|c[ >](?s:.*?)</{_PREFIX}c>)"
_UNPLACED = rf"<{_PREFIX}c(?:[>/]|\s[^r]|\sr=')"  # a cell whose first attribute is not its place
_MERGE = r"mergeCell\s+ref=.([A-Z]{1,3})([0-9]{1,9}):([A-Z]{1,3})([0-9]{1,9})"
_SHIFTED = {"superscript": Place.RAISED, "subscript": Place.LOWERED}
_NEW_ERROR = re.compile(rb"(<(?:\w+:)?v>)#(?!N/A<)[A-Z_]+[!?]?(?=</)")


class Xlsx(Layouts):
    """The layout of each sheet of an .xlsx file, read from its XML."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        self._last = "", pl.Series([""])
        links = self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        by_id = {link.get("Id"): link for link in links}
        self._as_excel_writes: dict[str, bool] = {}  # each cell gives its place, with no prefix
        self._parts: dict[str, str] = {}
        self._charts: set[str] = set()
        for sheet in self._elements("xl/workbook.xml", "sheet"):
            for link in (by_id.get(v, {}) for k, v in sheet.items() if k.endswith("}id")):
                target = link.get("Target", "").removeprefix("/").removeprefix("xl/")
                self._parts[sheet.get("name")] = posixpath.normpath(f"xl/{target}")
                if link.get("Type", "").endswith(("/chartsheet", "/dialogsheet")):
                    self._charts.add(sheet.get("name"))

    def is_chart(self, sheet: str) -> bool:
        return sheet in self._charts

    def check_size(self, sheet: str) -> None:
        xml = self._sheet(sheet)
        for letters in (1, 2, 3):  # the lengths of the cells' names settle it, for most sheets
            digits = len(str(limits.CELLS // 27**letters))
            longer = f"r=.(?:[A-Z]{{{letters + 1}}}|[A-Z]*[0-9]{{{digits}}})"
            if not _has(xml, f"{longer}|{_UNPLACED}"):
                self._as_excel_writes[sheet] = "<worksheet" in xml.str.head(500)[0]
                return
        ends = _cells(xml, "</").select(pl.col("row", "column").max().fill_null(0) + 1.0)
        check_extent(*ends.row(0))

    def of(self, sheet: str, *, percents: bool) -> SheetLayout:
        xml = self._sheet(sheet)
        tags = xml.str.extract_all(_MERGE)[0]
        left, top, right, bottom = tags.str.extract_groups(_MERGE).struct.unnest()
        ends = top.cast(pl.Int64), _numbers(left), bottom.cast(pl.Int64), _numbers(right)
        merged = list(map(Span, *((end - 1).to_list() for end in ends)))
        marks = [MARKS.to_frame()]
        styles = self._styles.filter((pl.col("indent") > 0) | (pl.col("is_percent") & percents))
        if len(styles):
            marks.append(_styled(xml, styles, self._as_excel_writes.get(sheet, False)))
        if self._rich_strings:
            cells = _cells(xml, r"""\st=["']s["']""")
            index = pl.col("cell").str.extract(r"v>\s*([0-9]+)")
            shared = index.replace_strict(self._rich_strings, default=None)
            marks.append(cells.with_columns(text=shared).drop_nulls("text"))
        if _has(xml, "vertAlign"):
            cells = _cells(xml, "vertAlign")
            text = pl.Series(map(_shown, cells["cell"]), dtype=pl.String)
            marks.append(cells.with_columns(text=text))
        return SheetLayout(merged, pl.concat(marks, how="diagonal").select(MARKS.names()))

    @cached_property
    def _styles(self) -> pl.DataFrame:
        formats = {"9": "0%", "10": "0.00%"}
        for group in self._elements("xl/styles.xml", "numFmts"):
            formats |= {each.get("numFmtId"): each.get("formatCode", "") for each in group}
        rows = [
            (str(at), _indent(style), is_percent(formats.get(style.get("numFmtId"), "")))
            for group in self._elements("xl/styles.xml", "cellXfs")
            for at, style in enumerate(group.iterfind("{*}xf"))
        ]
        return pl.DataFrame(rows, {"style": str, "indent": float, "is_percent": bool}, orient="row")

    @cached_property
    def _rich_strings(self) -> dict[str, str]:
        """The shared strings that have raised or lowered text, by their number."""
        xml = self._read("xl/sharedStrings.xml")
        if b"vertAlign" not in xml:
            return {}
        strings = re.split(rf"<{_PREFIX}si(?=[\s/>])", xml.decode(errors="replace"))[1:]
        return {str(at): _shown(text) for at, text in enumerate(strings) if 'script"' in text}

    def _sheet(self, name: str) -> pl.Series:
        if self._last[0] != name:
            xml = self._read(self._parts.get(name, ""))
            self._last = name, pl.Series([xml.decode(errors="replace")])
        return self._last[1]

    def _read(self, path: str) -> bytes:
        member = self._members.get(path.lower())
        return self._archive.read(member) if member else b""

    def _elements(self, path: str, tag: str) -> list[Any]:
        parser = etree.XMLParser(resolve_entities=False, recover=True, remove_comments=True)
        root = etree.fromstring(self._read(path) or b"<none/>", parser)
        return [] if root is None else list(root.iter(f"{{*}}{tag}"))


def _has(xml: pl.Series, pattern: str) -> bool:
    return xml.str.contains(pattern)[0]


def _styled(xml: pl.Series, styles: pl.DataFrame, as_excel_writes: bool) -> pl.DataFrame:
    """The cells of these styles. As Excel writes them, their tags alone say enough."""
    wanted = rf"""\ss=["'](?:{"|".join(styles["style"][:2000])})["']"""
    if not as_excel_writes:
        cells = _cells(xml, wanted)
        cells = cells.with_columns(style=pl.col("cell").str.extract(r"\ss=.([0-9]+)"))
    else:
        tags = xml.str.extract_all(f"<c [^>]*{wanted}")[0]
        place = tags.str.slice(len('<c r="')).str.splitn('"', 2).struct[0]
        row = place.str.strip_chars_start(string.ascii_uppercase).cast(pl.Int64, strict=False)
        cells = pl.select(
            row=row - 1,
            column=_numbers(place.str.strip_chars_end(string.digits)) - 1,
            style=tags.str.split("=").list.last().str.strip_chars("\"'"),
        )
    return cells.join(styles, on="style")


def _cells(xml: pl.Series, holding: str) -> pl.DataFrame:
    """The `row`, the `column` and the XML of each `cell` in which the pattern is found."""
    tags = xml.str.extract_all(_ROW_OR_CELL)[0].to_frame("cell")
    cell = pl.col("cell")
    is_row = cell.str.contains(f"^<{_PREFIX}row")
    is_wanted = cell.str.contains(holding) & ~is_row
    if not _has(xml, _UNPLACED):
        tags = tags.filter(is_wanted)
    place = tags["cell"].str.extract_groups(r"\sr=.([A-Z]{0,9})([0-9]+)").struct.unnest()
    letters, digits = place.get_columns()
    columns = _numbers(letters)
    return tags.select(
        row=_counted(pl.lit(digits).cast(pl.Int64, strict=False), is_row.cast(pl.Int64).cum_sum()),
        column=_counted(pl.when(is_row).then(0).otherwise(columns), pl.int_range(pl.len())),
        cell=cell,
    ).filter(is_wanted)


def _counted(given: pl.Expr, count: pl.Expr) -> pl.Expr:
    """Positions from 0. A row or a cell that does not give its own follows the one before."""
    return count + (given - count).forward_fill().fill_null(0) - 1


def _numbers(letters: pl.Series) -> pl.Series:
    """Columns' letters as numbers, from 1 for A."""
    numbers = {
        name: sum((ord(letter) - 64) * 26**at for at, letter in enumerate(reversed(name)))
        for name in letters.drop_nulls().unique()
    }
    return letters.replace_strict(numbers, default=None, return_dtype=pl.Int64).cast(pl.Int64)


def _indent(style: Any) -> float:
    alignment = style.find("{*}alignment")
    if alignment is None or alignment.get("horizontal") in ("right", "center"):
        return 0
    return float(steps) if (steps := alignment.get("indent", "")).isdecimal() else 0


def _shown(xml: str) -> str:
    """The text of a string that is written as runs, each with its own font."""
    runs = []
    for run in re.split(rf"<{_PREFIX}r>", re.split(rf"<{_PREFIX}rPh\b", xml)[0]):
        shift = re.search(r"vertAlign\s+val=.(\w+)", run)
        text = html.unescape("".join(re.findall(rf"<{_PREFIX}t(?:\s[^<>]*)?>([^<]*)", run)))
        text = re.sub(r"_x(00[0-9A-F]{2})_", lambda found: chr(int(found[1], 16)), text)
        place = _SHIFTED.get(shift[1] if shift else "", Place.PLAIN)
        runs.append((text.replace("\n", LINE_BREAK), place))
    return joined(runs)


def with_old_errors(data: bytes) -> bytes:
    """The workbook with each error that is newer than the parser, such as #SPILL!, as #VALUE!."""
    mended = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(mended, "w") as new:
        for member in dict.fromkeys(old.namelist()):
            content = old.read(member)
            is_sheet = member.startswith("xl/worksheets/")
            new.writestr(member, _NEW_ERROR.sub(rb"\1#VALUE!", content) if is_sheet else content)
    return mended.getvalue()
