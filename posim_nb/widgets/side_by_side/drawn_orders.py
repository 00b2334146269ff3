"""Both orders whole, on one numbering: the compared items first, then those that were left out."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from posim_nb.matching.alignment import Alignment
from posim_nb.orders.arrays import Flags, Ints, Links
from posim_nb.orders.dominance import Dominance
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Intervals
from posim_nb.orders.structure import Structure


@dataclass(frozen=True, eq=False)
class DrawnOrder:
    """One order as it was given. `source` has each item's number in it, or −1."""

    order: Order
    source: Ints

    @property
    def structure(self) -> Structure:
        return self.order.structure

    @property
    def ranked(self) -> bool:
        return isinstance(self.structure, Intervals)

    @property
    def linked(self) -> bool:
        """Whether it was given by links: a tree, a forest, a DAG or a preorder."""
        return not isinstance(self.structure, Intervals | Dominance)

    @cached_property
    def has(self) -> Flags:
        return self.source >= 0

    @cached_property
    def item(self) -> Ints:
        """The inverse of `source`."""
        item = np.empty(len(self.order), dtype=np.int64)
        item[self.source[self.has]] = np.flatnonzero(self.has)
        return item

    @cached_property
    def links(self) -> Links:
        upper, lower = self.structure.links()
        return self.item[upper], self.item[lower]

    @cached_property
    def levels(self) -> Ints:
        return self.spread(self.structure.levels)

    def spread(self, values: Ints) -> Ints:
        """Values given on the order's own numbering, with 0 for the items that it lacks."""
        spread = values[self.source]
        spread[~self.has] = 0
        return spread

    def lacks(self, upper: Ints, lower: Ints) -> Flags:
        """Which of some distinct links are not in this side's Hasse diagram."""
        size = len(self.source)
        own = self.links[0] * size + self.links[1]
        return np.isin(upper * size + lower, own, assume_unique=True, invert=True)


Sides: TypeAlias = tuple[DrawnOrder, DrawnOrder]


def whole_sides(pair: Alignment) -> Sides:
    a, b = pair.index_a, pair.index_b
    if pair.policy == "common":
        a = np.concatenate([a, pair.alone_a, np.full(len(pair.alone_b), -1)])
        b = np.concatenate([b, np.full(len(pair.alone_a), -1), pair.alone_b])
    return DrawnOrder(pair.source_a, a), DrawnOrder(pair.source_b, b)
