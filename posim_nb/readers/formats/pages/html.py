"""The tables of a web page or of rendered Markdown, as grids of the text that a reader sees."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection
from itertools import accumulate, groupby
from typing import Any

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import caution, note, some
from posim_nb.readers import limits
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import clean
from posim_nb.readers.content.grid import Grid, Span
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats import xml
from posim_nb.readers.formats.faults import check_table
from posim_nb.readers.formats.pages.markup import parsed, shown_text
from posim_nb.readers.formats.sheets import find_sheet
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_FIRST_TAGS = {"html", "head", "body", "meta", "title", "style", "script", "link", "table", "div"}
_FIRST_TAGS |= {"h1", "h2", "h3", "p", "section", "figure", "center", "ul", "ol"}
_TITLES = ("h1", "h2", "h3", "h4", "h5", "h6", "summary")
_TOO_MANY = (
    "The page's tables span more cells than the limit for a file of this size. "
    "Copy the table that you need into a spreadsheet."
)
_GROUPS = {"thead": 0, "tbody": 1, "tfoot": 2}
_MOST_ACROSS, _MOST_DOWN = 1000, 65_534  # the standard's own


def is_html(source: Source) -> bool:
    """Whether the text is a web page or a fragment of one.

    A cell of a CSV file may begin with a tag too, so a fragment must end with one.
    """
    root = (xml.root_name(source.head) or "").lower()
    is_page = root == "html" or source.head[:14].lower() == "<!doctype html"
    has_table = root in _FIRST_TAGS and re.search("<table", source.head, re.IGNORECASE)
    is_fragment = root in _FIRST_TAGS and source.data.rstrip().endswith(b">")
    return bool(is_page or has_table or is_fragment)


def parse_html(source: Source, request: Request) -> Content:
    page = source.text
    if not (grids := page_tables(page, request.headings())):
        raise InputError(
            "The file is a web page with no table in it. A failed download often looks like this, "
            "and so does a page that fills its table by a script. Look for a CSV or Excel "
            "download, or copy the table from the browser into a spreadsheet."
        )
    content = as_content(grids, request.sheet)
    if (lower := page.lower()).rfind("</table") < lower.rfind("<table"):
        content.notes.append(caution("The last table is not closed. The file may be truncated."))
    return content


def page_tables(page: str, headings: Collection[str] = ()) -> dict[str, Grid]:
    """The tables, each named by its caption or else by the heading above it.

    A hidden column is read only if one of the `headings` asks for it.
    """
    root = parsed(page)
    titled, title = [], ""
    for element in root.iter("table", *_TITLES):
        if element.tag == "table":
            titled.append((element, title))
        else:
            title = _text(element)
    cells = limits.Budget(len(page), _TOO_MANY)
    found = []
    for table, title in reversed(titled):  # inner tables first, so that none is read twice
        caption = table.find("caption")
        name = title if caption is None else _text(caption) or title
        if grid := _grid(table, cells, set(map(vocabulary.key, headings))):
            found.append((name[:100] or "table", grid))
            table.clear(keep_tail=True)
        for element in list(table.iter("table", "tr", "td", "th")):  # it only lays out its text
            element.tag = "div"
    grids, seen = {}, Counter[str]()
    for name, grid in reversed(found):
        seen[name] += 1
        grid.sheet = name if seen[name] == 1 and name not in grids else f"{name} ({seen[name]})"
        grids[grid.sheet] = grid
    return grids


def as_content(grids: dict[str, Grid], sheet: str | int | None) -> Content:
    picked = list(grids.values()) if sheet is None else [grids[find_sheet(list(grids), sheet)]]
    return Content(picked, has_sheets=len(grids) > 1)


def _grid(table: Any, budget: limits.Budget, asked: set[str]) -> Grid | None:
    """Return a table's grid, or None if it has one row and so only lays out its text."""
    groups = _row_groups(table)
    hidden = [c for group in groups for line in group for c in line if "hidden" in c.attrib]
    if any(vocabulary.key(_text(cell)) in asked for cell in hidden):
        hidden = []
    elif hidden:
        groups = [[[c for c in line if "hidden" not in c.attrib] for line in g] for g in groups]
    lines = [line for group in groups for line in group if line]
    if len(lines) < 2:
        return None
    rows, merged = _laid_out(groups, budget)
    width = max([*(max(row) for row in rows), *(span.right for span in merged)]) + 1
    check_table(len(rows), width)
    budget.spend(width * len(rows))
    heads = next((at for at, line in enumerate(lines) if not _is_head(line)), 1)
    titles = next((at for at in range(heads) if len(lines[at]) > 1), 0)
    if heads:
        merged = _join_header(rows, merged, range(titles, heads), width)
    columns = {str(at): [row.get(at) for row in rows] for at in range(width)}
    cells = pl.DataFrame(columns, schema=dict.fromkeys(columns, pl.String))
    header = titles if heads and any(rows[titles].values()) else None
    grid = Grid(cells, header=header, merged=merged)
    if names := [_text(c) for c in hidden if c.getparent() is lines[titles][0].getparent()]:
        said = f"Left out the columns that the page hides: {some(names)}. Name one to read it."
        grid.notes.append(note(said))
    return grid


