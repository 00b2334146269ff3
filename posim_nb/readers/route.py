"""A source's content, led through the stages that remain: tables, guessing and building."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeAlias

from posim_nb.errors import InputError
from posim_nb.messages import Either, Options, joined, quote, routine, say, some
from posim_nb.orders.order import Order
from posim_nb.readers.building.build import build
from posim_nb.readers.building.finish import finished
from posim_nb.readers.building.hierarchies.nested import read_nested
from posim_nb.readers.building.hierarchies.networks import read_network
from posim_nb.readers.building.hierarchies.trees import read_tree
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Ballots, Content, Nested, Network, Piece
from posim_nb.readers.content.table import Table
from posim_nb.readers.content.trees import Trees
from posim_nb.readers.guessing.candidate import Basis
from posim_nb.readers.guessing.choice import choose
from posim_nb.readers.guessing.doubts import UnclearError
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.request import SHAPES, Request
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.tables.body import as_table

Whole: TypeAlias = Nested | Network | Ballots | Trees
"""A part that gives its own order, with no column to choose."""
FOR_TABLES = (*SHAPES, "grades", "bounds", "header", "decimal", "duplicates", "path_separator")


def read_content(content: Content, origin: Origin, request: Request) -> Order:
    part = chosen_part(content, origin, request)
    if isinstance(part, Table):
        return read_plan(choose(part, request, origin), content, origin)
    return read_whole(part, content, origin, request)


def chosen_part(content: Content, origin: Origin, request: Request) -> Table | Whole:
    """The part that is meant. A table has its header found and its rows picked."""
    part = _pick_sheet(content, origin, request) if len(content.parts) > 1 else content.parts[0]
    return as_table(part, request) if isinstance(part, Table | Grid) else part


def read_plan(plan: Plan, content: Content, origin: Origin) -> Order:
    notes, asked = list(content.notes), plan.asked
    sheet = {"sheet": plan.table.sheet} if content.has_sheets else {}
    if sheet and asked.sheet is None:
        notes.append(routine("Picked ", Options(sheet), "."))
    order = build(plan).annotated(options={**sheet, **asked.given(), **plan.picked})
    return finished(order, asked.name or _name(content, origin, plan.table, asked), notes)


def read_whole(part: Whole, content: Content, origin: Origin, request: Request) -> Order:
    if isinstance(part, Trees):
        order = read_tree(part, origin, request)
        return finished(order, order.name, content.notes)
    request.refuse(FOR_TABLES, "this file gives its own order, and is not a table")
    if not isinstance(part, Nested):
        request.refuse(["namesakes"], "each item of this file has one name of its own")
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
    return finished(
        order.annotated(options=request.given()), request.name or origin.stem, content.notes
    )


def _pick_sheet(content: Content, origin: Origin, request: Request) -> Piece:
    """The only sheet that holds an order with the columns asked for."""
    grids = [part for part in content.parts if isinstance(part, Grid)]
    fitting: list[Grid] = []
    lists: list[Grid] = []
    failures = []
    for grid in grids:
        try:
            table = as_table(grid, request)
            for column in request.headings():
                table.find(column, "column")
            plan = choose(table, request, origin)
        except UnclearError:
            plan = None
        except InputError as error:
            failures.append(say(f"\n  {quote(grid.sheet)}: ", error.message))
            continue
        is_list = plan is not None and plan.basis is Basis.SEQUENCE
        (lists if is_list else fitting).append(grid)
    fitting = fitting or lists  # a sheet of notes may look like a list of names
    if len(fitting) == 1:
        return fitting[0]
    if not fitting:
        raise InputError("No sheet can be read in this way.", *failures[:10])
    calls = [origin.reading(replace(request, sheet=grid.sheet).given()) for grid in fitting[:12]]
    raise UnclearError(
        f"Several sheets could be meant: {some([grid.sheet for grid in fitting], 30)}. "
        "Say which:\n  ",
        joined("\n  ", calls),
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
