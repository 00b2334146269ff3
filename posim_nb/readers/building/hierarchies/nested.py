"""A tree of nested nodes, into a hierarchy."""

from __future__ import annotations

from dataclasses import replace

import polars as pl

from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.parents import read_parents
from posim_nb.readers.building.hierarchies.steps import from_paths
from posim_nb.readers.content.parts import Nested
from posim_nb.readers.request import Request


def read_nested(tree: Nested, request: Request) -> Order:
    """By the nodes' names, as paths are read, unless item= names a key that identifies them."""
    request.refuse(["where"], "this is a tree, not a table")
    table = replace(tree.table, notes=list(tree.table.notes))
    item = None if request.item is None else table.find(request.item, "item")
    if item is None or table.text(item).to_list() == [path[-1] for path in tree.paths]:
        return from_paths(tree.paths, table, request)
    rows = pl.Series([row if row >= 0 else None for row in tree.parents], dtype=pl.Int64)
    columns = [*table.columns, table.text(item).gather(rows)]
    table = replace(table, headers=[*table.headers, ""], columns=columns)
    return read_parents(table, replace(request, parent=table.width - 1))
