"""A tidy layered layout of a tree or DAG, in O(n log n) time and with no recursion."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from posim_nb.orders.arrays import Ints, places
from posim_nb.orders.forest import Forest


@dataclass(frozen=True)
class Layout:
    """Where each item goes. Items of one layer are at least 1 apart."""

    across: NDArray[np.float64]  # from 0 to breadth − 1
    layer: Ints  # 0 for a root
    parent: Ints  # in the spanning tree, -1 for a root
    breadth: int


def spanning_parents(upper: Ints, lower: Ints, levels: Ints) -> Ints:
    """One parent for each item, -1 for a root: its deepest, and of those the first by number."""
    parent = np.full(len(levels), -1, dtype=np.int64)
    # A link inside a cycle may join two items of one level, and belongs to no tree.
    downward = levels[upper] < levels[lower]
    upper, lower = upper[downward], lower[downward]
    ranked = np.lexsort((upper, -levels[upper], lower))
    children, first = np.unique(lower[ranked], return_index=True)
    parent[children] = upper[ranked[first]]
    return parent


def depth_first(parent: Ints, key: NDArray[np.generic] | None = None) -> Ints:
    """The items of a forest as a depth-first walk meets them, siblings by `key` or by number.

    >>> depth_first(np.array([-1, 0, 0, 1])).tolist()
    [0, 1, 3, 2]
    """
    n = len(parent)
    siblings = np.arange(n) if key is None else np.argsort(key, kind="stable")
    number = places(siblings, n + 1)  # the spare last place maps the parent −1 to itself
    return siblings[Forest(number[parent[siblings]]).ranges.listing]


def rank_in_layer(layer: Ints, key: NDArray[np.generic]) -> Ints:
    """Return how many items of its own layer come before each, in order of `key`."""
    sizes = np.bincount(layer)
    return places(np.lexsort((key, layer)), len(layer)) - (np.cumsum(sizes) - sizes)[layer]


def tidy_layout(
    upper: Ints, lower: Ints, levels: Ints, *, key: NDArray[np.generic] | None = None
) -> Layout:
    """Lay out the links upper → lower, given each item's level (1 for a root).

    The leaves of a spanning tree take one slot each, and a parent stands midway between its
    outermost children, so the tree's links never cross. Siblings go in order of `key`.

    >>> tidy_layout(np.array([0, 0]), np.array([1, 2]), np.array([1, 2, 2])).across.tolist()
    [0.5, 0.0, 1.0]
    """
    n = len(levels)
    parent = spanning_parents(upper, lower, levels)
    walk = depth_first(parent, key)
    is_leaf = np.bincount(parent + 1, minlength=n + 1)[1:] == 0
    slots = np.empty(n)
    slots[walk] = np.cumsum(is_leaf[walk]) - 1

    across, parents = slots.tolist(), parent.tolist()
    last_child: dict[int, float] = {}
    # Backwards, children come before their parent, and its first child comes last of them.
    for item in walk[::-1].tolist():
        if (above := parents[item]) >= 0:
            across[above] = (across[item] + last_child.setdefault(above, across[item])) / 2
    return Layout(np.array(across), levels.astype(np.int64) - 1, parent, int(is_leaf.sum()))
