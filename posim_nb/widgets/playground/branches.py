"""The colour that an item keeps wherever it goes: that of its part of the original order."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from posim_nb import palette
from posim_nb.orders.arrays import Ints
from posim_nb.orders.forest import Forest
from posim_nb.widgets.layout import Layout
from posim_nb.widgets.playground.positions import Ranks

COLOURS = (
    palette.BLUE,
    palette.ORANGE,
    palette.GREEN,
    palette.PURPLE,
    palette.SKY,
    palette.VERMILION,
)
_ENOUGH, _MOST = 4, len(COLOURS)


@dataclass(frozen=True)
class Branches:
    group: Ints  # -1 for the items above every branch
    names: list[str]
    kind: str
    heads: list[int]  # the largest branch of each group; a band of levels has none


def by_level(levels: Ints, ranks: Ranks | None = None) -> Branches:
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
    return Branches(band[levels - 1], names, ranks.word, [])


def by_branch(tidy: Layout, labels: Sequence[str]) -> Branches:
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
        names.append(f"branch {_short(labels[leaders[-1]])}{others}")
    return Branches(group, names, "branch", leaders)


def _runs(sizes: Ints, most: int) -> Ints:
    """Neighbours in at most so many runs of about equal total size, numbered with no gaps."""
    middle = np.cumsum(sizes) - (sizes + 1) / 2
    return np.unique((middle * most // sizes.sum()).astype(np.int64), return_inverse=True)[1]


def _short(label: str) -> str:
    return label if len(label) <= 24 else label[:23] + "…"
