"""Cells that refer to the cells of another column, as parents do to ids."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.orders.arrays import Flags, Ints
from posim_nb.orders.names import find
from posim_nb.readers.content.cells import are_distinct, comparable
from posim_nb.readers.content.table import Table, remembered

SEVERAL = r"[^,;|\s](?:[^,;|]*[^,;|\s])?"
"""Each of the names in a cell such as "x|y"."""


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


def several(cells: pl.Series) -> pl.Series:
    """The list of names in each cell.

    >>> several(pl.Series(["x|y", "['MA 1', 'MA 2']", "(MA 1 or MA 2) and PH 1"])).to_list()
    [['x', 'y'], ['MA 1', 'MA 2'], ['MA 1', 'MA 2', 'PH 1']]
    """
    is_listed = cells.str.contains(r"^[\[{].*[\]}]$|(?i) (and|or) ").fill_null(False)
    if is_listed.any():
        bare = cells.str.replace_all(r"(?i) (and|or) |[\[\]{}()]|\B['\"]|['\"]\B", ",")
        cells = bare.zip_with(is_listed, cells)
    return cells.str.replace_all(r" [&+/] ", ",").str.extract_all(SEVERAL)


@remembered
def resolved(table: Table, item: int, parent: int) -> tuple[pl.Series, Ints]:
    """The distinct items, and each row's parent among them or −1."""
    names = table.text(item).drop_nulls().rechunk()
    names = names if are_distinct(names) else names.unique(maintain_order=True)
    return names, find(table.text(parent), names)


def link_ends(n: int, upper: Ints, lower: Ints) -> tuple[Flags, Flags]:
    """Which of n items have a parent, and which a child."""
    has_parent, has_child = np.zeros((2, n), dtype=bool)
    has_child[upper] = has_parent[lower] = True
    return has_parent, has_child


def held(cells: pl.Series, names: pl.Series) -> pl.Series:
    """Which of a few cells are among many names, whole or in all their parts."""
    is_exact = cells.is_in(names.filter(names.is_in(cells.implode())).implode())
    if 100 * (~is_exact).sum() <= len(cells):
        return is_exact
    cells, names = folded(cells), folded(names)
    parts = several(cells)
    known = names.filter(names.is_in(pl.concat([cells, parts.explode()]).implode())).unique()
    in_parts = parts.list.eval(pl.element().is_in(known.implode())).list.all()
    return cells.is_in(known.implode()) | (in_parts & (parts.list.len() > 0))


def begins(starts: pl.Series, cells: pl.Series) -> pl.Series:
    """Row by row, whether one cell begins the other; null where either is empty."""
    return pl.select(pl.lit(cells).str.starts_with(pl.lit(starts))).to_series()
