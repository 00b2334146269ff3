"""Where the items of one diagram stand."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from posim_nb.orders.arrays import Floats, Ints, Links, places
from posim_nb.widgets.layout import Layout, tidy_layout
from posim_nb.widgets.playground.positions import Ranks

_TALLEST_COLUMN = 14  # levels of a ranking that can be named one below the other
_LARGE_TIE = 20  # items, at the least
_ASPECT = 3  # a diagram's width over its height


class Band(NamedTuple):
    """The rows that a large tie takes, or the levels between two such ties."""

    name: str
    layer: int  # the first
    rows: int


@dataclass(frozen=True)
class Shape:
    across: Floats  # between 0 and 1
    layer: Ints  # 0 at the top
    bands: tuple[Band, ...] = ()


def of_links(links: Links, levels: Ints, key: Floats | None = None) -> tuple[Shape, Layout]:
    """Lay out a hierarchy: a forest tidily, and a DAG with its levels spread out."""
    tidy = tidy_layout(*links, levels, key=key)
    across = (tidy.across + 0.5) / tidy.breadth
    if len(links[0]) > (tidy.parent >= 0).sum():
        # A narrow level keeps to the middle, which makes the links shorter.
        sizes = np.bincount(tidy.layer)
        width = np.sqrt(sizes / sizes.max())[tidy.layer]
        across = 0.5 + (_spread(tidy.layer, across) - 0.5) * width
    return Shape(across, tidy.layer), tidy


def of_ranking(levels: Ints, ranks: Ranks | None = None) -> Shape:
    """Lay out a ranking with a row for each level, and a long one in several columns.

    >>> of_ranking(np.array([1, 2, 2])).across.tolist()
    [0.5, 0.25, 0.75]
    """
    depth, widest = int(levels.max()), int(np.bincount(levels).max())
    row = math.ceil(math.sqrt(_ASPECT * len(levels)))
    if ranks and widest >= (large := max(_LARGE_TIE, row // 2)):
        return _in_bands(levels, ranks, row, large)
    columns = math.ceil(depth / max(_TALLEST_COLUMN, math.sqrt(depth * widest / 2)))
    column, layer = np.divmod(levels - 1, math.ceil(depth / columns))
    inside = _spread(levels, np.arange(len(levels), dtype=float))
    return Shape((column + inside) / (column.max() + 1), layer)


def _in_bands(levels: Ints, ranks: Ranks, row: int, large: int) -> Shape:
    """Set the items in rows of so many, like text. A `large` tie is a paragraph of its own."""
    alone = np.bincount(levels)[1:] >= large
    band_of = np.cumsum(alone | np.append(True, alone[:-1]))[levels - 1]
    by_level = np.argsort(levels, kind="stable")
    across, layer = np.empty(len(levels)), np.empty(len(levels), dtype=np.int64)
    bands, top = [], 0
    for members in np.split(by_level, np.flatnonzero(np.diff(band_of[by_level])) + 1):
        line, column = np.divmod(np.arange(len(members)), row)
        across[members], layer[members] = (column + 0.5) / row, top + line
        bands.append(Band(ranks.band(*levels[members[[0, -1]]]), top, int(line[-1]) + 1))
        top += bands[-1].rows
    return Shape(across, layer, tuple(bands))


def _spread(level: Ints, key: Floats) -> Floats:
    """The items of each level evenly between 0 and 1, in order of `key`."""
    sizes = np.bincount(level)
    rank = places(np.lexsort((key, level)), len(level)) - (np.cumsum(sizes) - sizes)[level]
    return (rank + 0.5) / sizes[level]
