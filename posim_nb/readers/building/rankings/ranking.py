"""Ranks, scores, grades or criteria in a table, into an order."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.messages import Option, some
from posim_nb.orders.details import Details
from posim_nb.orders.dominance import Dominance
from posim_nb.orders.names import TextNames, find
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Intervals, Ranking
from posim_nb.orders.structure import Structure
from posim_nb.readers.building.items import item_details, named_rows, with_item
from posim_nb.readers.building.rankings.aggregates import check_aggregates
from posim_nb.readers.building.rankings.bounds import offer_bounds, with_bounds
from posim_nb.readers.building.rankings.lists import numbered
from posim_nb.readers.building.rankings.namesakes import told_apart
from posim_nb.readers.building.rankings.pooling import check_pooled
from posim_nb.readers.building.rankings.repeats import one_row_each
from posim_nb.readers.building.rankings.values import read_values
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.items import label_column
from posim_nb.readers.request import Request
from posim_nb.readers.tables.numbers import Numbers
from posim_nb.readers.tables.profile import profile

Ends = tuple[NDArray[Any], NDArray[Any]]


def read_ranking(table: Table, request: Request, *, is_guessed: bool = False) -> Order:
    """The table's ranking. If it `is_guessed`, pooling or dropping leaders is an error."""
    if request.shape is None:
        (table, request), is_guessed = numbered(table, request), False
    option = str(request.shape)
    table, item = with_item(table, request)
    wanted = request.criteria or {getattr(request, option): "max" if option == "score" else "min"}
    columns = [table.find(column, option) for column in wanted]
    if item in columns:
        raise InputError(
            Option("item"), " and ", Option(option), " are the same column. ", table.listing()
        )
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

    def kept(array: NDArray[Any]) -> NDArray[Any]:
        return array if rows is None else array[rows]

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
        is_measure = option == "criteria" or (
            option == "rank" and profile(table, columns[0]).is_lower_better
        )
        details |= {
            "values": _shown(middles[0], picked),
            "scale": "score" if is_measure else option,
        }
        if option == "grade":
            details["grades"] = values[0].grades[:: -1 if request.reverse else 1]
    ends = [(kept(low), kept(high)) for low, high in ends]
    structure = _structure(ends).reversed() if request.reverse else _structure(ends)
    found = Details(unranked=tuple(unranked), former_names=former, **details)
    return Order.build(TextNames(items), structure, found).annotated(notes=tuple(table.notes))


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
            Option("rank"),
            " or ",
            Option("score"),
            ", or leave it out.",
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
