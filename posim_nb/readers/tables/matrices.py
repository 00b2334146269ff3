"""A square table whose rows and columns name the same things: links, wins or likenesses."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import MATRIX_COLUMN, MATRIX_ROW

_MARKS = {"x": "1", "true": "1", "yes": "1", "false": "0", "no": "0", "-": "0", "na": "0"}


class Matrix(NamedTuple):
    names: pl.Series
    values: NDArray[np.float64]
    kind: str
    """"links", "wins" where most pairs have a count each way, or "symmetric"."""


def matrix_of(table: Table) -> Matrix | None:
    """The rows are named by the first column or, where there is none, as the columns are."""
    n, first = len(table), table.width - len(table)
    if n < 3 or first not in (0, 1):
        return None
    heads = table.headers[first:] if any(table.headers) else list(map(str, range(n)))
    names = table.text(0) if first else pl.Series(heads)
    if names.n_unique() < n or (any(table.headers) and set(names) != set(heads)):
        return None
    cells = pl.concat(table.text(c) for c in range(first, table.width)).str.to_lowercase()
    numbers = cells.replace(_MARKS).fill_null("0").cast(pl.Float64, strict=False)
    if numbers.has_nulls():
        return None
    values = np.nan_to_num(numbers.to_numpy()).reshape(n, n).T.copy()
    if first and any(table.headers):
        place = {head: at for at, head in enumerate(heads)}
        values = values[:, [place[name] for name in names]]
    is_named = first and any(table.headers)
    if not is_named and np.diagonal(values).any():  # any table may happen to be square
        return None
    np.fill_diagonal(values, 0)
    linked = values != 0
    is_mutual = 3 * (linked & linked.T).sum() > linked.sum() and values.max() > 1
    kind = "symmetric" if np.allclose(values, values.T) else "wins" if is_mutual else "links"
    return Matrix(names, values, kind)


def as_links(table: Table) -> Table:
    """A row for each item, and one for each cell that is not 0, as a link from row to column."""
    if (matrix := matrix_of(table)) is None:
        raise InputError("The table is no square matrix of numbers. ", table.listing())
    upper, lower = np.nonzero(matrix.values)
    roots = np.setdiff1d(np.arange(len(table)), lower)
    at = np.append(roots, lower)
    parents = pl.concat([matrix.names.clear(len(roots)), matrix.names.gather(upper)])
    columns, rows = [matrix.names.gather(at), parents], table.rows.gather(np.append(roots, upper))
    return replace(table, headers=[MATRIX_COLUMN, MATRIX_ROW], columns=columns, rows=rows, typed={})
