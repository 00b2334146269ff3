"""`read`: one order from a file or a frame."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import IO, Any, TypeAlias

from posim_nb.errors import InputError
from posim_nb.messages import Either, Options, quote, routine, say, some
from posim_nb.orders.inputs import naming
from posim_nb.orders.order import Order
from posim_nb.readers.building.build import build
from posim_nb.readers.building.finish import finished
from posim_nb.readers.building.hierarchies.nested import read_nested
from posim_nb.readers.building.hierarchies.networks import read_network
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Content, Nested, Network, Piece
from posim_nb.readers.content.table import Column, Table
from posim_nb.readers.guessing.choice import UnclearError, choose
from posim_nb.readers.opening import open_source
from posim_nb.readers.request import SHAPES, HeaderOption, Request, checked
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.tables.body import as_table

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
    origin = Origin.of(source)
    with naming(name or origin.file_name):
        request = checked(**options)
        return read_content(open_source(source, origin, request), origin, request)


def read_content(content: Content, origin: Origin, request: Request) -> Order:
    notes, part = list(content.notes), content.parts[0]
    if len(content.parts) > 1:
        part = _pick_sheet(content, origin, request)
    if isinstance(part, Table | Grid):
        if content.has_sheets and request.sheet is None:
            notes.append(routine("Picked ", Options({"sheet": part.sheet}), "."))
        table = as_table(part, request)
        plan = choose(table, request, origin)
        sheet = {"sheet": part.sheet} if content.has_sheets else {}
        order = build(plan).annotated(options=sheet | plan.request.given())
        return finished(order, request.name or _name(content, origin, table, request), notes)
    request.refuse(FOR_TABLES, "this file gives its own order, and is not a table")
    if isinstance(part, Network):
        order = read_network(part, request)
    elif isinstance(part, Nested):
        order = read_nested(part, request)
    elif len(part) == 1:
        request.refuse(["item", "label", "aliases", "where", "reverse"], "this is a ballot")
        (order,) = part.values()
    else:
        every = origin.reading({}, "read_all")
        remedy = Either(
            say("Read them all with ", every, ', and take one by its name: "voter 1".'),
            "Save the ballot that you need in a file of its own.",
        )
        raise InputError(f"The file holds the orders of {len(part):,} voters. ", remedy)
    return finished(order.annotated(options=request.given()), request.name or origin.stem, notes)


def _pick_sheet(content: Content, origin: Origin, request: Request) -> Piece:
    """The only sheet that holds an order with the columns asked for."""
    grids = [part for part in content.parts if isinstance(part, Grid)]
    fitting, failures = [], []
    for grid in grids:
        try:
            table = as_table(grid, request)
            for column in request.headings():
                table.find(column, "column")
            choose(table, request, origin)
        except UnclearError:
            pass
        except InputError as error:
            failures.append(say(f"\n  {quote(grid.sheet)}: ", error.message))
            continue
        fitting.append(grid)
    if len(fitting) == 1:
        return fitting[0]
    if not fitting:
        raise InputError("No sheet can be read in this way.", *failures[:10])
    raise UnclearError(
        f"Several sheets could be meant: {some([grid.sheet for grid in fitting], 30)}. "
        "Say which, as in:\n  ",
        origin.reading(replace(request, sheet=fitting[0].sheet).given()),
    )


def _name(content: Content, origin: Origin, table: Table, request: Request) -> str | None:
    """The file's name, and whatever tells this order from others in the same file."""
    parts = [str(value) for value in (request.where or {}).values() if isinstance(value, str | int)]
    if content.has_sheets:
        parts.insert(0, str(table.sheet))
    if not parts and request.shape in ("rank", "score", "grade") and table.width > 2:
        header = table.headers[table.find(getattr(request, request.shape), request.shape)]
        if not vocabulary.is_only(header, vocabulary.GRADE | vocabulary.SCORE):
            parts.append(header)
    return " ".join(filter(None, [origin.stem, *parts])) or None
