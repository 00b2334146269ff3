"""Where the items of one diagram stand, and the colour that each keeps wherever it goes."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from posim_nb.orders.arrays import Floats, Ints, Links
from posim_nb.orders.forest import Forest
from posim_nb.orders.order import Order
from posim_nb.palette import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION
from posim_nb.widgets.layout import Layout, rank_in_layer, tidy_layout
from posim_nb.wording import standing

_TALLEST_COLUMN = 14  # levels of a ranking that can be named one below the other
_LARGE_TIE = 20  # items, at the least
_ASPECT = 3  # a diagram's width over its height
COLOURS = (BLUE, ORANGE, GREEN, PURPLE, SKY, VERMILION)
_ENOUGH, _MOST = 4, len(COLOURS)


@dataclass(frozen=True)
class Ranks:
    """The ranks or grades of a ranking, as they were published."""

    word: str
    of_item: list[str]
    of_level: list[str]
    scores: list[str] | None = None
    """Of each level, where those were published in place of ranks."""

    @staticmethod
    def of(order: Order) -> Ranks:
        items = np.arange(len(order))
        names = standing.ranks(order, items).to_list()
        _, first = np.unique(order.structure.levels, return_index=True)
        word = "grade" if order.details.scale == "grade" else "rank"
        scores = standing.scores(order, first)
        of_level = [names[item] for item in first]
        return Ranks(word, names, of_level, None if scores is None else scores.to_list())

    def band(self, first: int, last: int) -> str:
        """Return the name of a band of levels: as `span`, but a tie of scores by its score."""
        if self.scores and first == last:
            return f"score {self.scores[first - 1]}"
        return self.span(first, last)

    def span(self, first: int, last: int) -> str:
        """The name of the levels from `first` to `last`.

        >>> ranks = Ranks("rank", [], ["1", "=2", "4–10", "11+"])
        >>> ranks.span(2, 3), ranks.span(3, 3), ranks.span(2, 4)
        ('2–10', '4–10', '2+')
        """
        start, end = self.of_level[first - 1], self.of_level[last - 1]
        if first == last:
            return start
        low, high = (re.findall(r"\d+(?:[.,]\d+)*", name) for name in (start, end))
        if self.word == "grade" or not (low and high):
            return f"{start} to {end}"
        return f"{low[0]}+" if end.endswith("+") else f"{low[0]}–{high[-1]}"


@dataclass(frozen=True)
class Band:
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
    return (rank_in_layer(level, key) + 0.5) / np.bincount(level)[level]


@dataclass(frozen=True)
class ColourGroups:
    """The branches or runs of levels that have a colour each."""

    group: Ints  # -1 for the items above every branch
    names: list[str]
    kind: str
    heads: list[int]  # the largest branch of each group; a band of levels has none


def by_level(levels: Ints, ranks: Ranks | None = None) -> ColourGroups:
    """Group whole levels into runs of about equal size, named by a ranking's own `ranks`.

    >>> by_level(np.arange(1, 7)).names
    ['levels 1–2', 'level 3', 'levels 4–5', 'level 6']
    """
    sizes = np.bincount(levels)[1:]
    few = len(sizes) <= _MOST and sizes.max() > 1
    band = np.arange(len(sizes)) if few else _runs(sizes, _ENOUGH)
    spans = [np.flatnonzero(band == k)[[0, -1]] + 1 for k in range(band.max() + 1)]
    ranks = ranks or Ranks("level", [], [str(k + 1) for k in range(len(sizes))])
    names = [f"{ranks.word}{'s' * bool(a < b)} {ranks.span(a, b)}" for a, b in spans]
    return ColourGroups(band[levels - 1], names, ranks.word, [])


def by_branch(tidy: Layout, labels: Sequence[str]) -> ColourGroups:
    """Split the largest branch of the spanning tree until there are enough to tell apart."""
    tree = Forest(tidy.parent)
    size, heads, trunk = tree.below + 1, np.flatnonzero(tidy.parent < 0), 0
    while len(heads):
        largest = heads[size[heads].argmax()]
        children = np.flatnonzero(tidy.parent == largest)
        even = len(heads) >= _ENOUGH and 2 * size[largest] <= tree.n
        # Single leaves make poor branches, unless there is little else.
        twig = size[largest] <= 3 or (size[children].max() == 1 and 2 * size[largest] <= tree.n)
        if even or (twig and len(heads) > 1):
            break
        heads = np.append(heads[heads != largest], children)
        trunk += 1
        if 3 * trunk > tree.n:  # more of a chain than a tree
            return by_level(tidy.layer + 1)

    heads = heads[np.argsort(tidy.across[heads])]
    colour = np.arange(len(heads)) if len(heads) <= _MOST else _runs(size[heads], _MOST)
    group, names, leaders = np.full(tree.n, -1), [], []
    for head, own in zip(heads.tolist(), colour.tolist(), strict=True):
        group[head] = group[tree.down_set(head)] = own
    for own in range(colour.max() + 1):
        members = heads[colour == own]
        others = f" and {len(members) - 1:,} more" if len(members) > 1 else ""
        leaders.append(int(members[size[members].argmax()]))
        label = labels[leaders[-1]]
        names.append(f"branch {label if len(label) <= 24 else label[:23] + '…'}{others}")
    return ColourGroups(group, names, "branch", leaders)


def _runs(sizes: Ints, most: int) -> Ints:
    """Neighbours in at most so many runs of about equal total size, numbered with no gaps."""
    middle = np.cumsum(sizes) - (sizes + 1) / 2
    return np.unique((middle * most // sizes.sum()).astype(np.int64), return_inverse=True)[1]
