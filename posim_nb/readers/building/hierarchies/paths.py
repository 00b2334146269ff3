"""Paths in a column, into a hierarchy."""

from __future__ import annotations

import re
from dataclasses import replace

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, Options, quote, routine, some
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.steps import Path, from_rows
from posim_nb.readers.building.items import named_rows
from posim_nb.readers.content.cells import clean
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.paths import (
    BARE_RANK,
    PLAIN_MARKS,
    find_separator,
    split_ids,
    steps,
)
from posim_nb.readers.request import Request


def read_paths(table: Table, request: Request) -> Order:
    column = table.find(request.path, "path")  # type: ignore[arg-type]
    table = named_rows(table, column if request.item is None else table.find(request.item, "item"))
    if isinstance(table.columns[column].dtype, pl.List):
        rows = (row or () for row in table.columns[column].to_list())
        paths = [tuple(filter(None, (clean(str(step or "")) for step in row))) for row in rows]
        return from_rows(paths, table, request, [column])
    if table.width == 1 and (comments := table.text(column).str.contains("^#( |$)")).any():
        table.notes.append(routine(f"Skipped the comments in {table.at(comments.arg_true())}."))
        table = table.take((~comments).arg_true())
    ids, cells = split_ids(table.text(column))
    if ids is not None:
        first = quote(table.text(column)[0])
        table.notes.append(routine(f"Left the id off the start of each path, as in {first}."))
        table = replace(table, headers=[*table.headers, "path id"], columns=[*table.columns, ids])
    mark = _mark(table, column, cells, request)
    if len(bare := cells.str.extract(rf"(?:^|[;|,] ?)({BARE_RANK}) ?(?:[;|,]|$)").drop_nulls()):
        table.notes.append(routine(f"A rank with no name, such as {quote(bare[0])}, is no step."))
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
        table.notes.append(routine("Split the paths with ", Options({"path_separator": mark}), "."))
    return mark
