"""Paths that are cut into their steps, into a hierarchy in which an item is its own name."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeAlias

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, count, loss, routine
from posim_nb.orders.order import Order
from posim_nb.readers import limits
from posim_nb.readers.building.hierarchies.namesakes import with_namesakes
from posim_nb.readers.building.hierarchies.obsolete import obsolete_rows, retired
from posim_nb.readers.building.items import item_details
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.items import label_column
from posim_nb.readers.request import Request
from posim_nb.readers.tables.references import begins

Path: TypeAlias = tuple[str, ...]


def from_rows(
    paths: list[Path],
    table: Table,
    request: Request,
    columns: list[int],
    *,
    titles: Mapping[Path, str] | None = None,
) -> Order:
    """The order of a table with paths in these columns. `titles` says that steps are codes."""
    if request.item is not None and (item := table.find(request.item, "item")) not in columns:
        paths = _with_items(paths, table.text(item).to_list())
        label = label_column(table, request, item, set(columns))
        request = replace(request, label=None if label is None else table.reference(label))
    flagged = obsolete_rows(table, request)
    if flagged is None:
        return from_paths(paths, table, request, titles=titles)
    names = pl.Series([path[-1] if path else None for path in paths], dtype=pl.String)
    labels = pl.Series(list(map((titles or {}).get, paths)), dtype=pl.String)
    live = (~flagged).arg_true()
    order = from_paths([paths[row] for row in live], table.take(live), request, titles=titles)
    gone = retired(table, flagged, names, labels).items()
    return order.annotated(retired={name: fate for name, fate in gone if name not in order})


def _with_items(paths: list[Path], items: list[str | None]) -> list[Path]:
    """Each item hangs below its path, unless the paths end in their items already."""
    rows = list(zip(paths, items, strict=True))
    is_included = 2 * sum(path[-1:] == (item,) for path, item in rows) > len(rows)
    return [
        path if item is None or (is_included and path[-1:] == (item,)) else (*path, item)
        for path, item in rows
    ]


def from_paths(
    paths: list[Path], table: Table, request: Request, *, titles: Mapping[Path, str] | None = None
) -> Order:
    """The order that a path for each row of the table gives."""
    rows = _first_rows(paths, table, request)
    tree = Order.from_paths(list(rows))
    every: list[Path] = list(tree.details.paths)  # type: ignore[arg-type]
    label = None if request.label is None else table.find(request.label, "label")
    own = pl.Series(list(map(rows.get, every)), dtype=pl.Int64)
    details = item_details(table, request, label, own)
    if titles:
        details["labels"] = pl.Series(list(map(titles.get, every)), dtype=pl.String)
    details["columns"] = _telling(details.get("columns"), details.get("labels"), tree)
    order = with_namesakes(tree.annotated(**details), request, table.notes)
    if titles is not None and all(x == path[-1] for x, path in zip(tree.names, every, strict=True)):
        order = order.annotated(paths=None)  # a code says who an item is, wherever it stands
    order = order.annotated(notes=tuple(table.notes))
    return order.reversed() if request.reverse else order


def _first_rows(paths: list[Path], table: Table, request: Request) -> dict[Path, int]:
    if empty := [at for at, path in enumerate(paths) if not path]:
        table.notes.append(loss(f"Left out {table.at(empty)}, with no path.", set_aside=len(empty)))
    if len(empty) == len(paths):
        raise InputError(Option(str(request.shape)), ": no row holds a path. ", table.listing())
    if (depth := max(map(len, paths))) > limits.PATH_STEPS:
        raise InputError(
            f"A path has {depth:,} steps, and the limit is {limits.PATH_STEPS:,}. Check ",
            Option("path_separator"),
            ", or give the hierarchy as item and parent columns.",
        )
    rows: dict[Path, int] = {}
    for at, path in enumerate(paths):
        if path:
            rows.setdefault(path, at)
    if repeats := len(paths) - len(empty) - len(rows):
        table.notes.append(routine(f"Counted once {count(repeats, 'repeated path')}."))
    return rows


def _telling(
    columns: pl.DataFrame | None, labels: pl.Series | None, tree: Order
) -> pl.DataFrame | None:
    """The columns that identify items: not labels, nor ids of a place such as ap-2-1."""
    if columns is None:
        return None
    upper, lower = (end[:: len(tree) // 2000 + 1] for end in tree.structure.links())

    def spells_position(cells: pl.Series) -> bool:
        above, own = cells.gather(upper), cells.gather(lower)
        extends = (begins(above, own) & (own != above)).drop_nulls()
        return len(extends) > 0 and np.mean(extends.to_numpy()) > 0.8

    kept = [
        c for c in columns if not spells_position(c) and (labels is None or (c != labels).any())
    ]
    return pl.DataFrame(kept) if kept else None
