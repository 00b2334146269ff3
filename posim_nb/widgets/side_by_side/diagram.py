"""Hasse diagrams of any two orders, top down and about one middle line."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from posim_nb.orders.arrays import Flags, Floats, Ints, dense_ranks, places
from posim_nb.widgets.layout import rank_in_layer, tidy_layout
from posim_nb.widgets.side_by_side.bands import bands
from posim_nb.widgets.side_by_side.drawn_orders import DrawnOrder, Sides
from posim_nb.widgets.side_by_side.outline import sibling_key


@dataclass(frozen=True)
class Layers:
    """One side's diagram. Its nodes are the items, then the junctions that join whole bands."""

    x: Floats
    y: Floats
    room: Floats
    """How far each item is from its nearest neighbour in the layer."""
    upper: Ints
    lower: Ints
    differs: Flags
    """The links that the other side lacks, where both are hierarchies."""
    step: float = 1
    """From one layer to the next."""


@dataclass(frozen=True)
class Diagram:
    sides: tuple[Layers, Layers]
    breadth: float
    depth: float


def link_count(side: DrawnOrder) -> int:
    """How many links the diagram would draw, about."""
    if not side.ranked:
        return side.structure.link_count
    return side.structure.take(np.unique(_peers(side), return_index=True)[1]).link_count


def lay_out_diagram(sides: Sides) -> Diagram:
    """Return both sides' nodes and links, placed in layers on one scale."""
    key = sibling_key(sides)
    drawn = [_ranking(side, key) if side.ranked else _hierarchy(side, key) for side in sides]
    depths = [float(side.levels.max()) for side in sides]
    if all(side.linked for side in sides):
        drawn = [
            replace(layers, differs=other.lacks(layers.upper, layers.lower))
            for layers, other in zip(drawn, sides[::-1], strict=True)
        ]
    else:  # levels mean different things on the two sides, so both may fill the height
        steps = [max(depths) / depth for depth in depths]
        drawn = [replace(it, y=it.y * k, step=k) for it, k in zip(drawn, steps, strict=True)]
    breadth = 2 * max(np.abs(layers.x).max() for layers in drawn) + 1
    a, b = (replace(it, x=it.x + breadth / 2, room=np.minimum(it.room, breadth)) for it in drawn)
    return Diagram((a, b), float(breadth), max(depths))


def _hierarchy(side: DrawnOrder, key: Ints) -> Layers:
    """Return the layers of a side that is no ranking, with siblings sorted by `key`."""
    upper, lower = side.links
    if not side.linked:
        x = _rows(side, _under_parents(side, key))
    else:
        # Numbered in the siblings' order, so that both sides break ties between parents alike.
        own = np.flatnonzero(side.has)
        own = own[np.argsort(key[own])]
        number = places(own, len(key))
        layout = tidy_layout(number[upper], number[lower], side.levels[own])
        x = np.zeros(len(key))
        x[own] = layout.across - (layout.breadth - 1) / 2
    same = np.zeros(len(upper), dtype=bool)
    return Layers(x, side.levels.astype(np.float64) - 0.5, _room(side, x), upper, lower, same)


def _under_parents(side: DrawnOrder, key: Ints) -> Floats:
    """A key that puts each item near the mean place of its parents: a few barycentre sweeps."""
    upper, lower = side.links
    parents = np.bincount(lower, minlength=len(key))
    x = _rows(side, key)
    for _ in range(8):
        mean = np.bincount(lower, x[upper], len(key)) / np.maximum(parents, 1)
        x = _rows(side, np.where(parents > 0, mean, x))
    return x


def _ranking(side: DrawnOrder, key: Ints) -> Layers:
    """Lay out a ranking's diagram.

    Tied items meet in a junction, since a link for every pair of two bands would be millions.
    """
    peers = _peers(side)
    _, leaders, sizes = np.unique(peers, return_index=True, return_counts=True)
    x = _rows(side, bands(side) * len(key) + key)
    y = side.levels - 0.5
    upper, lower = side.structure.take(leaders).links()

    # Each band of several items has a junction above it and one below, if any link ends there.
    middle = np.bincount(peers, x[side.item]) / sizes
    nodes_x, nodes_y, ends, spokes = [x], [y], [], []
    for end, offset in ((upper, 0.45), (lower, -0.45)):
        joined = np.unique(end[sizes[end] > 1])
        node = side.item[leaders]
        node[joined] = sum(map(len, nodes_x)) + np.arange(len(joined))
        nodes_x.append(middle[joined])
        nodes_y.append(y[side.item[leaders[joined]]] + offset)
        members = np.flatnonzero(np.isin(peers, joined))
        ends.append(node[end])
        spokes.append((side.item[members], node[peers[members]]))
    upper = np.concatenate([ends[0], spokes[0][0], spokes[1][1]])
    lower = np.concatenate([ends[1], spokes[0][1], spokes[1][0]])
    same = np.zeros(len(upper), dtype=bool)
    return Layers(np.hstack(nodes_x), np.hstack(nodes_y), _room(side, x), upper, lower, same)


def _peers(side: DrawnOrder) -> Ints:
    """Return for each item of a ranking, on its own numbering, a number that its ties share."""
    return dense_ranks(bands(side)[side.item])


def _rows(side: DrawnOrder, key: Ints | Floats) -> Floats:
    """Return each item's x: a layer's items are one apart and centred, in order of the key."""
    middle = (np.bincount(side.levels)[side.levels] - 1) / 2
    return np.where(side.has, rank_in_layer(side.levels, key) - middle, 0)


def _room(side: DrawnOrder, x: Floats) -> Floats:
    listing = np.lexsort((x, side.levels))
    gaps = np.where(np.diff(side.levels[listing]), np.inf, np.diff(x[listing]))
    room = np.empty(len(x))
    room[listing] = np.minimum(np.append(gaps, np.inf), np.append(np.inf, gaps))
    return room
