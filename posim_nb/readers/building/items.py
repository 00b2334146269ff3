"""The items of a table, with the labels and aliases that go with them."""

from __future__ import annotations

import re
from typing import Any

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, count, loss
from posim_nb.orders.details import objects
from posim_nb.readers.building.others import other_columns
from posim_nb.readers.content.cells import MISSING
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import Request
from posim_nb.readers.tables.identifiers import check_rounded_ids

_NO_NAME = ["-", "--", "–", "—", "N/A", "n/a", "#N/A"]  # NA and None can be names
_ALIAS = re.compile(r"\s*[,;|]\s*|(?<=\d{3}[\dXx])[ /]+(?=\d{4}-?\d{3})")


def with_item(table: Table, request: Request) -> tuple[Table, int]:
    """The table and its column of items, which is a new one where several make the name."""
    first, *others = columns = [table.find(column, "item") for column in request.item_columns]
    if not others:
        return table, first
    if len(set(columns)) < len(columns):
        raise InputError(Option("item"), " lists a column twice. ", table.listing())
    marks = pl.concat_str(map(table.text, others), separator=", ", ignore_nulls=True)
    name = pl.lit(table.text(first))
    whole = pl.when(marks == "").then(name).otherwise(pl.format("{} ({})", name, marks))
    header = " and ".join(str(table.reference(column)) for column in columns)
    return table.with_column(header, pl.select(whole).to_series()), table.width


def named_rows(table: Table, item: int, *, has_marks: bool = True) -> Table:
    """The table without the rows that name no item: empty, or with a mark such as a dash."""
    check_rounded_ids(table, item)
    names = table.text(item)
    is_nameless = names.is_null()
    if has_marks and (names.str.len_bytes() <= 4).any():
        is_nameless = names.is_in(_NO_NAME).fill_null(True)
    if not is_nameless.any():
        return table
    if is_nameless.all():
        raise InputError(Option("item"), f": {table.title(item)} is empty. ", table.listing())
    nameless = table.take(is_nameless.arg_true())
    holding = pl.repeat(False, len(nameless), eager=True)
    for column in range(table.width):
        holding |= nameless.text(column).is_not_null()
    kept = table.take((~is_nameless).arg_true())
    if holding.any():
        kept.notes.append(
            loss(
                f"Left out {count(int(holding.sum()), 'row')} with no name in {table.title(item)}: "
                f"{nameless.at(holding.arg_true())}.",
                set_aside=int(holding.sum()),
            )
        )
    return kept


def item_details(
    table: Table, request: Request, label: int | None, rows: pl.Series | None
) -> dict[str, Any]:
    """Labels, aliases and other columns, from each item's row. An item with none has a null."""

    def cells(column: int) -> pl.Series:
        return table.text(column) if rows is None else table.text(column).gather(rows)

    details: dict[str, Any] = {"columns": other_columns(table, request, label, rows)}
    if label is not None:
        details["labels"] = cells(label)
    if request.aliases:
        columns = [cells(table.find(column, "aliases")) for column in request.aliases]
        details["aliases"] = objects([_aliases(row) for row in zip(*columns, strict=True)])
    return details


def _aliases(cells: tuple[str | None, ...]) -> tuple[str, ...]:
    """The distinct identifiers in a row's cells.

    >>> _aliases(("1467-9868, 13697412", None, "N/A"))
    ('1467-9868', '13697412')
    """
    parts = (part for cell in cells if cell for part in _ALIAS.split(cell))
    return tuple(dict.fromkeys(part for part in parts if part and part.lower() not in MISSING))
