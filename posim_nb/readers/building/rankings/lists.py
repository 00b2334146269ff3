"""A plain list of names, as a table of names and places."""

from __future__ import annotations

from dataclasses import replace

import polars as pl

from posim_nb.messages import caution, note, quote
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import Request
from posim_nb.readers.tables.profile import is_alphabetical

_BULLET = r"^[-*•+] +"


def numbered(table: Table, request: Request) -> tuple[Table, Request]:
    first = table.text(0)[0] or ""
    stands_apart = (table.rows.diff() > 1).arg_true().to_list() == [1]
    if len(table) > 2 and (first.endswith(":") or stands_apart):
        table.notes.append(
            note(f"Skipped {table.at([0])}, which looks like a title: {quote(first)}.")
        )
        table = table.take(pl.int_range(1, len(table), eager=True))
    names = table.text(0)
    if names.str.contains(_BULLET).all():
        names = names.str.replace(_BULLET, "")
    if is_alphabetical(names.gather_every(len(names) // 2000 + 1)):
        table.notes.append(
            caution(
                "The names are in alphabetical order, so the list may be no ranking. "
                "Check that it runs from best to worst."
            )
        )
    said = (
        f"Read the names as a ranking in the sequence of the list, best first: {quote(names[0])}."
    )
    table.notes.append(note(said))
    places = pl.int_range(1, len(table) + 1, eager=True)
    headers = [*table.headers, "position"]
    table = replace(table, headers=headers, columns=[names, places], whole=None)
    return table, replace(request, item=0, rank=1)
