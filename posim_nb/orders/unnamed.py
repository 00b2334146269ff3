"""Trees whose inner nodes have no names. Such a node is called after its leaves."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np

from posim_nb.errors import InputError
from posim_nb.messages import Either
from posim_nb.orders.arrays import Flags, Ints, places
from posim_nb.orders.details import Details
from posim_nb.orders.forest import Forest
from posim_nb.orders.inputs import Parts
from posim_nb.orders.stored import Stored

AnyOrder = TypeVar("AnyOrder", bound=Stored)
_LONGEST_PAIR = 40  # characters


def leaf_spans(forest: Forest, leaves: Ints) -> tuple[Ints, Ints, Ints]:
    """Some leaves in depth-first sequence, and where each node's own start and stop among them."""
    listing, position, _, stop = forest.ranges
    counted = (places(leaves, forest.n) >= 0)[listing]
    before = np.append(0, np.cumsum(counted))
    return listing[counted], before[position], before[stop]


def forks(forest: Forest, size: Ints) -> Flags:
    """The nodes with leaves under two or more children. `size` counts each node's leaves."""
    return np.bincount(forest.parent[size > 0] + 1, minlength=forest.n + 1)[1:] > 1


def clade_name(first: object, last: object, size: int) -> str:
    """A clade by its first and last leaf. It is the smallest that holds both.

    Of long names one is given, which with the size is no less certain.

    >>> clade_name("Oak", "Elm", 2), clade_name("Oak", "Elm", 14)
    ('Oak and Elm', 'Oak, Elm and 12 more')
    """
    if size == 2:
        return f"{first} and {last}"
    if len(both := f"{first}, {last}") > _LONGEST_PAIR:
        return f"{first} and {size - 1:,} more"
    return f"{both} and {size - 2:,} more"


def tree_parts(
    forest: Forest, names: Mapping[int, Hashable], leaves: Ints, details: Details | None = None
) -> Parts:
    """An order of the leaves, and then the inner nodes above them.

    `names` has every leaf's name and any inner node's, all different. A node without one is
    kept only where the tree divides.
    """
    sequence, start, stop = leaf_spans(forest, leaves)
    named = places(np.fromiter(names, np.int64, len(names)), forest.n) >= 0
    kept = forks(forest, stop - start) | (named & (stop > start))
    kept[leaves] = False
    inner = np.flatnonzero(kept)
    items = [names[leaf] for leaf in leaves.tolist()]
    taken = set(names.values())
    ends = sequence[start[inner]], sequence[stop[inner] - 1], (stop - start)[inner]
    for node, first, last, size in np.column_stack([inner, *ends]).tolist():
        if (name := names.get(node)) is None:
            name = clade_name(names[first], names[last], size)
            while name in taken:
                name += "′"
            taken.add(name)
        items.append(name)
    index = np.append(leaves, inner)
    unnamed = None if named[index].all() else ~named[index]
    return Parts(tuple(items), forest.take(index), replace(details or Details(), unnamed=unnamed))


def pruned(order: Stored, kept: Ints) -> Parts:
    """The tree that joins some leaves. An inner node among `kept` stands for all of its own."""
    forest, unnamed = order.structure, order.details.unnamed
    assert isinstance(forest, Forest)
    assert unnamed is not None
    _, position, _, stop = forest.ranges
    opened, closed = (np.bincount(x[kept], minlength=forest.n + 1) for x in (position, stop))
    leaves = np.flatnonzero((np.cumsum(opened - closed)[position] > 0) & (forest.below == 0))
    named = np.flatnonzero(~unnamed)
    names = dict(zip(named.tolist(), order.named(named), strict=True))
    return tree_parts(forest, names, leaves, order.details)


def with_names(order: AnyOrder, side: str) -> AnyOrder:
    """The order, for work that takes each name for an identity. Made-up names are refused."""
    if order.details.unnamed is not None:
        raise InputError(
            f"The inner nodes of {order.name or side} have no names, so they cannot be paired, "
            "shuffled or moved as items. ",
            Either(
                "ps.compare scores such trees by their leaves, its significance() shuffles the "
                "leaves, and ps.baselines gives their distances.",
                "posim-nb compare scores such trees by their leaves.",
            ),
        )
    return order
