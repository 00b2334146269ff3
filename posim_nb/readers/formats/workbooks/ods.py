"""The layout of an OpenDocument spreadsheet, found with patterns as that of an .xlsx file is."""

from __future__ import annotations

import html
import io
import re
import zipfile
from itertools import pairwise

import polars as pl

from posim_nb.readers import limits
from posim_nb.readers.content.grid import Span
from posim_nb.readers.formats.rich_text import LINE_BREAK, Place, joined
from posim_nb.readers.formats.workbooks.layout import MARKS, Layouts, SheetLayout, check_extent

_SHEET = "<table:table "
_CELL = "table:(?:covered-)?table-cell"
_WHOLE_CELL = rf"<{_CELL}(?:[^>]*/>|(?s:.*?)</{_CELL}>)"
_VALUE = "office:(?:date-|time-|boolean-|string-)?value"
_MOST_A_BYTE = 9 / len("<table:table-cell/>")  # cells, where none is repeated ten times
_POINTS = {"in": 72, "cm": 28.35, "mm": 2.835, "pt": 1}


class Ods(Layouts):
    """The layout of each sheet of an OpenDocument file, read from its XML."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        pieces = _cut_at_rows(archive)
        self._indents: dict[str, float] = {}
        self._places: dict[str, Place] = {}
        for style in pieces[0].partition(_SHEET)[0].split("<style:style ")[1:]:
            name = _attribute(style, "style:name")
            margin = re.search(r'margin-left="(\d*\.?\d+)(in|cm|mm|pt)"', style)
            if margin and float(margin[1]) and not re.search('text-align="(end|center)', style):
                self._indents[name] = float(margin[1]) * _POINTS[margin[2]]
            if shift := re.match(r"(sub|-)|super|[1-9]", _attribute(style, "text-position")):
                self._places[name] = Place.LOWERED if shift[1] else Place.RAISED
        self._sheets = {}
        starts = pieces.str.contains(_SHEET, literal=True).arg_true().to_list()
        for start, end in pairwise([*starts, len(pieces)]):
            head = pieces[start].rpartition(_SHEET)[2]
            self._sheets[_attribute(head, "table:name")] = head, _rows(pieces[start + 1 : end + 1])
        for _, rows in self._sheets.values():  # the parser fails on any that is too large
            _check_size(rows)

    def of(self, sheet: str, *, percents: bool) -> SheetLayout:
        if sheet not in self._sheets:
            return SheetLayout()
        xml, rows = self._sheets[sheet]
        signs = ['-spanned="', "time-value=", *["<text:span"] * bool(self._places)]
        signs += ['"percentage"'] * percents + [f'"{style}"' for style in self._indents]
        is_inherited = any(f'"{style}"' in xml for style in self._indents)
        has_sign = pl.col("xml").str.contains("|".join(map(pl.escape_regex, signs)))
        rows = rows.filter(has_sign | is_inherited)
        if rows.is_empty():
            return SheetLayout()
        cells = _cells(rows)
        cell = pl.col("cell")
        spanning = cells.filter(cell.str.contains('-spanned="', literal=True))
        merged = _repeated(spanning).select(
            "row",
            "column",
            bottom=pl.col("row") + _times("rows-spanned") - 1,
            right=pl.col("column") + _times("columns-spanned") - 1,
        )
        is_percent = cell.str.contains('value-type="percentage"') if percents else pl.lit(False)
        # The parser gives nothing for a time.
        time = cell.str.extract(r'time-value="([^"]*)"')
        clock = time.str.replace(r"^PT0*(\d+)H(\d\d)M([\d.]+)S$", "${1}:${2}:${3}")
        cells = cells.with_columns(indent=self._indent(xml), is_percent=is_percent, text=clock)
        if self._places:
            rich = cells.filter(cell.str.contains("<text:span", literal=True))["cell"].unique()
            texts = {each: text for each in rich if (text := self._shown(each)) is not None}
            shown = cell.replace_strict(texts, default=None, return_dtype=pl.String)
            cells = cells.with_columns(text=pl.coalesce("text", shown))
        marked = cells.filter(pl.any_horizontal(pl.col("indent", "text").is_not_null(), is_percent))
        marks = _repeated(marked).select(MARKS.names())
        return SheetLayout([Span(*ends) for ends in merged.iter_rows()], marks)

    def _indent(self, xml: str) -> pl.Expr:
        """Return each cell's indent. One with no style of its own has that of its column."""
        if not self._indents:
            return pl.lit(None, pl.Float64)
        columns = pl.Series("cell", re.findall(r"<table:table-column [^>]*", xml), pl.String)
        ends = columns.to_frame().select(_times("columns-repeated").cum_sum()).to_series()
        usual = columns.str.extract(r'default-cell-style-name="([^"]*)"').extend_constant(None, 1)
        inherited = pl.lit(usual).gather(pl.lit(ends).search_sorted(pl.col("column"), "right"))
        style = pl.col("cell").str.extract(r'^[^>]* table:style-name="([^"]*)"')
        return style.fill_null(inherited).replace_strict(self._indents, default=None)

    def _shown(self, cell: str) -> str | None:
        """The text of a cell, if some of it is raised or lowered."""
        cell = re.sub(r"(?s)<office:annotation\b.*</office:annotation>", "", cell)
        runs, places = [], [Place.PLAIN]
        for tag, text in re.findall(r"<([^<>]*)>([^<]*)", cell):
            if tag.startswith("text:span") and not tag.endswith("/"):
                places.append(self._places.get(_attribute(tag, "style-name"), places[-1]))
            elif tag == "/text:span" and len(places) > 1:
                places.pop()
            elif tag in ("/text:p", "text:line-break/"):
                runs.append((LINE_BREAK, Place.PLAIN))
            elif re.match(r"text:(s|tab)\b", tag):
                text = " " + text
            runs.append((html.unescape(text), places[-1]))
        return joined(runs) if any(place is not Place.PLAIN for _, place in runs) else None


