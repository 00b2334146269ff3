"""Cells that identify things, though they may look like numbers, and cells that refer to them."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import count, quote
from posim_nb.orders.arrays import Flags, Ints
from posim_nb.orders.names import find
from posim_nb.readers.content.cells import are_distinct, clean_column, comparable, replaced
from posim_nb.readers.content.table import Table, remembered

_ISSN = r"\b\d{4}[-‐-― ]?\d{3}[\dX]\b|^\d{4,6}[\dX]$"  # a spreadsheet drops leading zeros
_ROUNDED = r"^\d([.,]\d+)?E\+[1-9]\d$"
LISTED_NAME = r"[^,;|\s](?:[^,;|]*[^,;|\s])?"
"""Each of the names in a cell such as "x|y"."""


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
    table.caution(said)


def folded(cells: pl.Series) -> pl.Series:
    """The cells made `comparable`, in any width: a Japanese keyboard types １２ for 12."""
    if cells.str.contains(r"[^\x00-\x7fÀ-Þà-ÿ]").any():  # these need only be put in lower case
        cells = cells.str.normalize("NFKC").str.to_uppercase()
    if not (cells < ":").any():  # no cell begins as a number does
        return cells.str.to_lowercase()
    if (is_power := cells.str.contains(r"^\d(\.\d+)?[eE]\+0?\d$")).any():  # 1E+00, from R or Excel
        whole = cells.cast(pl.Float64, strict=False).round(6).cast(pl.String).str.strip_suffix(".0")
        cells = whole.zip_with(is_power.fill_null(False), cells)
    return comparable(cells)


def names_in(cells: pl.Series) -> pl.Series:
    """The list of names in each cell.

    >>> names_in(pl.Series(["x|y", "['MA 1', 'MA 2']", "(MA 1 or MA 2) and PH 1"])).to_list()
    [['x', 'y'], ['MA 1', 'MA 2'], ['MA 1', 'MA 2', 'PH 1']]
    """
    is_listed = cells.str.contains(r"^[\[{].*[\]}]$|(?i) (and|or) ").fill_null(False)
    if is_listed.any():
        bare = cells.str.replace_all(r"(?i) (and|or) |[\[\]{}()]|\B['\"]|['\"]\B", ",")
        cells = bare.zip_with(is_listed, cells)
    return cells.str.replace_all(r" [&+/] ", ",").str.extract_all(LISTED_NAME)


@remembered
def resolved(table: Table, item: int, parent: int) -> tuple[pl.Series, Ints]:
    """The distinct items, and each row's parent among them or −1."""
    names = table.text(item).drop_nulls().rechunk()
    names = names if are_distinct(names) else names.unique(maintain_order=True)
    cells = table.columns[parent]
    if parent in table.cleaned or cells.dtype != pl.String:
        return names, find(table.text(parent), names)
    # A cell that is a clean name needs no cleaning, which spares a pass over the column.
    upper = find(cells, names)
    rest = np.flatnonzero(upper < 0)
    raw = cells.gather(rest)
    if not (cleaned := clean_column(raw)).equals(raw):
        cells = replaced(cells, rest, cleaned)
        upper[rest] = find(cleaned, names) if (cleaned != raw).any() else -1
    table.cleaned[parent] = cells
    return names, upper


def link_ends(n: int, upper: Ints, lower: Ints) -> tuple[Flags, Flags]:
    """Which of n items have a parent, and which a child."""
    has_parent, has_child = np.zeros((2, n), dtype=bool)
    has_child[upper] = has_parent[lower] = True
    return has_parent, has_child


def are_among(cells: pl.Series, names: pl.Series) -> pl.Series:
    """Which of a few cells are among many names, whole or in all their parts."""
    is_exact = cells.is_in(names.filter(names.is_in(cells.implode())).implode())
    if 100 * (~is_exact).sum() <= len(cells):
        return is_exact
    cells, names = folded(cells), folded(names)
    parts = names_in(cells)
    known = names.filter(names.is_in(pl.concat([cells, parts.explode()]).implode())).unique()
    in_parts = parts.list.eval(pl.element().is_in(known.implode())).list.all()
    return cells.is_in(known.implode()) | (in_parts & (parts.list.len() > 0))


def begins(starts: pl.Series, cells: pl.Series) -> pl.Series:
    """Row by row, whether one cell begins the other; null where either is empty."""
    return pl.select(pl.lit(cells).str.starts_with(pl.lit(starts))).to_series()
