"""A plan into an order, by the builder for its shape."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, say
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.from_codes import read_codes
from posim_nb.readers.building.hierarchies.from_levels import read_levels
from posim_nb.readers.building.hierarchies.from_parents import read_parents
from posim_nb.readers.building.hierarchies.from_paths import read_paths
from posim_nb.readers.building.items import with_item
from posim_nb.readers.building.rankings.ranking import read_ranking
from posim_nb.readers.content.table import Column
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.request import IMPLIED, MATRIX_COLUMN, MATRIX_ROW, ROW_ORDER, Request
from posim_nb.readers.tables.matrices import as_links

_HIERARCHIES = {
    "parent": read_parents,
    "path": read_paths,
    "levels": read_levels,
    "code": read_codes,
}


def build(plan: Plan, *, is_guessed: bool = False) -> Order:
    """The plan's order. See `read_ranking` for `is_guessed`."""
    order = plan.built if plan.built is not None else _built(plan, is_guessed)
    notes, early = order.details.notes, len(plan.table.notes)
    return order.annotated(notes=(*notes[:early], *plan.notes, *notes[early:]))


def _built(plan: Plan, is_guessed: bool) -> Order:
    """Return the ranking or hierarchy that a plan makes of its table, with how it was read."""
    table, request = plan.table.scratch(), plan.request
    _refuse_unused_options(request)
    if request.rank == ROW_ORDER and ROW_ORDER not in table.headers:
        table = table.with_column(ROW_ORDER, pl.int_range(1, len(table) + 1, eager=True))
    if request.parent in (MATRIX_ROW, MATRIX_COLUMN) and MATRIX_ROW not in table.headers:
        table = as_links(table)
    if request.shape not in _HIERARCHIES:
        order = read_ranking(table, request, is_guessed=is_guessed)
    else:
        if request.item_columns[1:]:
            table, item = with_item(table, request)
            request = replace(request, item=item)
        order = _HIERARCHIES[str(request.shape)](table, request)
    return order.annotated(read_as=_read_as(plan, order))


def _read_as(plan: Plan, order: Order) -> str:
    """How the table was understood, as in "Name by Rank"."""
    request, table = plan.request, plan.table

    def names(columns: Iterable[Column], joint: str = " and ") -> str:
        found = (c if c in IMPLIED else table.reference(table.find(c, "column")) for c in columns)
        return joint.join(c if isinstance(c, str) else f"column {c}" for c in found)

    if request.shape is None:
        return "a list, best first"
    own, item = getattr(request, request.shape), names(request.item_columns)
    if request.shape == "parent":
        return f"{item} under {names([own])}"
    if request.shape == "levels":
        is_few = len(own) <= 3
        return names(own, " > ") if is_few else f"{len(own)} levels from {names(own[:1])} down"
    if request.shape in ("path", "code"):
        return f"{request.shape}s" + f" in {names([own])}" * (table.width > 1)
    is_low = request.shape == "rank" and order.details.scale == "score"
    return f"{item} by {names(request.criteria or [own])}" + ", low first" * is_low


def _refuse_unused_options(request: Request) -> None:
    """Refuse the options that would have no effect on this kind of order."""
    if request.shape != "path":
        parts = say("it parts the steps of a ", Option("path"), " column")
        request.refuse(["path_separator"], parts)
    if request.shape == "code":
        joins = say("to join the codes that share a name, pass that column as ", Option("item"))
        request.refuse(["namesakes"], joins)
    elif request.shape not in ("path", "levels"):
        request.refuse(["namesakes"], "it is for names that repeat in paths or levels")
    if request.shape not in ("parent", "code") and request.namesakes != "same":
        request.refuse(["cycles"], "only links can form them")
    if request.shape == "parent" and request.item_columns[1:]:
        raise InputError(Option("item"), " takes one column here: the one that the parents name.")
    if request.shape in _HIERARCHIES and request.duplicates == "apart":
        remedy = say(
            "pass a column of ids as ", Option("item"), " to tell items of one name apart."
        )
        raise InputError(
            Option("duplicates", "apart"), " is for rankings. In a hierarchy, ", remedy
        )
