"""`read`: one order from a file or a frame."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import IO, Any, TypeAlias

from posim_nb.errors import InputError
from posim_nb.messages import quote, some
from posim_nb.orders.inputs import naming
from posim_nb.orders.order import Order
from posim_nb.readers import headings
from posim_nb.readers.grid import Grid
from posim_nb.readers.guess import UnclearError, complete
from posim_nb.readers.header import HeaderOption
from posim_nb.readers.networks import Network, read_network
from posim_nb.readers.notes import finished
from posim_nb.readers.opening import Opened, Part, as_table, open_source
from posim_nb.readers.parents import read_parents
from posim_nb.readers.paths import read_levels, read_paths
from posim_nb.readers.rankings import read_ranking
from posim_nb.readers.request import SHAPES, Request, checked, spelled
from posim_nb.readers.source import file_name
from posim_nb.readers.table import Column, Table
from posim_nb.readers.trees import Nested, read_nested

Readable: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str] | Any
"""A path, an open file, or a polars or pandas frame."""
FOR_TABLES = (*SHAPES, "grades", "header", "decimal", "duplicates", "path_separator")


def read(
    source: Readable,
    *,
    item: Column | None = None,
    label: Column | None = None,
    rank: Column | None = None,
    score: Column | None = None,
    grade: Column | None = None,
    grades: Sequence[object] | None = None,
    criteria: Mapping[Any, str] | None = None,
    parent: Column | None = None,
    path: Column | None = None,
    levels: Sequence[Column] | None = None,
    where: Mapping[Any, object] | None = None,
    sheet: str | int | None = None,
    duplicates: str = "drop",
    aliases: Sequence[Column] | Column | None = None,
    name: str | None = None,
    reverse: bool = False,
    cycles: str = "error",
    relations: Sequence[str] | None = None,
    path_separator: str | None = None,
    format: str | None = None,
    encoding: str | None = None,
    header: HeaderOption = "auto",
    decimal: str | None = None,
) -> Order:
    """Read a ranking or a hierarchy from a path, an open file, or a polars or pandas frame.

    Start with `read(path)`. It picks what is plain and notes its choice, or raises an InputError
    with calls to copy. A column is a header, or a position from 0. Items are always text.

    >>> import io
    >>> read(io.StringIO("Rank;Club\\n1;PSV\\n=2;Ajax\\n=2;AZ\\n"))
    <Order: bucket order of 3 items, top: "PSV" > "Ajax" = "AZ">

    What orders the items (one of these):
        rank: a column in which low is better. It may hold =12, 12th, 201–250 or 1501+.
        score: a column in which high is better. It may hold 13,802 or <0.1.
        grade: a column of grades. `grades` lists them best first, unless the scale is usual.
        criteria: several columns, as {"citations": "max", "price": "min"}. An item precedes
            those that it equals or beats on all, and beats on one.
        parent: a column with each item's parent.
        path: a column of paths. `path_separator` is what parts their steps.
        levels: a column for each level, the top one first.

    Which items:
        item, label: the columns that identify an item, and that name it for the reader.
        aliases: columns of other identifiers, such as ISSNs, by which `compare` pairs items.
        where: the rows to keep, as {"year": 2016}. A list gives several values.
        sheet: a workbook's sheet, by name or position.
        duplicates: "drop", "best" or "error", for an item listed with different values.

    The rest:
        name: what results call this order.
        reverse: turn the order upside down, as links from child to parent need.
        cycles: "keep" reads links that form cycles as a preorder.
        relations: the OBO relations to follow; ["is_a"] unless given.
        format, encoding, header, decimal: overrule a guess. `header` is a row from 0, True for
            the first, or False for none. `decimal` is "." or ",".
    """
    options = {option: value for option, value in locals().items() if option != "source"}
    with naming(name or file_name(source)):
        request = checked(**options)
        return read_opened(open_source(source, request), request)


def read_opened(opened: Opened, request: Request) -> Order:
    notes, part = list(opened.notes), opened.parts[0]
    if len(opened.parts) > 1:
        part = _pick_sheet(opened, request)
    if isinstance(part, Table | Grid):
        if opened.has_sheets and request.sheet is None:
            notes.append(f"Picked {spelled({'sheet': part.sheet})}.")
        table = as_table(part, request)
        order = read_table(table, complete(table, request, opened.call))
        return finished(order, request.name or _name(opened, table, request), notes)
    request.refuse(FOR_TABLES, "this file gives its own order, and is not a table")
    if isinstance(part, Network):
        order = read_network(part, request)
    elif isinstance(part, Nested):
        order = read_nested(part, request)
    elif len(part) == 1:
        request.refuse(["item", "label", "aliases", "where", "reverse"], "this is a ballot")
        (order,) = part.values()
    else:
        raise InputError(
            f"The file holds the orders of {len(part):,} voters. Read them all with "
            f'{opened.call.replace("read", "read_all", 1)}), and take one by its name: "voter 1".'
        )
    return finished(order, request.name or opened.name, notes)


def read_table(table: Table, request: Request) -> Order:
    """From a request that names every column."""
    if request.shape != "path":
        request.refuse(["path_separator"], "it parts the steps of a path= column")
    if request.shape != "parent":
        request.refuse(["cycles"], "only links can form them")
    readers = {"parent": read_parents, "path": read_paths, "levels": read_levels}
    return readers.get(str(request.shape), read_ranking)(table, request)


def _pick_sheet(opened: Opened, request: Request) -> Part:
    """The only sheet that holds an order with the columns asked for."""
    grids = [part for part in opened.parts if isinstance(part, Grid)]
    fitting, failures = [], []
    for grid in grids:
        try:
            table = as_table(grid, request)
            for column in request.headings():
                table.find(column, "column")
            complete(table, request, opened.call)
        except UnclearError:
            pass
        except InputError as error:
            failures.append(f"\n  {quote(grid.sheet)}: {error}")
            continue
        fitting.append(grid)
    if len(fitting) == 1:
        return fitting[0]
    if not fitting:
        raise InputError(f"No sheet can be read in this way.{''.join(failures[:10])}")
    example = spelled(replace(request, sheet=fitting[0].sheet).given())
    raise InputError(
        f"Several sheets could be meant: {some([grid.sheet for grid in fitting], 30)}. "
        f"Say which, as in:\n  {opened.call}, {example})"
    )


def _name(opened: Opened, table: Table, request: Request) -> str | None:
    """The file's name, and whatever tells this order from others in the same file."""
    parts = [str(value) for value in (request.where or {}).values() if isinstance(value, str | int)]
    if opened.has_sheets:
        parts.insert(0, str(table.sheet))
    if not parts and request.shape in ("rank", "score", "grade") and table.width > 2:
        header = table.headers[table.find(getattr(request, request.shape), request.shape)]
        if not headings.is_only(header, headings.GRADE | headings.SCORE):
            parts.append(header)
    return " ".join(filter(None, [opened.name, *parts])) or None
