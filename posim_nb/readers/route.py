"""A source's content, led through the stages that remain: tables, guessing and building."""

from __future__ import annotations

from itertools import islice
from typing import Any, TypeAlias

from posim_nb.errors import InputError, UnclearError
from posim_nb.messages import Either, Option, Options, quote, routine, say, some
from posim_nb.orders.order import Order
from posim_nb.readers.building.build import build
from posim_nb.readers.building.finish import finished, from_source
from posim_nb.readers.building.hierarchies.nested import read_nested
from posim_nb.readers.building.hierarchies.networks import read_network
from posim_nb.readers.building.hierarchies.trees import read_tree
from posim_nb.readers.choice import choose, with_offers
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Ballots, Content, Nested, Network, Piece
from posim_nb.readers.content.table import Table
from posim_nb.readers.content.trees import Trees
from posim_nb.readers.guessing.evidence import ENOUGH
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.questions import MOST_OFFERS
from posim_nb.readers.request import RANKINGS, ROW_ORDER, SHAPES, Request
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.tables.body import as_table

Whole: TypeAlias = Nested | Network | Ballots | Trees
"""A part that gives its own order, with no column to choose."""
FOR_TABLES = (*SHAPES, "grades", "bounds", "header", "decimal", "duplicates", "path_separator")
_READ_AS: dict[type, str] = {Network: "its links", Nested: "its nesting"}


def read_content(content: Content, origin: Origin, request: Request) -> Order:
    part = chosen_part(content, origin, request)
    if isinstance(part, Table):
        return read_plan(choose(part, request, origin), content, origin)
    return read_whole(part, content, origin, request)


def chosen_part(content: Content, origin: Origin, request: Request) -> Table | Whole:
    """The part that is meant. A table has its header found and its rows picked."""
    part = _pick_sheet(content, origin, request) if len(content.parts) > 1 else content.parts[0]
    if not isinstance(part, Table | Grid):
        return part
    table = as_table(part, request)
    table.has_siblings = len(content.parts) > 1
    return table


def read_plan(plan: Plan, content: Content, origin: Origin) -> Order:
    notes, asked = list(content.notes), plan.asked
    sheet = {"sheet": plan.table.sheet} if content.has_sheets else {}
    if sheet and asked.sheet is None:
        notes.append(routine("Picked ", Options(sheet), "."))
    try:
        order = build(plan).annotated(options={**sheet, **asked.given(), **plan.picked})
    except InputError as error:
        raise with_offers(error, plan, origin) from None
    name = asked.name or _name(content, origin, plan)
    return finished(from_source(order, content, origin), name, notes)


def read_whole(part: Whole, content: Content, origin: Origin, request: Request) -> Order:
    if isinstance(part, Trees):
        order = read_tree(part, origin, request)
        return finished(from_source(order, content, origin), order.name, content.notes)
    request.refuse(FOR_TABLES, "this file gives its own order, and is not a table")
    if request.item_columns[1:]:
        raise InputError(Option("item"), " takes one name here, since this file is not a table.")
    if not isinstance(part, Nested):
        request.refuse(["namesakes"], "each item of this file has one name of its own")
    if isinstance(part, Network):
        order = _linked(part, origin, request)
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
    order = from_source(order.annotated(options=request.given(), read_as=read_as), content, origin)
    return finished(order, request.name or origin.stem, content.notes)


def _linked(network: Network, origin: Origin, request: Request) -> Order:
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
            is_list = (
                plan.request.shape is None
                or plan.weight < ENOUGH
                or ROW_ORDER in plan.picked.values()
            )
            (lists if is_list else fitting).append((grid, plan))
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
