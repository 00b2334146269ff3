"""`read`: one order from a file or a frame, led through each stage of reading."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import IO, Any, TypeAlias

from posim_nb.errors import InputError, UnclearError, warn
from posim_nb.messages import Either, Option, Options, quote, routine, say, some
from posim_nb.orders.inputs import naming
from posim_nb.orders.order import Order
from posim_nb.readers.building.build import build
from posim_nb.readers.building.hierarchies.from_graphs import read_nested, read_network, read_tree
from posim_nb.readers.building.hierarchies.linking import shape_warnings
from posim_nb.readers.building.own_frame import own_order
from posim_nb.readers.choice import MOST_OFFERS, choose, with_offers
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Ballots, Content, Nested, Network, Piece, Trees
from posim_nb.readers.content.table import Column, Table
from posim_nb.readers.formats import dataframes, known
from posim_nb.readers.guessing.evidence import ENOUGH
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.request import RANKINGS, ROW_ORDER, SHAPES, HeaderOption, Request, checked
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.sources.source import load
from posim_nb.readers.tables.body import as_table

Readable: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str] | Any
"""A path, an open file, or a polars or pandas frame."""
Structured: TypeAlias = Nested | Network | Ballots | Trees
"""A part that gives its own order, with no column to choose."""
FOR_TABLES = (*SHAPES, "grades", "bounds", "header", "decimal", "duplicates", "path_separator")
_READ_AS: dict[type, str] = {Network: "its links", Nested: "its nesting"}


def read(
    source: Readable,
    *,
    item: Column | Sequence[Column] | None = None,
    label: Column | None = None,
    rank: Column | None = None,
    score: Column | None = None,
    grade: Column | None = None,
    grades: Sequence[object] | None = None,
    criteria: Mapping[Any, str] | None = None,
    parent: Column | None = None,
    path: Column | None = None,
    levels: Sequence[Column] | None = None,
    code: Column | None = None,
    bounds: Sequence[Column] | bool = False,
    where: Mapping[Any, object] | None = None,
    sheet: str | int | None = None,
    duplicates: str | None = None,
    namesakes: str = "apart",
    aliases: Sequence[Column] | Column | None = None,
    name: str | None = None,
    reverse: bool = False,
    cycles: str = "error",
    relations: Sequence[str] | None = None,
    rooted: bool | None = None,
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
        rank: a column in which low is better. It may hold =12, 12th, 201–250, 1501+ or 2:01:39.
            rank="row order" takes the rows as they run.
        score: a column in which high is better. It may hold 13,802 or <0.1.
            Beside either, `bounds` makes an interval order: two columns as [low, high], or True
            for cells such as 71.2 ± 1.5.
        grade: a column of grades. `grades` lists them best first, unless the scale is usual.
        criteria: several columns, as {"citations": "max", "price": "min"}. An item precedes
            those that it equals or beats on all, and beats on one.
        parent: a column with each item's parent. For an adjacency matrix, pass
            item="matrix column", parent="matrix row".
        path: a column of paths. `path_separator` is what parts their steps.
        levels: a column for each level, the top one first.
        code: a column of codes whose prefixes are the hierarchy: 11, 111, 1111.

    Which items:
        item, label: the columns that identify an item, and that name it for the reader.
            Several columns make one name: item=["model", "size"] gives "Wren (224)".
            Beside `path` or `levels`, each item hangs below its path.
        aliases: columns of other identifiers, such as ISSNs, by which `compare` pairs items.
        where: the rows to keep, as {"year": 2016}. A list gives several values, and
            {"Country": {"not": "World"}} leaves rows out.
        sheet: a workbook's sheet, by name or position.
        duplicates: "drop", "best", "apart" or "error", for an item listed with different values.
            If it is left out, a few such items are dropped with a warning.
        namesakes: "same" makes one item of a name that paths or levels have under two parents.

    The rest:
        name: what results call this order.
        reverse: turn the order upside down, as links from child to parent need.
        cycles: "keep" reads links that form cycles as a preorder.
        relations: the OBO relations to follow; ["is_a"] unless given.
        rooted: whether the root of a Newick or Nexus tree has a meaning; else the file decides.
        format, encoding, header, decimal: overrule a guess. `header` is a row from 0, True for
            the first, or False for none. `decimal` is "." or ",".
    """
    options = {option: value for option, value in locals().items() if option != "source"}
    origin = Origin.of(source)
    with naming(name or origin.file_name):
        request = checked(**options)
        if (order := own_order(source, request)) is not None:
            return order
        return read_content(open_source(source, origin, request), origin, request)


def open_source(source: object, origin: Origin, request: Request) -> Content:
    """The source parsed as far as it can be without knowing which columns are wanted."""
    if dataframes.is_frame(source):
        options = ["sheet", "rooted", "format", "encoding", "header", "relations"]
        request.refuse(options, "this is a data frame, not a file")
        return Content([dataframes.from_frame(source)])
    return known.parse(load(source, origin, request.encoding), request)


def read_content(content: Content, origin: Origin, request: Request) -> Order:
    """The one order that a parsed source holds."""
    part = chosen_part(content, origin, request)
    if isinstance(part, Table):
        return read_plan(choose(part, request, origin), content, origin)
    return read_structured(part, content, origin, request)


