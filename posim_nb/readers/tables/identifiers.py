"""Cells that look like numbers and are identifiers."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import caution, count, quote
from posim_nb.readers.content.table import Table

_ISSN = r"\b\d{4}[-‐-― ]?\d{3}[\dX]\b|^\d{4,6}[\dX]$"  # a spreadsheet drops leading zeros
_ROUNDED = r"^\d([.,]\d+)?E\+[1-9]\d$"


def issns(cells: pl.Series) -> pl.Series:
    """The list of ISSNs in each cell, as eight signs each. Their check digits are not tested."""
    found = cells.str.strip_chars().str.to_uppercase().str.extract_all(_ISSN)
    return found.list.eval(pl.element().str.replace(r"[^\dX]", "").str.zfill(8))


def is_issns(cells: pl.Series) -> bool:
    """Whether the cells are ISSNs, by the check digit: the band 1001-1200 has the same form.

    >>> is_issns(pl.Series(["0028-0836", "1050-124X"])), is_issns(pl.Series(["1001-1200"]))
    (True, False)
    """
    cells = cells.drop_nulls().unique(maintain_order=True).head(200)
    if len(cells) < 2 or 2 * cells.str.contains(r"\d{4}\W?\d{3}[\dXx]").sum() < len(cells):
        return False
    found = [issn for each in issns(cells).to_list() for issn in each if issn.isascii()]
    digits = np.array([[int(c) if c.isdigit() else 10 for c in issn] for issn in found])
    is_most = 2 * len(found) >= max(len(cells), 3)
    return is_most and bool(np.mean(digits @ np.arange(8, 0, -1) % 11 == 0) > 0.8)


def check_rounded_ids(table: Table, column: int, *, known: pl.Series | None = None) -> None:
    """Warn of long ids that a spreadsheet saved as 1.23E+11, and refuse any that now collide.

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
