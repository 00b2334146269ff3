"""Ranks, scores, grades or criteria in a table, into an order."""

from __future__ import annotations

from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.messages import Option, caution, count, loss, note, quote, say, some
from posim_nb.orders.details import Details
from posim_nb.orders.dominance import Dominance
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Intervals, Ranking
from posim_nb.orders.structure import Structure
from posim_nb.readers.building.items import item_details, named_rows
from posim_nb.readers.building.rankings.lists import numbered
from posim_nb.readers.building.rankings.repeats import one_row_each
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import is_missing
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.names import label_column
from posim_nb.readers.request import Request
from posim_nb.readers.tables.grades import read_grades, refuse_scale
from posim_nb.readers.tables.numbers import Numbers, read_numbers

Ends = tuple[NDArray[Any], NDArray[Any]]
_DATE = r"^\d{4}-\d\d-\d\d|^\d\d?[-. /]+\p{L}{3}\b|^\p{L}{3}[-. ]+\d\d$|^\d\d?/\d\d?/\d\d"


def read_ranking(table: Table, request: Request) -> Order:
    if request.shape is None:
        table, request = numbered(table, request)
    option = str(request.shape)
    item = table.find(request.item, "item")  # type: ignore[arg-type]
    wanted = request.criteria or {getattr(request, option): "max" if option == "score" else "min"}
    columns = [table.find(column, option) for column in wanted]
    if item in columns:
        raise InputError(
            Option("item"), " and ", Option(option), " are the same column. ", table.listing()
        )
    table = named_rows(table, item)
    values = [_values(table, column, option, request) for column in columns]
    ends = [_ends(*pair) for pair in zip(values, wanted.values(), strict=True)]
    ranked = ~np.logical_or.reduce([np.isnan(value.low) for value in values])
    keys = [end for pair in ends for end in pair]
    rows = one_row_each(table, item, columns, keys, ranked, request.duplicates)

    def kept(array: NDArray[Any]) -> NDArray[Any]:
        return array if rows is None else array[rows]

    names, picked = table.text(item), None if rows is None else pl.Series(rows)
    items = names if picked is None else names.gather(picked)
    if items.is_empty():
        raise InputError(f"No item has a value in all of {some(list(wanted), 9)}. Use fewer.")
    unranked = names.filter(pl.Series(~ranked)).unique(maintain_order=True)
    if len(unranked):
        unranked = unranked.filter(~unranked.is_in(names.filter(pl.Series(ranked)).implode()))
    details = item_details(table, request, label_column(table, request, item, {*columns}), picked)
    if len(columns) > 1:
        ends = [_levels(table, c, *pair) for c, pair in zip(columns, ends, strict=True)]
    else:
        scale = "score" if option == "criteria" else option
        details |= {"values": _shown(values[0], picked), "scale": scale}
        if option == "grade":
            details["grades"] = values[0].grades[:: -1 if request.reverse else 1]
    ends = [(kept(low), kept(high)) for low, high in ends]
    structure = _structure(ends).reversed() if request.reverse else _structure(ends)
    found = Details(unranked=tuple(unranked), **details)
    return Order.build(TextNames(items), structure, found).annotated(notes=tuple(table.notes))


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


def _values(table: Table, column: int, option: str, request: Request) -> Numbers:
    if option == "grade":
        values = read_grades(table, column, request.grades)
    else:
        refuse_scale(table, column, option)
        values = read_numbers(table, column, request.decimal, ranks=option == "rank")
        _check_direction(table, column, option, values, request.reverse)
    aside = np.isnan(values.low)
    if aside.any():
        _set_aside(table, column, option, table.text(column).filter(pl.Series(aside)))
    return values


def _set_aside(table: Table, column: int, option: str, cells: pl.Series) -> None:
    """Count the cells that rank nothing, and refuse a column that is mostly such."""
    unread = cells.filter(~is_missing(cells))
    readable, title = len(table) - len(cells), table.title(column)
    dates = unread.filter(unread.str.contains(_DATE))
    about_dates = (
        f"Values such as {quote(dates[0])} look like numbers or bands that a spreadsheet turned "
        "into dates, which cannot be undone: get the file as it was first published."
        if len(dates)
        else ""
    )
    if len(unread) > readable:
        what = "on the scale" if option == "grade" else "numbers or bands"
        remedy = (
            say("List the scale in ", Option("grades"))
            if option == "grade"
            else say("For grades, pass ", Option("grade"))
        )
        raise InputError(
            f"{len(unread):,} of the {len(unread) + readable:,} values in {title} are not {what}: "
            f"{_counted(unread, 6)}. ",
            about_dates or say(remedy, "; or choose another column. ", table.listing()),
        )
    if not readable:
        raise InputError(
            Option(option), f": {title} ranks nothing: {_counted(cells, 6)}. Choose another."
        )
    said = f"Set aside {count(len(cells), 'row')} unranked in {title}: {_counted(cells, 8)}."
    doubt = about_dates
    if (
        not doubt
        and option != "grade"
        and len(lost := unread.filter(unread.str.contains(r"^\W*\d")))
    ):
        doubt = f"{quote(lost[0])} may be a number: write it plainly to rank it."
    aside = len(cells)
    table.notes.append(
        caution(f"{said} {doubt}", set_aside=aside) if doubt else loss(said, set_aside=aside)
    )


def _counted(cells: pl.Series, most: int) -> str:
    counts = cells.to_frame("cell").group_by("cell", maintain_order=True).len()
    counts = counts.sort("len", descending=True, maintain_order=True)
    shown = [f"{quote(c) if c else 'empty'} ({n:,})" for c, n in counts.head(most).iter_rows()]
    if len(counts) > most:
        shown.append(f"{count(len(counts) - most, 'other value')} ({counts['len'][most:].sum():,})")
    return ", ".join(shown)


def _check_direction(table: Table, column: int, option: str, values: Numbers, turn: bool) -> None:
    header, title = table.headers[column], table.title(column)
    says_rank, says_score = (
        vocabulary.says(header, w) for w in (vocabulary.RANK, vocabulary.SCORE)
    )
    ends_in_score = not vocabulary.SCORE.isdisjoint(vocabulary.words(header)[-1:])
    if option == "rank" and (ends_in_score or (says_score and not says_rank)) and not turn:
        table.notes.append(
            note(
                f"Low comes first in {title}. If high is better, pass it as ", Option("score"), "."
            )
        )
    if option == "score" and vocabulary.is_only(header, vocabulary.RANK) and not turn:
        table.notes.append(
            note(f"High comes first in {title}. If 1 is the best, pass it as ", Option("rank"), ".")
        )
    if option == "rank" and (blanks := np.flatnonzero(values.high <= 0)).size > 1:
        # Several zeros above a lone rank 1 are no tie for the lead.
        ones, lows = np.count_nonzero(values.low == 1), np.unique(values.high[blanks])
        if 0 < ones < len(blanks) / 2 and set(lows) <= {0, -1}:
            table.notes.append(
                caution(
                    f"{count(len(blanks), 'item')} with rank {lows[0]:.0f} in {title} "
                    f"({table.at(blanks.tolist())}) come before rank 1. If that value means "
                    "unranked, empty those cells."
                )
            )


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
