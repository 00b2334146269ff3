"""Ways to do less work on columns of text."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import polars as pl

from posim_nb.orders.arrays import Ints

_MOST_TOGETHER = 2_000  # cells. For so few, setting a step up costs more than running it


def of_both(keys: Callable[[pl.Series], pl.Series], a: pl.Series, b: pl.Series) -> list[pl.Series]:
    """Return `keys` of two columns: in one call if they are short, and else on two cores."""
    if len(a) + len(b) <= _MOST_TOGETHER:
        both = keys(pl.concat([a, b]))
        return [both[: len(a)], both[len(a) :]]
    with ThreadPoolExecutor(1) as pool:
        second = pool.submit(keys, b)
        return [keys(a), second.result()]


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