def _row_groups(table: Any) -> list[list[list[Any]]]:
    """The cells of each row of each group, with the head first and the foot last as they show."""
    rows = groupby(table.iter("tr"), lambda row: next(row.iterancestors("table", *_GROUPS)))
    groups = [
        (_GROUPS.get(group.tag, 1), [list(row.iterchildren("th", "td")) for row in own])
        for group, own in rows
    ]
    # Only the first head moves up. Any other begins a part of the table where it stands.
    first = next((at for at, (place, _) in enumerate(groups) if place == 0), None)
    places = [place if at == first else max(place, 1) for at, (place, _) in enumerate(groups)]
    return [groups[at][1] for at in sorted(range(len(groups)), key=places.__getitem__)]


def _laid_out(
    groups: list[list[list[Any]]], budget: limits.Budget
) -> tuple[list[dict[int, str]], list[Span]]:
    """The texts of each row by column, as the HTML standard forms a table, and the cells that span.

    A cell ends with its group of rows. A row with no cell of its own counts, but is left out.
    """
    rows: list[dict[int, str]] = []
    merged = []
    for group in groups:
        ends = list(accumulate(map(bool, group), initial=len(rows) - 1))[1:]
        covered: dict[int, int] = {}  # the last row of the group that is taken, by column
        for at, line in enumerate(group):
            row, column = {}, 0
            for cell in line:
                while covered.get(column, -1) >= at:
                    column += 1
                row[column] = shown_text(cell)
                across = min(_span(cell, "colspan"), _MOST_ACROSS) or 1
                down = min(_span(cell, "rowspan"), _MOST_DOWN) or len(group)
                if across > 1 or down > 1:
                    last = min(at + down, len(group)) - 1
                    budget.spend(across * (last + 1 - at))
                    merged.append(Span(len(rows), column, ends[last], column + across - 1))
                    for each in range(column, column + across):
                        covered[each] = max(last, covered.get(each, -1))
                column += across
            rows += [row] * bool(line)
    return rows, merged


def _join_header(
    rows: list[dict[int, str]], merged: list[Span], heads: range, width: int
) -> list[Span]:
    """Join the header's rows, with a heading over each of its columns. Return the other spans."""
    for top, left, _, right in merged:
        if top in heads and len(rows[top]) > 1:
            rows[top] |= dict.fromkeys(range(left, right + 1), rows[top][left])
    lines = rows[heads.start : heads.stop]
    parts = ((line.get(at, "").strip() for line in lines) for at in range(width))
    names = [" ".join(dict.fromkeys(filter(None, each))) for each in parts]
    rows[heads.start : heads.stop] = [dict(enumerate(names))]
    gone = len(heads) - 1
    return [
        span._replace(top=max(span.top - gone, heads.start), bottom=span.bottom - gone)
        for span in merged
        if span.bottom >= heads.stop or (span.top in heads and span.right > span.left and not gone)
    ]


def _is_head(line: list[Any]) -> bool:
    return line[0].getparent().getparent().tag == "thead" or all(
        cell.tag == "th" or (len(line) > 1 and not shown_text(cell).strip()) for cell in line
    )


def _text(element: Any) -> str:
    return clean(shown_text(element))


def _span(cell: Any, direction: str) -> int:
    given = cell.get(direction)
    found = given and re.match(r"\s*\+?0*([0-9]{1,9})", given)
    return int(found[1]) if found else 1
