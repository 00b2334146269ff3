"""Rows that a table flags as obsolete: no items, but remembered, with their successors."""

from __future__ import annotations

import re
from collections.abc import Hashable

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, count, say
from posim_nb.orders.details import Retired
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import Request
from posim_nb.readers.tables.identifiers import LISTED_NAME

_FLAGS = frozenset({"obsolete", "obsoleted", "deprecated"})
_STATUS = frozenset({"status", "state"})
_NEGATIONS = frozenset({"not", "non"})
_YES = ["true", "yes", "y", "t", "x", "1", *_FLAGS]
_SUCCESSOR = r"(replaced|superseded) by|successors?$|replacement|use instead"


def obsolete_rows(table: Table, request: Request) -> pl.Series | None:
    """Which rows are flagged, if any are. A caller who picks rows by that column has decided."""
    asked = {table.find(column, "where") for column in request.columns()}
    for column in sorted(set(range(table.width)) - asked):
        header = table.headers[column]
        is_flag = vocabulary.ends_in(header, _FLAGS) and not vocabulary.says(header, _NEGATIONS)
        if not is_flag and not vocabulary.ends_in(header, _STATUS):
            continue
        cells = table.text(column)
        flagged = cells.str.to_lowercase().is_in(_YES if is_flag else list(_FLAGS)).fill_null(False)
        if not flagged.any():
            continue
        values = cells.fill_null("").unique(maintain_order=True).head(10).to_list()
        every = Option("where", {**(request.where or {}), table.reference(column): values})
        remedy = say(" To keep them, pass ", every, ".")
        if flagged.all():
            raise InputError(f"Every row is flagged obsolete in {table.title(column)}.", remedy)
        said = f"{count(int(flagged.sum()), 'row')} flagged obsolete in {table.title(column)}"
        table.loss(f"Left out {said}: {table.at(flagged.arg_true())}.", remedy)
        return flagged
    return None


def retired(
    table: Table, flagged: pl.Series | None, names: pl.Series, labels: pl.Series | None
) -> dict[Hashable, Retired]:
    """The flagged rows by their names, but for names that have a live row too."""
    if flagged is None:
        return {}
    headers = (" ".join(vocabulary.words(header)) for header in table.headers)
    columns = [column for column, header in enumerate(headers) if re.search(_SUCCESSOR, header)]
    gone = flagged & ~names.is_in(names.filter(~flagged).implode())
    found: dict[Hashable, Retired] = {}
    known = set(names) if columns else set()
    for row in gone.arg_true():
        cells = filter(None, (table.text(column)[row] for column in columns))
        successors = [x for c in cells for x in ([c] if c in known else re.findall(LISTED_NAME, c))]
        label = None if labels is None else labels[row]
        found[names[row]] = Retired(label, "obsoleted", tuple(successors))
    return found


def gathers_obsolete(names: pl.Series) -> pl.Series:
    """Which names are of a class that only serves to hold obsolete items."""
    return names.str.contains("(?i)" + "|".join(sorted(_FLAGS))).fill_null(False)
