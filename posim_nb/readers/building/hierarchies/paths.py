"""Paths in a column, or one level in each of several columns, into a hierarchy."""

from __future__ import annotations

from collections import Counter

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, Options, caution, count, loss, note, quote, routine, some
from posim_nb.orders.order import Order
from posim_nb.readers import limits
from posim_nb.readers.building.items import item_details, named_rows
from posim_nb.readers.content.cells import clean, is_missing
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.hierarchies.separators import LEADING_ID, PLAIN_MARKS, find_separator
from posim_nb.readers.request import Request

Path = tuple[str, ...]


def read_paths(table: Table, request: Request) -> Order:
    column = table.find(request.path, "path")  # type: ignore[arg-type]
    _refuse_item(table, request, [column])
    table = named_rows(table, column)
    if isinstance(table.columns[column].dtype, pl.List):
        steps = [
            [clean(str(step or "")) for step in row] for row in table.columns[column].to_list()
        ]
        return from_paths([tuple(filter(None, row)) for row in steps], table, request)
    cells = table.text(column)
    if table.width == 1 and (comments := cells.str.contains("^#( |$)")).any():
        table.notes.append(routine(f"Skipped the comments in {table.at(comments.arg_true())}."))
        table = table.take((~comments).arg_true())
        cells = table.text(column)
    ids = cells.str.extract(LEADING_ID, 0)
    if len(ids) > 1 and not ids.has_nulls() and ids.n_unique() == cells.n_unique():
        table.notes.append(
            routine(f"Left the id off the start of each path, as in {quote(cells[0])}.")
        )
        cells = cells.str.replace(LEADING_ID, "")
    mark = request.path_separator or find_separator(cells, asked=True)
    if mark is None or not cells.str.contains(mark, literal=True).any():
        raise InputError(
            f"The cells of {table.title(column)}, such as {some(cells.head(2).to_list())}, "
            f"hold no {quote(mark) if mark else 'usual separator'}. Pass what parts their "
            "steps as ",
            Option("path_separator"),
            ".",
        )
    if request.path_separator is None:
        if mark not in PLAIN_MARKS:
            table.notes.append(
                routine("Split the paths with ", Options({"path_separator": mark}), ".")
            )
        elif cells.str.contains(rf"\p{{L}}{mark.strip()}\p{{L}}|\S{mark[1:]}").any():
            mark = mark.strip()  # typed by hand, with and without spaces
    paths = [tuple(filter(None, map(str.strip, cell.split(mark)))) for cell in cells.to_list()]
    return from_paths(paths, table, request)


def read_levels(table: Table, request: Request) -> Order:
    columns = [table.find(column, "levels") for column in request.levels or ()]
    if len(set(columns)) < max(2, len(columns)):
        raise InputError(
            Option("levels"),
            " needs two or more different columns, the top one first. ",
            table.listing(),
        )
    _refuse_item(table, request, columns)
    cells = [_without_fillers(table, column) for column in columns]
    paths: list[Path] = []
    merged, gapped = [], []
    above: tuple[str | None, ...] = ()
    for at, row in enumerate(zip(*(column.to_list() for column in cells), strict=True)):
        used = [depth for depth, cell in enumerate(row) if cell]
        if used and used[0] > 0:
            # Merged cells and outlines give a name once, and leave the cells below it empty.
            if not any(above[: used[0]]):
                raise InputError(
                    f"{quote(row[used[0]])} ({table.at([at])}) has nothing above it in "
                    f"{table.title(columns[0])}. List ",
                    Option("levels"),
                    " from the top down, or fill that cell.",
                )
            row = above[: used[0]] + row[used[0] :]
            merged.append(at)
        if used and not all(row[: used[-1]]):
            gapped.append(at)
        paths.append(tuple(filter(None, row)))
        above = row if used else above
    if merged:
        table.notes.append(note(f"Filled the empty upper levels of {table.at(merged)} from above."))
    if gapped:
        table.notes.append(
            note(f"A level is skipped in {table.at(gapped)}: the next one moved up.")
        )
    tops, ends = (len({path[step] for path in paths if path}) for step in (0, -1))
    if tops > 2 * ends:
        turned = Options({"levels": [table.reference(column) for column in columns[::-1]]})
        table.notes.append(
            caution(
                f"{tops:,} names are at the top and {ends:,} at the bottom. Did you mean ",
                turned,
                "?",
            )
        )
    return from_paths(paths, table, request)


def _without_fillers(table: Table, column: int) -> pl.Series:
    """A dash ends a short branch. NA and None can be names, unless they stand many times."""
    cells = table.text(column)
    marks = Counter(cells.filter(is_missing(cells)).drop_nulls())
    fillers = [mark for mark in marks if not mark.isalpha()]
    if column and (words := [mark for mark in marks if mark in ("NA", "NULL", "NaN", "nan")]):
        parents = table.text(column - 1)
        fillers += [word for word in words if parents.filter(cells == word).n_unique() > 1]
    if fillers:
        table.notes.append(
            note(f"Took {some(fillers)} in {table.title(column)} for an empty cell.")
        )
    return cells.replace(fillers, None) if fillers else cells


def _refuse_item(table: Table, request: Request, columns: list[int]) -> None:
    if request.item is not None and table.find(request.item, "item") not in columns:
        raise InputError(
            Option("item"),
            " does not go with ",
            Option(str(request.shape)),
            ", where each step is an item by its own name. Leave it out, add that column to ",
            Option("levels"),
            ", or pass it as ",
            Option("aliases"),
            " to match by it.",
        )


def from_paths(paths: list[Path], table: Table, request: Request) -> Order:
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
    rows = {path: at for at, path in reversed(list(enumerate(paths))) if path}
    if repeats := len(paths) - len(empty) - len(rows):
        table.notes.append(routine(f"Counted once {count(repeats, 'repeated path')}."))
    order = Order.from_paths([path for path in paths if path])
    label = None if request.label is None else table.find(request.label, "label")
    details = {}
    if label is not None or request.aliases:
        own = pl.Series(list(map(rows.get, order.details.paths)), dtype=pl.Int64)  # type: ignore[arg-type]
        details = item_details(table, request, label, own)
    order = order.annotated(notes=(*table.notes, *order.details.notes), **details)
    return order.reversed() if request.reverse else order
