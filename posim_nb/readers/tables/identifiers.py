"""Cells that look like numbers and are identifiers."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import caution, count, quote
from posim_nb.readers.content.table import Table

_ROUNDED = r"^\d([.,]\d+)?E\+[1-9]\d$"


def is_issns(cells: pl.Series) -> bool:
    """By the check digit, since the band 1001-1200 has the same form.

    >>> is_issns(pl.Series(["0028-0836", "1050-124X"])), is_issns(pl.Series(["1001-1200"]))
    (True, False)
    """
    cells = cells.drop_nulls().unique(maintain_order=True).head(200)
    formed = cells.filter(cells.str.contains(r"^\d{4}-?\d{3}[\dXx]$")).str.replace("-", "")
    if len(formed) < 2 or 2 * len(formed) < len(cells):
        return False
    digits = np.array([[int(c) if c.isdigit() else 10 for c in issn] for issn in formed])
    return bool(np.mean(digits @ np.arange(8, 0, -1) % 11 == 0) > 0.8)


def check_rounded_ids(table: Table, column: int, *, known: pl.Series | None = None) -> None:
    """A spreadsheet shows a long id as 1.23E+11, and saves what it shows.

    Cells that refer to one of the `known` ids may repeat it, and were judged with those.
    """
    if not table.sample(column).str.contains(r"^\d[\d.,E+]*$").any():
        return
    cells = table.text(column)
    rounded = cells.str.contains(_ROUNDED).arg_true()
    if known is not None:
        rounded = rounded.filter(~cells.gather(rounded).is_in(known.implode()))
    if rounded.is_empty():
        return
    said = (
        f"A spreadsheet seems to have turned {count(len(rounded), 'id')} in {table.title(column)} "
        f"into numbers such as {quote(cells[rounded[0]])} ({table.at(rounded)}), whose last "
        "digits are lost. Get the file as it was first published, or import that column as text."
    )
    if cells.gather(rounded).n_unique() < len(rounded):
        raise InputError(said, " As it is, different ids would be read as one.")
    table.notes.append(caution(said))