def _attribute(xml: str, name: str) -> str:
    found = re.search(f'{name}="([^"]*)"', xml)
    return html.unescape(found[1]) if found else ""


def _times(name: str, column: str = "cell") -> pl.Expr:
    found = pl.col(column).str.extract(f'number-{name}="0*([0-9]{{1,10}})')
    return found.cast(pl.Int64).fill_null(1).clip(1)


def _cut_at_rows(archive: zipfile.ZipFile) -> pl.Series:
    """Return the content's XML, cut before each row. Blocks that fit the cache are cut fastest."""
    blocks, rest = [], ""
    with io.TextIOWrapper(archive.open("content.xml"), "utf-8", "replace", newline="") as file:
        while block := file.read(max(1 << 18, len(rest))):
            *whole, rest = (rest + block).split("<table:table-row")
            blocks.append(pl.Series(whole, dtype=pl.String))
    return pl.concat([*blocks, pl.Series([rest])], rechunk=True)


def _rows(pieces: pl.Series) -> pl.DataFrame:
    """Return each `row` that has a value, with its `xml` and its repeats `down`."""
    rows = pieces.to_frame("xml").filter(pl.col("xml").str.contains("^[ >/]"))  # no row-group
    rows = rows.with_columns(down=_times("rows-repeated", "xml"))
    rows = rows.with_columns(row=pl.col("down").cum_sum() - pl.col("down"))
    return rows.filter(pl.col("xml").str.contains(_VALUE))


def _check_size(rows: pl.DataFrame) -> None:
    """Refuse a sheet past the limit. Only the rows that could be too wide are parted into cells."""
    height, xml = (rows["row"] + rows["down"]).to_numpy().max(initial=0), pl.col("xml")
    is_long = xml.str.len_bytes() * _MOST_A_BYTE * height > limits.CELLS
    tens = 'columns-repeated="[0-9]{2}'
    doubtful = rows.filter(is_long | xml.str.contains(tens))
    repeats = xml.str.contains(f"{tens}(?s:.*){_VALUE}|{_VALUE}[^>]*{tens}")
    wide = _cells(doubtful.filter(is_long | repeats))
    check_extent(height, (wide["column"] + wide["across"]).to_numpy().max(initial=0))


def _cells(rows: pl.DataFrame) -> pl.DataFrame:
    """Each `cell` with a value in these rows, with its `column` and its repeats `across`."""
    cells = rows.select("row", "down", cell=pl.col("xml").str.extract_all(_WHOLE_CELL))
    across = pl.col("across")
    return (
        cells.explode("cell")
        .with_columns(across=_times("columns-repeated"))
        .with_columns(column=across.cum_sum().over("row") - across)
        .filter(pl.col("cell").str.contains(_VALUE))
    )


def _repeated(cells: pl.DataFrame) -> pl.DataFrame:
    for start, times in (("row", "down"), ("column", "across")):
        each = pl.int_ranges(start, pl.col(start) + pl.col(times))
        cells = cells.with_columns(each.alias(start)).explode(start)
    return cells
