"""The zip of XML files that is an .xlsx workbook, where the parser needs help with it."""

from __future__ import annotations

import html
import io
import re
import zipfile

from posim_nb.errors import InputError
from posim_nb.readers import limits

_SHEET = re.compile(r"xl/worksheets/[^/]+\.xml")
_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')
_NEW_ERROR = re.compile(rb"(<(?:\w+:)?v>)#(?!N/A<)[A-Z_]+[!?]?(?=</)")


def chart_sheets(data: bytes) -> set[str]:
    """The names of the tabs that hold a chart or a dialog, and no cells."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        try:
            book = archive.read("xl/workbook.xml").decode(errors="replace")
            targets = archive.read("xl/_rels/workbook.xml.rels").decode(errors="replace")
        except KeyError:
            return set()
    charts = {
        tag.get("Id")
        for tag in _tags(targets, "Relationship")
        if tag.get("Type", "").endswith(("/chartsheet", "/dialogsheet"))
    }
    return {tag.get("name", "") for tag in _tags(book, "sheet") if tag.get("id", "") in charts}


def _tags(xml: str, name: str) -> list[dict[str, str]]:
    tags = re.findall(rf"<(?:\w+:)?{name}\s([^<]*)", xml)
    pairs = (re.findall(r'\b(\w+)="([^"]*)"', tag) for tag in tags)
    return [{key: html.unescape(value) for key, value in found} for found in pairs]


def with_old_errors(data: bytes) -> bytes:
    """The parser refuses a whole sheet for one error that is newer than it, such as #SPILL!."""
    mended = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(mended, "w") as new:
        for member in dict.fromkeys(old.namelist()):
            content = old.read(member)
            is_sheet = _SHEET.fullmatch(member)
            new.writestr(member, _NEW_ERROR.sub(rb"\1#VALUE!", content) if is_sheet else content)
    return mended.getvalue()


def refuse_vast_sheets(data: bytes) -> None:
    """The parser allocates the whole rectangle, so one far-off cell could exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in archive.namelist():
            if not _SHEET.fullmatch(member):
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
