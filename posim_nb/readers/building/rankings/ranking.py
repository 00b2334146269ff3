"""Ranks, scores, grades or criteria in a table, or a plain list of names, into an order."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.messages import Option, quote, say, some
from posim_nb.orders.details import Details
from posim_nb.orders.dominance import Dominance
from posim_nb.orders.names import TextNames, find
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Intervals, Ranking
from posim_nb.orders.structure import Structure
from posim_nb.readers.building.items import item_details, named_rows, same_column, with_item
from posim_nb.readers.building.rankings.aggregates import check_aggregates
from posim_nb.readers.building.rankings.bounds import Ends, offer_bounds, with_bounds
from posim_nb.readers.building.rankings.repeats import check_pooled, one_row_each, told_apart
from posim_nb.readers.building.rankings.values import read_values
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.items import label_column
from posim_nb.readers.request import Request
from posim_nb.readers.tables.numbers import Numbers
from posim_nb.readers.tables.profile import is_alphabetical, profile

_BULLET = r"^[-*•+] +"


def read_ranking(table: Table, request: Request, *, is_guessed: bool = False) -> Order:
    """The table's ranking. If it `is_guessed`, pooling or dropping leaders is an error."""
    if request.shape is None:
        (table, request), is_guessed = _numbered(table, request), False
    option = str(request.shape)
    table, item = with_item(table, request)
    wanted = request.criteria or {getattr(request, option): "max" if option == "score" else "min"}
    columns = [table.find(column, option) for column in wanted]
    if item in columns:
        raise same_column(table, option)
    table = named_rows(table, item)
    former: dict[Hashable, Hashable] = {}
    if request.duplicates == "apart":
        table, former = told_apart(table, item, columns)
    middles = [read_values(table, column, option, request) for column in columns]
    values = [with_bounds(table, columns[0], middles[0], request)] if request.bounds else middles
    ends = [_ends(*pair) for pair in zip(values, wanted.values(), strict=True)]
    ranked = ~np.logical_or.reduce([np.isnan(value.low) for value in values])
    keys = [end for pair in ends for end in pair]
    if option in ("rank", "score"):
        check_pooled(table, item, columns[0], request, is_guessed)
    rows = one_row_each(table, item, columns, keys, ranked, request, is_guessed)
    if option in ("rank", "score"):
        _check_values(table, item, columns[0], middles[0], request)
    names, picked = table.text(item), None if rows is None else pl.Series(rows)
    items = names if picked is None else names.gather(picked)
    if items.is_empty():
        raise InputError(f"No item has a value in all of {some(list(wanted), 9)}. Use fewer.")
    unranked = names.clear() if ranked.all() else names.filter(~ranked).unique(maintain_order=True)
    if len(unranked):
        unranked = unranked.filter(find(unranked, names.filter(ranked)) < 0)
    details = item_details(table, request, label_column(table, request, item, {*columns}), picked)
    if request.item_columns[1:] and (labels := details.get("labels")) is not None:
        details["labels"] = labels.zip_with(labels.is_unique(), items)
    if len(columns) > 1:
        ends = [_levels(table, c, *pair) for c, pair in zip(columns, ends, strict=True)]
    else:
        is_low = option == "rank" and profile(table, columns[0]).is_lower_better
        details["scale"] = "score" if is_low or option == "criteria" else option
        details["values"] = _shown(middles[0], picked)
        if option == "grade":
            details["grades"] = values[0].grades[:: -1 if request.reverse else 1]
    if rows is not None:
        ends = [(low[rows], high[rows]) for low, high in ends]
    structure = _structure(ends).reversed() if request.reverse else _structure(ends)
    details |= {"unranked": tuple(unranked), "former_names": former, "notes": tuple(table.notes)}
    return Order.build(TextNames(items), structure, Details(**details))


def _check_values(table: Table, item: int, column: int, values: Numbers, request: Request) -> None:
    if not request.bounds:
        offer_bounds(table, column)
    if request.shape == "score" or profile(table, column).is_lower_better:
        check_aggregates(table, item, column, values.low, request)


def _ends(values: Numbers, direction: str) -> Ends:
    """The intervals, turned so that low is better."""
    if direction == "min":
        return values.low, values.high
    low = -values.high
    return low, low if values.low is values.high else -values.low


def _structure(ends: list[Ends]) -> Structure:
    if len(ends) > 1:
        return Dominance.from_criteria(np.column_stack([low for low, _ in ends]))
    low, high = ends[0]
    if np.array_equal(low, high):
        return Ranking.from_values(_whole(low))  # whole ranks need no sorting
    return Intervals.from_ends(low, high)


def _levels(table: Table, column: int, low: NDArray[Any], high: NDArray[Any]) -> Ends:
    """One criterion as plain numbers, which its bands allow only if none half overlaps another."""
    there = ~np.isnan(low)
    bands = Intervals.from_ends(low[there], high[there])
    if not isinstance(bands, Ranking):
        raise InputError(
            Option("criteria"),
            f": {table.title(column)} holds bands that overlap, so they have no one order. "
            "Read it alone with ",
            say(Option("rank"), " or ", Option("score"), ", or leave it out."),
        )
    levels = np.zeros(len(low), dtype=np.int64)
    levels[there] = bands.bucket
    return levels, levels


def _shown(values: Numbers, rows: pl.Series | None) -> NDArray[Any]:
    if values.texts is not None:
        return (values.texts if rows is None else values.texts.gather(rows)).to_numpy()
    return _whole(values.low if rows is None else values.low[rows.to_numpy()])


def _whole(values: NDArray[Any]) -> NDArray[Any]:
    """The values as integers, if they all are."""
    is_whole = all(np.array_equal(part, np.rint(part)) for part in (values[:100], values))
    return values.astype(np.int64) if is_whole and np.abs(values).max() < 2**53 else values


def _numbered(table: Table, request: Request) -> tuple[Table, Request]:
    """A plain list of names as a table of names and places, and the request that reads it."""
    first = table.text(0)[0] or ""
    stands_apart = (table.rows.diff() > 1).arg_true().to_list() == [1]
    if len(table) > 2 and (first.endswith(":") or stands_apart):
        table.note(f"Skipped {table.at([0])}, which looks like a title: {quote(first)}.")
        table = table.take(pl.int_range(1, len(table), eager=True))
    names = table.text(0)
    if names.str.contains(_BULLET).all():
        names = names.str.replace(_BULLET, "")
    if is_alphabetical(names.gather_every(len(names) // 2000 + 1)):
        table.caution(
            "The names are in alphabetical order, so the list may be no ranking. "
            "Check that it runs from best to worst."
        )
    said = "Read the names as a ranking in the sequence of the list, best first"
    table.note(f"{said}: {quote(names[0])}.")
    places = pl.int_range(1, len(table) + 1, eager=True)
    headers = [*table.headers, "position"]
    table = replace(table, headers=headers, columns=[names, places], whole=None)
    return table, replace(request, item=0, rank=1)
