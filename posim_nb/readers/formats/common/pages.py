"""The tables of a web page or of rendered Markdown, as grids of the text that a reader sees."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any

import polars as pl

from posim_nb.errors import InputError
from posim_nb.readers import limits
from posim_nb.readers.content.cells import clean
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.common.markup import parsed, shown_text
from posim_nb.readers.formats.common.sheets import find_sheet

_TITLES = ("h1", "h2", "h3", "h4", "h5", "h6", "summary")


def page_tables(page: str) -> dict[str, Grid]:
    """Each is named by its caption, or else by the heading above it."""
    root = parsed(page)
    titled, title = [], ""
    for element in root.iter("table", *_TITLES):
        if element.tag == "table":
            titled.append((element, title))
        else:
            title = clean(shown_text(element))
    cells = _Budget(limits.most_growth(len(page)))
    found = []
    for table, title in reversed(titled):  # inner tables first, so that none is read twice
        caption = table.find("caption")
        name = title if caption is None else clean(shown_text(caption)) or title
        if grid := _grid(table, cells):
            found.append((name[:100] or "table", grid))
        table.clear(keep_tail=True)
    grids, seen = {}, Counter[str]()
    for name, grid in reversed(found):
        seen[name] += 1
        grid.sheet = name if seen[name] == 1 and name not in grids else f"{name} ({seen[name]})"
        grids[grid.sheet] = grid
    return grids


def as_content(grids: dict[str, Grid], sheet: str | int | None) -> Content:
    picked = list(grids.values()) if sheet is None else [grids[find_sheet(list(grids), sheet)]]
    return Content(picked, has_sheets=len(grids) > 1)


class _Budget:
    """Spans let a small page stand for a vast table."""

    def __init__(self, cells: int) -> None:
        self.left = min(cells, limits.CELLS)

    def spend(self, cells: int) -> None:
        self.left -= cells
        if self.left < 0:
            raise InputError(
                "The page's tables span more cells than the limit for a file of this size. "
                "Copy the table that you need into a spreadsheet."
            )


def _grid(table: Any, budget: _Budget) -> Grid | None:
    lines = [list(row.iterchildren("th", "td")) for row in table.iter("tr")]
    lines = [line for line in lines if line]
    if len(lines) < 2:
        return None
    heads = next((at for at, line in enumerate(lines) if not _is_head(line)), 1)
    rows: list[dict[int, str]] = [{} for _ in lines]
    for at, line in enumerate(lines):
        column = 0
        for cell in line:
            while column in rows[at]:
                column += 1
            text, across = shown_text(cell), _span(cell, "colspan") or 1
            down = rows[at : at + (_span(cell, "rowspan") or len(rows))]
            budget.spend(across * len(down))
            # A heading is over each of its columns. Any other cell has its value only once.
            spread = text if at < heads and len(line) > 1 else ""
            for row in down:
                row |= dict.fromkeys(range(column, column + across), spread) | {column: text}
    width = max(max(row) for row in rows) + 1
    budget.spend(width * len(rows))
    titles = next((at for at in range(heads) if len(lines[at]) > 1), 0)
    if heads:
        rows[titles:heads] = [{at: _joined(rows[titles:heads], at) for at in range(width)}]
    columns = {str(at): [row.get(at) for row in rows] for at in range(width)}
    cells = pl.DataFrame(columns, schema=dict.fromkeys(columns, pl.String))
    return Grid(cells, header=titles if heads and any(rows[titles].values()) else None)


def _is_head(line: list[Any]) -> bool:
    return line[0].getparent().getparent().tag == "thead" or all(
        cell.tag == "th" or (len(line) > 1 and not shown_text(cell).strip()) for cell in line
    )


def _span(cell: Any, direction: str) -> int:
    found = re.match(r"\s*([0-9]{1,4})", cell.get(direction, "1"))
    return int(found[1]) if found else 1


def _joined(heads: list[dict[int, str]], column: int) -> str:
    return " ".join(dict.fromkeys(filter(None, (row.get(column, "").strip() for row in heads))))
