"""Two savings for work on columns of text."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import polars as pl

from posim_nb.orders.arrays import Ints


def where(text: pl.Series, pattern: str, change: Callable[[pl.Series], pl.Series]) -> pl.Series:
    """Change only the cells that hold the pattern. Finding them costs far less than rewriting."""
    rows = text.str.contains(pattern).arg_true()
    return text if rows.is_empty() else text.clone().scatter(rows, change(text.gather(rows)))


def sample(text: pl.Series, most: int) -> Ints:
    """The places of some cells, chosen by their text so that the rows' sequence plays no part."""
    if len(text) <= most:
        return np.arange(len(text))
    draw = text.hash().to_numpy()
    return np.flatnonzero(draw <= np.partition(draw, most)[most])
