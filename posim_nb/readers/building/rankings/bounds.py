"""Ranks or scores with their uncertainty, as intervals."""

from __future__ import annotations

from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.messages import Option, count, say
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.ranks import bounds_of, has_own_margins, margins_of
from posim_nb.readers.request import Request
from posim_nb.readers.tables.durations import is_durations, seconds
from posim_nb.readers.tables.notation import has_margins, margins, tidied
from posim_nb.readers.tables.numbers import Numbers, as_floats, read_numbers

Ends = tuple[NDArray[Any], NDArray[Any]]


def with_bounds(table: Table, column: int, middle: Numbers, request: Request) -> Numbers:
    """The values as intervals. An item with a value and no bounds stays a point."""
    ends = [table.find(end, "bounds") for end in request.bound_columns]
    if not ends and is_durations(table, column) and has_margins(table.sample(column)):
        margin = seconds(table.text(column).str.extract(r"± ?(.+)")).to_numpy()
        low, high = _exact(middle.low - margin), _exact(middle.high + margin)
    elif not ends and has_margins(table.sample(column)):
        low, high = _from_cells(table, column, table.text(column), middle, request.decimal)
    elif not ends and (beside := margins_of(table, column)) is not None:
        cells = "0 " + table.text(beside)
        low, high = _from_cells(table, beside, cells, middle, request.decimal)
    elif ends := ends or bounds_of(table, column):
        low, high = _from_columns(table, ends, request.decimal)
    else:
        raise InputError(
            Option("bounds", True),
            f" needs cells such as 71.2 ± 1.5, and {table.title(column)} holds "
            f"{table.example(column)}. Name two columns, as in ",
            say(Option("bounds", ["low", "high"]), ". ", table.listing()),
        )
    is_ranked, is_open = ~np.isnan(middle.low), np.isnan(low) | np.isnan(high)
    if (points := np.flatnonzero(is_ranked & is_open)).size:
        said = f"Took the value alone for {count(len(points), 'row')} without both bounds"
        table.note(f"{said}: {table.at(points)}.")
    outside = np.flatnonzero((middle.high < low) | (high < middle.low))
    if outside.size:
        where = table.at(outside)
        said = f"The value in {table.title(column)} lies outside its bounds in {where}."
        table.caution(said, " Check that they are this column's bounds.")
    is_point = is_open | ~is_ranked
    return Numbers(np.where(is_point, middle.low, low), np.where(is_point, middle.high, high))


def offer_bounds(table: Table, column: int) -> None:
    """Note that bounds= would read the column's uncertainty, if the table gives any."""
    if has_own_margins(table, column):
        offer = Option("bounds", True)
    elif ends := bounds_of(table, column):
        offer = Option("bounds", [table.reference(end) for end in ends])
    else:
        return
    said = f"Ranked by the middle value in {table.title(column)}. To leave items unordered where "
    table.note(said, "their bounds overlap, pass ", offer, ".")


def _from_columns(table: Table, ends: list[int], decimal: str | None) -> Ends:
    """The low and high ends that two columns give."""
    if ends[0] == ends[1]:
        raise InputError(Option("bounds"), " needs two different columns. ", table.listing())
    first, second = (read_numbers(table, end, decimal) for end in ends)
    for end, numbers in zip(ends, (first, second), strict=True):
        if np.isnan(numbers.low).all():
            said = f": {table.title(end)} holds no numbers. "
            raise InputError(Option("bounds"), said, table.listing())
    # A rank's "upper" bound is often its best place, so the two may come either way round.
    forwards, backwards = first.low < second.low, first.low > second.low
    if forwards.any() and backwards.any():
        odd = np.flatnonzero(min(backwards, forwards, key=np.count_nonzero))
        raise InputError(
            f"The bounds in {table.title(ends[0])} and {table.title(ends[1])} are the other way "
            f"round in {table.at(odd)}. Mend that, or pass other columns as ",
            say(Option("bounds"), "."),
        )
    return np.minimum(first.low, second.low), np.maximum(first.high, second.high)


def _from_cells(
    table: Table, column: int, cells: pl.Series, middle: Numbers, decimal: str | None
) -> Ends:
    """The low and high ends that cells such as 71.2 ± 1.5 or 9 [8, 11] give."""
    texts = pl.concat(margins(tidied(cells)).get_columns())
    numbers = as_floats(texts, table, column, decimal, False)
    minus, plus, start, end = np.split(numbers.to_numpy(), 4)
    low = np.where(np.isnan(minus), start, _exact(middle.low - minus))
    return low, np.where(np.isnan(plus), end, _exact(middle.high + plus))


def _exact(sums: NDArray[Any]) -> NDArray[Any]:
    """The sums, rounded so that 0.1 + 0.2 does not pass 0.4 − 0.1."""
    return pl.Series(sums).round_sig_figs(12).to_numpy()
