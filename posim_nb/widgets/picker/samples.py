"""A few rows to look at, so that a wrong column or direction is seen at once."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np

from posim_nb.messages import count, quote
from posim_nb.orders.order import Order
from posim_nb.readers.content.table import Table
from posim_nb.widgets.picker.choices import Json

_ROWS, _COLUMNS, _CHARACTERS = 5, 60, 200
_HIERARCHIES = ("tree", "forest", "dag", "preorder")


def first_rows(table: Table) -> Json:
    """The head of a table, as the file has it."""
    shown = range(min(table.width, _COLUMNS))
    columns = {at: table.head(at, _ROWS).fill_null("").to_list() for at in shown}
    holder = "The file" if table.sheet is None else f"Sheet {quote(table.sheet)}"
    caption = f"{holder} has {count(len(table), 'row')} of {count(table.width, 'column')}"
    return _rows(f"{caption}:", [(heading(table, at), cells) for at, cells in columns.items()])


def top_rows(order: Order) -> Json:
    """The first items of a ranking, or the start of a hierarchy's outline."""
    items, values = count(len(order), "item"), order.details.values
    if (unnamed := order.details.unnamed) is not None and unnamed.any():
        leaves = np.flatnonzero(order.structure.below == 0)
        caption = f"A tree of {len(leaves):,} leaves, with unnamed inner nodes:"
        return _rows(caption, [("Leaf", [order.label(i) for i in leaves[:_ROWS]])])
    if order.kind in _HIERARCHIES:
        first, depths = zip(*islice(_outline(order), _ROWS), strict=True)
        cycles = ", with cycles" * (order.kind == "preorder")
        caption = f"A hierarchy of {items}{cycles}, from the top:"
    else:
        first, depths = tuple(np.argsort(order.structure.above, kind="stable")[:_ROWS]), ()
        caption = f"A ranking of {items}, best first:"
    columns = [("Item", [order.label(i) for i in first])]
    if order.details.labels is not None:
        columns.append(("Id", [str(order.names[int(i)]) for i in first]))
    if values is not None and not depths:
        scale = (order.details.scale or "value").capitalize()
        columns.insert(0, (scale, [_plain(values[i]) for i in first]))
    return _rows(caption, columns) | {"depths": list(depths)}


def heading(table: Table, column: int) -> str:
    """A column as menus call it."""
    reference, header = table.reference(column), table.headers[column]
    if isinstance(reference, str):
        return reference
    return f"{header} (column {column})" if header else f"column {column}"


def _outline(order: Order) -> Iterator[tuple[int, int]]:
    """Items with their depths, each parent before its children and the largest branch first."""
    (upper, lower), below = order.structure.written_links(), order.structure.below
    seen = set()

    def walk(peers: np.ndarray, depth: int) -> Iterator[tuple[int, int]]:
        for item in peers[np.argsort(-below[peers], kind="stable")[:_ROWS]].tolist():
            if item not in seen:
                seen.add(item)
                yield item, depth
                yield from walk(lower[upper == item], depth + 1)

    return walk(np.flatnonzero(order.structure.levels == 1), 0)


def _plain(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    return f"{value:.7g}" if abs(value) < 1e6 else f"{value:.15g}"


def _rows(caption: str, columns: list[tuple[str, list[str]]]) -> Json:
    rows = zip(*(cells for _, cells in columns), strict=True)
    return {
        "caption": caption,
        "headers": [header[:_CHARACTERS] for header, _ in columns],
        "cells": [[cell[:_CHARACTERS] for cell in row] for row in rows],
        "depths": [],
    }
