"""A column for each level, or one that gives each row's depth, into a hierarchy."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, Options, quote, some
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.from_paths import Path, from_rows
from posim_nb.readers.building.hierarchies.linking import parents_by_depth
from posim_nb.readers.building.items import named_rows
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import is_missing
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.codes import are_codes
from posim_nb.readers.guessing.items import has_titles, level_titles, name_columns, title_column
from posim_nb.readers.guessing.levels import depths, first_filled, holds_depths, slanted_titles
from posim_nb.readers.request import Request


def read_levels(table: Table, request: Request) -> Order:
    """The hierarchy of the columns in levels=."""
    columns = [table.find(column, "levels") for column in request.levels or ()]
    if len(columns) == 1 and holds_depths(table.text(columns[0])):
        return _read_depths(table, request, columns[0])
    if len(set(columns)) < max(2, len(columns)):
        raise InputError(
            Option("levels"),
            " needs two or more different columns, the top one first, or one column "
            "that numbers each row's depth. ",
            table.listing(),
        )
    cells = [_without_fillers(table, column, columns) for column in columns]
    after = [table.text(columns[-1] + 1)] if columns[-1] + 1 < table.width else []
    titles = slanted_titles(cells + after, len(cells)) if after else None
    if titles is not None:
        depth = first_filled(cells)[0]
        cells = [pl.select(pl.when(depth == at).then(c)).to_series() for at, c in enumerate(cells)]
    paths = _paths(table, columns, cells)
    _check_direction(table, columns, paths)
    has_item = request.item is not None and table.find(request.item, "item") not in columns
    if has_item or not are_codes(pl.concat([column.drop_nulls() for column in cells])):
        return from_rows(paths, table, request, columns)
    named = {} if request.label is not None else _titles(table, request, columns, paths, titles)
    return from_rows(paths, table, request, columns, titles=named)


def _titles(
    table: Table, request: Request, columns: list[int], paths: list[Path], own: pl.Series | None
) -> dict[Path, str]:
    """What the codes mean, from a column beside each level, or one for each row's last code."""
    if own is None and (beside := level_titles(table, columns)):
        each = [(depth, table.text(column).to_list()) for depth, column in beside.items()]
        return {
            path[: depth + 1]: title
            for depth, cells in each
            for path, title in zip(paths, cells, strict=True)
            if title and depth < len(path)
        }
    if own is None and (column := title_column(table, request, set(columns))) is not None:
        own = table.text(column)
    return {} if own is None else dict(zip(paths[::-1], own.reverse(), strict=True))


def _paths(table: Table, columns: list[int], cells: list[pl.Series]) -> list[Path]:
    """Each row's path, with the upper levels that it leaves empty filled from above."""
    paths: list[Path] = []
    merged, gapped = [], []
    # Where the top name is written out row after row, an empty cell is no ditto.
    is_merged = cells[0].null_count() >= (cells[0] == cells[0].shift()).sum()
    above: tuple[str | None, ...] = ()
    for at, row in enumerate(zip(*(column.to_list() for column in cells), strict=True)):
        used = [depth for depth, cell in enumerate(row) if cell]
        if used and used[0] > 0 and is_merged:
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
    if merged and sum(column.count() for column in cells) <= len(table):
        table.routine("Put each row under the last row above it of a higher level.")
    elif merged:
        table.note(f"Filled the empty upper levels of {table.at(merged)} from above.")
    if gapped:
        table.note(f"A level is skipped in {table.at(gapped)}: the next one moved up.")
    return paths


def _check_direction(table: Table, columns: list[int], paths: list[Path]) -> None:
    tops, ends = (len({path[step] for path in paths if path}) for step in (0, -1))
    if tops > 2 * ends:
        turned = Options({"levels": [table.reference(column) for column in columns[::-1]]})
        said = f"{tops:,} names are at the top and {ends:,} at the bottom."
        table.caution(said, " Did you mean ", turned, "?")


def _without_fillers(table: Table, column: int, levels: list[int]) -> pl.Series:
    """A level's cells, with null for the marks that end a short branch.

    NA and None can be names, unless they stand many times.
    """
    cells = table.text(column)
    marks = Counter(cells.filter(is_missing(cells)).drop_nulls())
    fillers = [mark for mark in marks if not mark.isalpha()]
    for word in (mark for mark in marks if mark in ("NA", "NULL", "NaN", "nan")):
        beside = (table.text(other).filter(cells == word) for other in levels if other != column)
        is_spread = column > 0 and table.text(column - 1).filter(cells == word).n_unique() > 1
        fillers += [word] * (is_spread or sum(word in others for others in beside) > 1)
    if fillers:
        table.note(f"Took {some(fillers)} in {table.title(column)} for an empty cell.")
    return cells.replace(fillers, None) if fillers else cells


def _read_depths(table: Table, request: Request, column: int) -> Order:
    """The hierarchy in which each row lies under the last one of a lesser depth."""
    item = _item(table, column) if request.item is None else table.find(request.item, "item")
    table = named_rows(table, item)
    names, levels = table.text(item), depths(table.text(column))
    for at in levels.is_null().arg_true():
        raise InputError(
            f"{quote(names[at])} ({table.at([at])}) has no depth in {table.title(column)}. "
            "Give it a whole number, or remove the row."
        )
    paths: list[Path] = []
    for name, parent in zip(names, parents_by_depth(levels).tolist(), strict=True):
        paths.append((*paths[parent], name) if parent >= 0 else (name,))
    said = f"Put each name in {table.title(item)} under the last row above it of a higher level."
    table.routine(said)
    return from_rows(paths, table, replace(request, item=table.reference(item)), [column])


def _item(table: Table, column: int) -> int:
    """The likeliest column of items beside a column of depths."""
    others = [c for c in table.distinct_columns() if c != column]
    described = (c for c in others if has_titles(table, c))
    ids = (c for c in others if vocabulary.is_id(table.headers[c]))
    for item in (*name_columns(table, {column}), *described, *ids):
        return item
    raise InputError("Name the column of items with ", Option("item"), ". ", table.listing())
