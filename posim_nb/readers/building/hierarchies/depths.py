"""Rows that each say how deep they lie, into a hierarchy."""

from __future__ import annotations

from dataclasses import replace

from posim_nb.errors import InputError
from posim_nb.messages import Option, quote, routine
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.steps import Path, from_rows
from posim_nb.readers.building.items import named_rows
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.items import has_titles, name_columns
from posim_nb.readers.guessing.levels import depths
from posim_nb.readers.request import Request


def read_depths(table: Table, request: Request, column: int) -> Order:
    item = _item(table, column) if request.item is None else table.find(request.item, "item")
    table = named_rows(table, item)
    paths: list[Path] = []
    above: list[tuple[int, Path]] = []
    rows = zip(depths(table.text(column)), table.text(item), strict=True)
    for at, (depth, name) in enumerate(rows):
        if depth is None:
            raise InputError(
                f"{quote(name)} ({table.at([at])}) has no depth in {table.title(column)}. "
                "Give it a whole number, or remove the row."
            )
        while above and above[-1][0] >= depth:
            above.pop()
        paths.append((*above[-1][1], name) if above else (name,))
        above.append((depth, paths[-1]))
    said = f"Put each name in {table.title(item)} under the last row above it of a higher level."
    table.notes.append(routine(said))
    return from_rows(paths, table, replace(request, item=table.reference(item)), [column])


def _item(table: Table, column: int) -> int:
    others = [c for c in table.distinct_columns() if c != column]
    described = (c for c in others if has_titles(table, c))
    ids = (c for c in others if vocabulary.is_id(table.headers[c]))
    for item in (*name_columns(table, {column}), *described, *ids):
        return item
    raise InputError("Name the column of items with ", Option("item"), ". ", table.listing())
