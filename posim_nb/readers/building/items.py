"""The items of a table, with the labels, aliases and other columns that go with them."""

from __future__ import annotations

import re
from typing import Any

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, count, say
from posim_nb.orders.details import objects
from posim_nb.readers.content.cells import MISSING
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import IMPLIED, Request
from posim_nb.readers.tables.identifiers import check_rounded_ids

_NO_NAME = ["-", "--", "–", "—", "N/A", "n/a", "#N/A"]  # NA and None can be names
_ALIAS = r"\s*[,;|]\s*|(?<=\d{3}[\dXx])[ /]+(?=\d{4}-?\d{3})"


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


def same_column(table: Table, option: str) -> InputError:
    """The error for an option that names the column of the items."""
    said = say(Option("item"), " and ", Option(option), " are the same column. ")
    return InputError(said, table.listing())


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
    nameless, kept = (table.take(rows.arg_true()) for rows in (is_nameless, ~is_nameless))
    if len(lost := nameless.filled_rows(range(table.width))):
        said = f"Left out {count(len(lost), 'row')} with no name in {table.title(item)}"
        kept.loss(f"{said}: {nameless.at(lost)}.", set_aside=len(lost))
    return kept


def item_details(
    table: Table, request: Request, label: int | None, rows: pl.Series | None
) -> dict[str, Any]:
    """Labels, aliases and other columns, from each item's row. An item with none has a null."""

    def cells(column: int) -> pl.Series:
        return table.text(column) if rows is None else table.text(column).gather(rows)

    details: dict[str, Any] = {"columns": _other_columns(table, request, label, rows)}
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
    parts = (part for cell in cells if cell for part in re.split(_ALIAS, cell))
    return tuple(dict.fromkeys(part for part in parts if part and part.lower() not in MISSING))


def _other_columns(
    table: Table, request: Request, label: int | None, rows: pl.Series | None
) -> pl.DataFrame | None:
    """The unused columns as text, or None. What is tidy already is not copied."""
    named = [c for c in request.columns() if c not in (request.aliases or ())]
    used = {label, *(table.find(column, "column") for column in named)}
    used |= {c for c, header in enumerate(table.headers) if header in IMPLIED}
    if request.item_columns[1:]:
        used.add(table.width - 1)  # the names that were made of them
    kept: dict[str, pl.Series] = {}
    for column in table.distinct_columns():
        if column in used or _is_measure(table.columns[column]):
            continue
        sample = table.sampled().columns[column]
        seems_clean = sample.dtype == pl.String and sample.equals(table.sample(column))
        cells = table.columns[column] if seems_clean else table.text(column)
        name = table.headers[column] or f"column {column}"
        kept[f"{name} ({column})" if name in kept else name] = cells
    if not kept:
        return None
    frame = pl.DataFrame(kept)
    return frame if rows is None else frame.select(pl.all().gather(rows))


def _is_measure(cells: pl.Series) -> bool:
    """Whether a column holds typed fractions, which identify nothing."""
    return cells.dtype.is_float() and bool((cells.head(2000).fill_nan(None) % 1 != 0).any())
