"""Other forms of a Structure that the solvers need: a ranking, a matrix, a sparse graph."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from posim_nb.orders.arrays import Flags, Ints
from posim_nb.orders.dominance import Dominance
from posim_nb.orders.graph import Graph
from posim_nb.orders.preorder import cycle_groups
from posim_nb.orders.ranged import Ranged
from posim_nb.orders.rankings import Intervals, Ranking
from posim_nb.orders.structure import Structure, bit_matrix

MAX_DOMINANCE_ITEMS = 3_000  # its links are found one by one, and there may be n²/4
MAX_LINKS = 1_000_000


def is_total(order: Structure) -> bool:
    return isinstance(order, Ranking) and order.kind == "total"


def dense_obstacle(*orders: Structure) -> str:
    """Why these orders have no quick skeleton, or nothing."""
    if any(isinstance(order, Dominance) and order.n > MAX_DOMINANCE_ITEMS for order in orders):
        return f"The search takes dominance orders of up to {MAX_DOMINANCE_ITEMS:,} items."
    return ""


def links_obstacle(order: Structure) -> str:
    """Why the Hasse diagram is too large to build. A ranking's is never built, only counted."""
    links = 0
    if isinstance(order, Intervals) and not isinstance(order, Ranking):
        links = order.link_count
    elif isinstance(order, Graph):  # a hidden node stands for a link from each in to each out
        ins, outs = (np.bincount(end, minlength=order.nodes) for end in (order.lower, order.upper))
        links = len(order.upper) + int(ins[order.n :] @ outs[order.n :])
    if min(links, order.related) > MAX_LINKS:
        return f"The search takes diagrams of up to {MAX_LINKS:,} links."
    return dense_obstacle(order)


def follows(order: Structure, columns: Ints) -> Flags:
    """A matrix whose entry (z, j) says that item z is in the down set of columns[j]."""
    if isinstance(order, Ranged):
        _, position, start, stop = order.ranges
        return (start[columns] <= position[:, None]) & (position[:, None] < stop[columns])
    return bit_matrix(order.bitsets(columns, upward=True), len(columns))


class Skeleton(NamedTuple):
    """A graph whose paths between the first n nodes are an order. Later nodes are no items."""

    n: int
    nodes: int
    upper: Ints
    lower: Ints


def skeleton(order: Structure) -> Skeleton:
    """The order as a `Skeleton`: in O(n) links for intervals, whose diagram may have n²/4."""
    n = order.n
    if isinstance(order, Intervals):
        # A chain of hubs, one for each end. An item hangs from the hub where it starts, and
        # leads to the first hub past its end.
        items, hubs = np.arange(n), n + np.arange(order.high.max() + 2)
        upper = np.concatenate([hubs[:-1], hubs[order.low], items])
        lower = np.concatenate([hubs[1:], items, hubs[order.high + 1]])
        return Skeleton(n, n + len(hubs), upper, lower)
    if isinstance(order, Graph):
        return Skeleton(n, order.nodes, order.upper, order.lower)
    return Skeleton(n, n, *order.links())


def conflicts(a: Skeleton, b: Skeleton) -> list[Ints]:
    """The groups of two or more items that lie on a cycle of the union, largest first."""
    n, shift = a.n, a.nodes - a.n
    upper, lower = (np.where(end < n, end, end + shift) for end in (b.upper, b.lower))
    group = cycle_groups(b.nodes + shift, np.append(a.upper, upper), np.append(a.lower, lower))[:n]
    size = np.bincount(group)[group]
    listing = np.lexsort((group, -size))[: np.count_nonzero(size > 1)]
    return np.split(listing, np.flatnonzero(np.diff(group[listing])) + 1) if len(listing) else []
