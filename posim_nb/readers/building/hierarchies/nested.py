"""A tree of nested nodes, into a hierarchy."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

import polars as pl

from posim_nb.messages import Note, Option, caution, say, some
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.parents import read_parents
from posim_nb.readers.building.hierarchies.steps import from_paths
from posim_nb.readers.content.parts import Nested
from posim_nb.readers.request import Request


def read_nested(tree: Nested, request: Request) -> Order:
    """Return the hierarchy of nested nodes.

    By the nodes' names, as paths are read, unless item= names a key that identifies them.
    """
    request.refuse(["where"], "this is a tree, not a table")
    table = replace(tree.table, notes=list(tree.table.notes))
    item = table.find(request.item_columns[0], "item") if request.item_columns else None
    if item is None or table.text(item).to_list() == [path[-1] for path in tree.paths]:
        table.notes += _twins(tree)
        return from_paths(tree.paths, table, request)
    rows = pl.Series([row if row >= 0 else None for row in tree.parents], dtype=pl.Int64)
    columns = [*table.columns, table.text(item).gather(rows)]
    table = replace(table, headers=[*table.headers, ""], columns=columns)
    return read_parents(table, replace(request, parent=table.width - 1))


def _twins(tree: Nested) -> list[Note]:
    """Warn of siblings with one name but other children or attributes, since they become one."""
    if len(set(tree.paths)) == len(tree.paths):
        return []
    children = defaultdict(set)
    for path, parent in zip(tree.paths, tree.parents, strict=True):
        children[parent].add(path[-1])
    table = tree.table
    seen: dict[tuple[str, ...], object] = {}
    twins: dict[str, None] = {}
    columns = [table.text(at) for at in range(table.width)]
    for row, (path, *cells) in enumerate(zip(tree.paths, *columns, strict=True)):
        if seen.setdefault(path, (cells, children[row])) != (cells, children[row]):
            twins[" > ".join(path[-3:])] = None
    if not twins:
        return []
    keys = [at for at, c in enumerate(columns) if not c.has_nulls() and c.is_unique().all()]
    remedy = say("pass ", Option("item", table.reference(keys[0]))) if keys else "rename them"
    said = f"Joined siblings that have one name but differ otherwise: {some(twins)}."
    return [caution(said, " To keep them apart, ", remedy, ".")]
