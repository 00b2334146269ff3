"""Two trees face to face, with their branches turned so that few of the leaves' lines cross."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from posim_nb.findings.trees.clade_changes import TreeSide
from posim_nb.measures.clades import Tree
from posim_nb.measures.counting import larger_after
from posim_nb.orders.arrays import Flags, Floats, Ints, places
from posim_nb.widgets.layout import depth_first

_ROUNDS = 4


@dataclass(frozen=True)
class Cladogram:
    """One tree. The arrays have an entry for each node: the leaves, and then the root first."""

    item: Ints
    parent: Ints
    x: Floats
    """From 0 at the leaves to 1 at the root."""
    y: Floats
    """In rows. A leaf is in the middle of its own."""
    top: Ints
    """The first of its `size` rows."""
    size: Ints
    largest: Ints
    """The size of its largest child."""
    shared: Flags
    """Whether the other tree has exactly this clade."""
    named: Ints
    """The clades that have a name, or whose partners have."""


@dataclass(frozen=True)
class Tanglegram:
    leaves: int
    sides: tuple[Cladogram, Cladogram]
    kind: str = "tanglegram"


def lay_out_tanglegram(sides: tuple[TreeSide, TreeSide], items: tuple[Ints, Ints]) -> Tanglegram:
    a, b = map(_cladogram, sides, sides[::-1], items, untangled(sides[0].tree, sides[1].tree))
    return Tanglegram(sides[0].tree.n, (a, b))


def untangled(a: Tree, b: Tree) -> tuple[Ints, Ints]:
    """Each leaf's row in both trees.

    The trees take turns to sort their branches by the mean row of their leaves in the other.
    Either may begin, and the turn with the fewest crossings is kept.
    """
    tried = []
    for first in (0, 1):
        rows = [a.place, b.place]
        for turn in range(first, first + 2 * _ROUNDS):
            side = turn % 2
            rows[side] = _facing((a, b)[side], rows[1 - side])
            tried.append((rows[0], rows[1]))
    return min(tried, key=lambda rows: crossings(*rows))


def crossings(left: Ints, right: Ints) -> int:
    n = len(left)
    return n * (n - 1) // 2 - int(larger_after(right[places(left, n)][None]).sum())


def _facing(tree: Tree, other: Ints) -> Ints:
    """Return each leaf's row, once siblings are sorted by their mean rows in the other tree."""
    listing = depth_first(tree.forest.parent, np.append(other, tree.sums(other) / tree.size))
    return places(listing[listing < tree.n], tree.n)


def _cladogram(side: TreeSide, other: TreeSide, item: Ints, rows: Ints) -> Cladogram:
    """Lay out one tree, each node a step beyond its tallest child and amid its own rows."""
    n, parent = side.tree.n, side.tree.forest.parent
    height, above = [0] * len(parent), parent.tolist()
    first = [*rows.tolist(), *[n] * (len(parent) - n)]
    for node in (*range(n), *range(len(parent) - 1, n, -1)):  # children first
        up = above[node]
        height[up], first[up] = max(height[up], height[node] + 1), min(first[up], first[node])
    x, y = np.array(height) / height[n], np.array(first) + side.size / 2
    named = np.flatnonzero(side.has_name | ((side.partner >= 0) & other.has_name[side.partner]))
    largest = np.zeros(len(parent) + 1, dtype=np.int64)  # the spare entry is the root's parent
    np.maximum.at(largest, parent, side.size)
    spans = np.array(first), side.size, largest[:-1]
    return Cladogram(item, parent, x, y, *spans, side.is_shared, named)
