"""A plain list of names, as a table of names and places."""

from __future__ import annotations

from dataclasses import replace

import polars as pl

from posim_nb.messages import caution
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.rankings.bystanders import is_alphabetical
from posim_nb.readers.request import Request

_BULLET = r"^[-*•+] +"


def numbered(table: Table, request: Request) -> tuple[Table, Request]:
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
    places = pl.int_range(1, len(table) + 1, eager=True)
    table = replace(table, headers=[*table.headers, "position"], columns=[names, places])
    return table, replace(request, item=0, rank=1)
