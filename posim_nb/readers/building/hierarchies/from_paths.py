"""Paths into a hierarchy, in which an item is known by its own name and not its whole path."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeAlias

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, Options, count, quote, some
from posim_nb.orders.names import find
from posim_nb.orders.order import Order
from posim_nb.readers import limits
from posim_nb.readers.building.hierarchies.linking import linked
from posim_nb.readers.building.hierarchies.obsolete import obsolete_rows, retired
from posim_nb.readers.building.items import item_details, named_rows
from posim_nb.readers.content.cells import clean, repeated
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.items import label_column
from posim_nb.readers.guessing.paths import BARE_RANK, PLAIN_MARKS, find_separator, split_ids, steps
from posim_nb.readers.request import Request
from posim_nb.readers.tables.identifiers import begins

Path: TypeAlias = tuple[str, ...]


def read_paths(table: Table, request: Request) -> Order:
    """The hierarchy of the column in path=, whose cells are text or lists of steps."""
    column = table.find(request.path, "path")
    table = named_rows(table, column if request.item is None else table.find(request.item, "item"))
    if isinstance(table.columns[column].dtype, pl.List):
        rows = (row or () for row in table.columns[column].to_list())
        paths = [tuple(filter(None, (clean(str(step or "")) for step in row))) for row in rows]
        return from_rows(paths, table, request, [column])
    if table.width == 1 and (comments := table.text(column).str.contains("^#( |$)")).any():
        table.routine(f"Skipped the comments in {table.at(comments.arg_true())}.")
        table = table.take((~comments).arg_true())
    ids, cells = split_ids(table.text(column))
    if ids is not None:
        first = quote(table.text(column)[0])
        table.routine(f"Left the id off the start of each path, as in {first}.")
        table = table.with_column("path id", ids)
    mark = _mark(table, column, cells, request)
    if len(bare := cells.str.extract(rf"(?:^|[;|,] ?)({BARE_RANK}) ?(?:[;|,]|$)").drop_nulls()):
        table.routine(f"A rank with no name, such as {quote(bare[0])}, is no step.")
    paths = [steps(cell or "", mark) for cell in cells]
    if request.path_separator is None and mark in PLAIN_MARKS:
        paths = _split_further(paths, mark.strip())
    return from_rows(paths, table, request, [column])


def _split_further(paths: list[Path], mark: str) -> list[Path]:
    """The paths, also split where the mark lacks its spaces, but not in <b> or "Age >65"."""
    known = {step for path in paths for step in path}
    parted = {
        step: steps(step, mark)
        for step in known
        if mark in step.strip(mark) and "<" not in step
        if steps(step, mark)[0] in known or re.search(rf"[^\W\d] ?{mark} ?[^\W\d]", step)
    }
    if not parted:
        return paths
    return [tuple(x for step in path for x in parted.get(step, (step,))) for path in paths]


def _mark(table: Table, column: int, cells: pl.Series, request: Request) -> str:
    """What parts the steps, as it was given or found."""
    mark = request.path_separator or find_separator(cells, asked=True)
    if mark is None or not cells.str.contains(mark, literal=True).any():
        raise InputError(
            f"The cells of {table.title(column)}, such as {some(cells.head(2).to_list())}, "
            f"hold no {quote(mark) if mark else 'usual separator'}. Pass what parts their "
            "steps as ",
            Option("path_separator"),
            ".",
        )
    if request.path_separator is None and mark not in PLAIN_MARKS:
        table.routine("Split the paths with ", Options({"path_separator": mark}), ".")
    return mark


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
    return order.annotated(retired={name: x for name, x in gone if name not in order})


def _with_items(paths: list[Path], items: list[str | None]) -> list[Path]:
    """The paths with each row's item as a last step, unless they end in their items already."""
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
    details["columns"] = _identifying(details.get("columns"), details.get("labels"), tree)
    order = _with_namesakes(tree.annotated(**details), table, request)
    if titles is not None and all(x == path[-1] for x, path in zip(tree.names, every, strict=True)):
        order = order.annotated(paths=None)  # a code says who an item is, wherever it stands
    order = order.annotated(notes=tuple(table.notes))
    return order.reversed() if request.reverse else order


def _first_rows(paths: list[Path], table: Table, request: Request) -> dict[Path, int]:
    """The first row of each path."""
    if empty := [at for at, path in enumerate(paths) if not path]:
        table.loss(f"Left out {table.at(empty)}, with no path.", set_aside=len(empty))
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
        table.routine(f"Counted once {count(repeats, 'repeated path')}.")
    return rows


def _identifying(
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


def _with_namesakes(tree: Order, table: Table, request: Request) -> Order:
    """The tree of some paths, with its repeated names told apart or joined, as was asked."""
    names = pl.Series([path[-1] for path in tree.details.paths], dtype=pl.String)  # type: ignore[union-attr]
    if not (namesakes := repeated(names).to_list()):
        return tree
    found = f"{count(len(namesakes), 'name')} found under several parents"
    if request.namesakes == "apart":
        copies = _copied_branches(tree, names)
        hint = f" The same children come again under {copies:,} of them." if copies else ""
        said = f"Told apart {found}, by the path: {some(namesakes)}.{hint} If a name is one item "
        table.note(said, "wherever it stands, pass ", Option("namesakes", "same"), ".")
        return tree
    table.note(f"Read as one item each of {found}: {some(namesakes)}.")
    first = names.is_first_distinct().arg_true()
    item = find(names, names.gather(first))
    upper, lower = np.unique(np.stack([item[end] for end in tree.structure.links()]), axis=1)
    upright = replace(request, reverse=False)
    joined = linked(names.gather(first), (upper, lower), table, upright, is_top_down=True)
    details = replace(tree.details.take(first.to_numpy().astype(np.int64)), paths=None)
    return Order.build(joined.names, joined.structure, details)


def _copied_branches(tree: Order, names: pl.Series) -> int:
    """How many names have the very same children in two places."""
    children: dict[int, set[str]] = defaultdict(set)
    upper, lower = tree.structure.links()
    for parent, child in zip(upper.tolist(), names.gather(lower), strict=True):
        children[parent].add(child)
    branches = zip(names.gather(list(children)), map(frozenset, children.values()), strict=True)
    return len({name for (name, _), times in Counter(branches).items() if times > 1})