def chosen_part(content: Content, origin: Origin, request: Request) -> Table | Structured:
    """The part that is meant. A table has its header found and its rows picked."""
    part = _pick_sheet(content, origin, request) if len(content.parts) > 1 else content.parts[0]
    if not isinstance(part, Table | Grid):
        return part
    table = as_table(part, request)
    table.has_siblings = len(content.parts) > 1
    return table


def read_plan(plan: Plan, content: Content, origin: Origin) -> Order:
    """The finished order of a table, once its reading is chosen."""
    sheet = {"sheet": plan.table.sheet} if content.has_sheets else {}
    if sheet and plan.asked.sheet is None:
        content = replace(content, notes=[*content.notes, routine("Picked ", Options(sheet), ".")])
    try:
        order = build(plan).annotated(options={**sheet, **plan.asked.given(), **plan.picked})
    except InputError as error:
        raise with_offers(error, plan, origin) from None
    return finished(order, plan.asked.name or _name(content, origin, plan), content, origin)


def read_structured(part: Structured, content: Content, origin: Origin, request: Request) -> Order:
    """The finished order of a part that has no column to choose."""
    if isinstance(part, Trees):
        order = read_tree(part, origin, request)
        return finished(order, order.name, content, origin)
    request.refuse(FOR_TABLES, "this file gives its own order, and is not a table")
    if request.item_columns[1:]:
        raise InputError(Option("item"), " takes one name here, since this file is not a table.")
    if not isinstance(part, Nested):
        request.refuse(["namesakes"], "each item of this file has one name of its own")
    if isinstance(part, Network):
        order = _read_network(part, origin, request)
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
    read_as = order.details.read_as or _READ_AS.get(type(part), "a ballot")
    order = order.annotated(options=request.given(), read_as=read_as)
    return finished(order, request.name or origin.stem, content, origin)


def _read_network(network: Network, origin: Origin, request: Request) -> Order:
    try:
        return read_network(network, request)
    except InputError as error:
        if Option("cycles", "keep") not in error.message.pieces("python"):
            raise
        call = say(" As in:\n  ", origin.reading(request.given() | {"cycles": "keep"}))
        raise InputError(error.message, Either(call, call, "")) from None


def _pick_sheet(content: Content, origin: Origin, request: Request) -> Piece:
    """The only sheet that holds an order with the columns asked for."""
    fitting: list[tuple[Grid, Plan | InputError]] = []
    lists: list[tuple[Grid, Plan | InputError]] = []
    failures = []
    for grid in (part for part in content.parts if isinstance(part, Grid)):
        try:
            table = as_table(grid, request)
            for column in request.headings():
                table.find(column, "column")
            plan = choose(table, request, origin)
        except UnclearError as error:
            fitting.append((grid, error))
        except InputError as error:
            failures.append(say(f"\n  {quote(grid.sheet)}: ", error.message))
        else:
            is_list = plan.request.shape is None or ROW_ORDER in plan.picked.values()
            (lists if is_list or plan.weight < ENOUGH else fitting).append((grid, plan))
    fitting = fitting or lists  # a sheet of notes may look like a list of names
    if len(fitting) == 1:
        return fitting[0][0]
    if not fitting:
        raise InputError("No sheet can be read in this way.", *failures[:10])
    settled_first = sorted(fitting, key=lambda each: isinstance(each[1], InputError))
    calls = (
        origin.reading(options | {"sheet": grid.sheet})
        for grid, outcome in settled_first
        for options in _working_options(outcome, origin)[:1]
    )
    offered = [say("\n  ", call) for call in islice(calls, MOST_OFFERS)]
    names = some([grid.sheet for grid, _ in fitting], 30)
    remedy = say("Say which:", *offered) if offered else say("Name one in ", Option("sheet"), ".")
    raise UnclearError(f"Several sheets could be meant: {names}. ", remedy)


def _working_options(outcome: Plan | InputError, origin: Origin) -> tuple[dict[str, Any], ...]:
    """The options with which a sheet is known to be read, the likeliest first."""
    if isinstance(outcome, InputError):
        return outcome.offers
    try:
        build(outcome)
    except InputError as error:
        return with_offers(error, outcome, origin).offers
    return (outcome.asked.given(),)


def _name(content: Content, origin: Origin, plan: Plan) -> str | None:
    """The file's name, and whatever tells this order from others in the same file."""
    asked = plan.asked
    parts = [str(value) for value in (asked.where or {}).values() if isinstance(value, str | int)]
    if content.has_sheets:
        parts.insert(0, str(plan.table.sheet))
    if not parts and asked.shape in RANKINGS and plan.table.width > 2:
        header = plan.header(asked.shape)
        if not vocabulary.is_only(header, vocabulary.GRADE | vocabulary.SCORE):
            parts.append(header)
    return " ".join(filter(None, [origin.stem, *parts])) or None


def finished(order: Order, name: str | None, content: Content, origin: Origin) -> Order:
    """The order with its name, its file and every note. Warnings wait until here, when it holds."""
    notes = [*content.notes, *order.details.notes, *shape_warnings(order)]
    every = tuple({str(note): note for note in notes}.values())
    for note in every:
        if note.warns:
            warn(note.about(name))
    path = Path(origin.path).expanduser().absolute() if origin.path and origin.file_name else None
    sha256 = content.sha256() if content.sha256 else None
    return order.annotated(name=name, notes=every, file=origin.file_name, path=path, sha256=sha256)
