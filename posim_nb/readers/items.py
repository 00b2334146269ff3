"""The items of a table, with the labels and aliases that go with them."""

from __future__ import annotations

import re
from typing import Any

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import count
from posim_nb.orders.details import objects
from posim_nb.readers import headings
from posim_nb.readers.cells import MISSING
from posim_nb.readers.request import Request
from posim_nb.readers.table import Table

_NO_NAME = ["-", "--", "–", "—", "N/A", "n/a", "#N/A"]  # NA and None can be names
_ALIAS = re.compile(r"\s*[,;|]\s*|(?<=\d{3}[\dXx])[ /]+(?=\d{4}-?\d{3})")


def named_rows(table: Table, item: int) -> Table:
    """The table without the rows that name no item."""
    names = table.text(item)
    is_nameless = names.is_null()
    if (names.str.len_bytes() <= 4).any():
        is_nameless = names.is_in(_NO_NAME).fill_null(True)
    if not is_nameless.any():
        return table
    if is_nameless.all():
        raise InputError(f"item=: {table.title(item)} is empty. {table.listing()}")
    nameless = table.take(is_nameless.arg_true())
    holding = pl.repeat(False, len(nameless), eager=True)
    for column in range(table.width):
        holding |= nameless.text(column).is_not_null()
    kept = table.take((~is_nameless).arg_true())
    if holding.any():
        kept.notes.append(
            f"Left out {count(int(holding.sum()), 'row')} with no name in {table.title(item)}: "
            f"{nameless.at(holding.arg_true())}."
        )
    return kept


def is_codes(table: Table, column: int) -> bool:
    """Whether a column holds ids, which tell a reader nothing."""
    cells = table.sample(column).drop_nulls()
    coded = cells.str.contains(r"^\S*\d\S*$").sum() > 0.8 * len(cells)
    return bool(coded) or not headings.ID.isdisjoint(headings.words(table.headers[column])[-1:])


def name_columns(table: Table, skip: set[int]) -> list[int]:
    """The columns that are the likeliest to hold the items' names. One alone is a plain choice."""
    variety, wordy = {}, set()
    for column in set(table.distinct_columns()) - skip:
        cells = table.sample(column)
        is_headed = headings.is_only(table.headers[column], headings.NAME | headings.THING)
        texts = cells.filter(cells.str.contains("." if is_headed else r"\p{L}"))
        is_text = (
            len(texts) > 0.8 * (len(cells) - cells.null_count()) and len(texts) > len(cells) / 2
        )
        is_remark = headings.says(table.headers[column], headings.REMARK | headings.PARENT)
        if is_text and not is_remark and not texts.str.contains("^(https?:|www)").any():
            variety[column] = texts.n_unique() / len(cells)
            if texts.str.contains(" ").sum() > len(texts) / 2:
                wordy.add(column)
    # Names repeat where a file holds several years, so variety is judged against the best.
    most = max(variety.values(), default=0)
    varied = sorted(column for column in variety if variety[column] >= 0.7 * most)
    plain = [c for c in varied if headings.is_only(table.headers[c], headings.NAME)]
    named = [c for c in varied if headings.says(table.headers[c], headings.NAME)]
    things = [c for c in varied if headings.is_only(table.headers[c], headings.THING)]
    if len(things) > 1:  # such as a university and its country
        things = [c for c in things if variety[c] == max(variety[t] for t in things)]
        things = [c for c in things if table.headers[c].lower() not in headings.PLACE] or things
    if headed := plain or named or things:
        rivals = [c for c in varied if c not in headed and _is_rival(table, c, headed[0], variety)]
        return sorted(headed + rivals)
    unique = [c for c in varied if variety[c] > 0.5 and not is_codes(table, c)]
    return unique if any(table.headers) else [c for c in unique if c in wordy] or unique


def _is_rival(table: Table, column: int, chosen: int, variety: dict[int, float]) -> bool:
    """Whether the chosen column may only describe this one, as "CEO name" does a company."""
    header, other = table.headers[chosen], table.headers[column]
    is_same = headings.words(other) == headings.words(header)[:-1]  # Company, and Company name
    if not other or is_same or is_codes(table, column):
        return False
    is_earlier, is_as_varied = column < chosen, variety[column] >= variety[chosen]
    subjects = headings.THING - headings.PLACE
    if headings.is_only(header, headings.NAME):
        return is_earlier and is_as_varied and headings.is_only(other, subjects | {"employee"})
    if headings.says(header, subjects):
        is_short = table.sample(column).str.contains(r"^[A-Z.]{1,6}$").all()  # such as tickers
        return is_earlier and not is_short and not headings.says(other, headings.PLACE)
    return is_earlier or (is_as_varied and not headings.says(other, headings.PLACE))


def label_column(table: Table, request: Request, item: int, used: set[int]) -> int | None:
    """The column that was asked for, or else the plain names beside a column of ids."""
    if request.label is not None:
        return table.find(request.label, "label")
    if table.width <= len(used | {item}) or not is_codes(table, item):
        return None
    found = name_columns(table, used | {item})
    if not found or any(headings.says(table.headers[c], headings.NAME) for c in found[1:]):
        return None
    if table.sample(found[0]).n_unique() < table.sample(item).n_unique() / 2:
        return None
    is_named = headings.says(
        table.headers[found[0]], headings.NAME | headings.THING - headings.PLACE
    )
    return found[0] if is_named or (len(found) == 1 and not any(table.headers)) else None


def item_details(
    table: Table, request: Request, label: int | None, rows: pl.Series | None
) -> dict[str, Any]:
    """Labels and aliases from each item's row. A null row is an item that has none."""

    def cells(column: int) -> pl.Series:
        return table.text(column) if rows is None else table.text(column).gather(rows)

    details: dict[str, Any] = {}
    if label is not None:
        details["labels"] = cells(label)
    if request.aliases:
        columns = [cells(table.find(column, "aliases")) for column in request.aliases]
        details["aliases"] = objects([_aliases(row) for row in zip(*columns, strict=True)])
    return details


def _aliases(cells: tuple[str | None, ...]) -> tuple[str, ...]:
    """
    >>> _aliases(("1467-9868, 13697412", None, "N/A"))
    ('1467-9868', '13697412')
    """
    parts = (part for cell in cells if cell for part in _ALIAS.split(cell))
    return tuple(dict.fromkeys(part for part in parts if part and part.lower() not in MISSING))
