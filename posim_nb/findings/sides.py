"""One side of a comparison: its source, and its order among the shared items."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import polars as pl

from posim_nb.matching.alignment import Alignment
from posim_nb.orders.arrays import Flags, Ints, Links, expand, places, sorted_by
from posim_nb.orders.forest import Forest
from posim_nb.orders.graph import Graph, links_among
from posim_nb.orders.names import TextNames, picked
from posim_nb.orders.order import Order
from posim_nb.orders.ranged import Ranged
from posim_nb.orders.rankings import Intervals


def ids_of(order: Order, numbers: Ints) -> pl.Series:
    """Return the ids of some items, as text."""
    items = picked(order.names, numbers)
    return (items if isinstance(items, TextNames) else TextNames.of(map(str, items))).column


def labels_of(order: Order, numbers: Ints) -> pl.Series:
    """The text to show for some items."""
    ids, labels = ids_of(order, numbers), order.details.labels
    return ids if labels is None else labels.gather(numbers).fill_null(ids)


class Side:
    """One side's source, with the numbering of its shared items.

    Moves are found among the shared items, and told of the source. So an item that went under a
    new category is said to be there, although that category cannot be compared.
    """

    def __init__(self, source: Order, aligned: Order, numbers: Ints, alone: Ints) -> None:
        self.source = source
        self.numbers = numbers
        """Each shared item's number in the source."""
        self.alone = alone
        """The numbers of the items that the other side lacks."""
        whole = len(numbers) == len(aligned)
        self.common = aligned.structure if whole else source.structure.take(numbers)
        if not len(alone) and source.structure.lacks_sizes:  # the scores have counted them
            source.structure.keep_sizes(self.common.below[self.shared_number])

    @staticmethod
    def both(pair: Alignment) -> tuple[Side, Side]:
        in_a, in_b = pair.index_a, pair.index_b
        if pair.shared < len(in_a):
            shared = (in_a >= 0) & (in_b >= 0)
            in_a, in_b = in_a[shared], in_b[shared]
        return (
            Side(pair.source_a, pair.a, in_a, pair.alone_a),
            Side(pair.source_b, pair.b, in_b, pair.alone_b),
        )

    @property
    def ranked(self) -> bool:
        return isinstance(self.source.structure, Intervals)

    @property
    def graded(self) -> bool:
        return self.ranked and self.source.details.scale == "grade"

    @property
    def linked(self) -> bool:
        return self.source.structure.is_hierarchy

    @cached_property
    def is_forest(self) -> bool:
        """Whether the input gave no item two parents, and no cycle."""
        if isinstance(self.source.structure, Graph):
            return bool(np.bincount(self.links[1]).max(initial=0) <= 1)
        return isinstance(self.source.structure, Forest)

    @property
    def has_few_links(self) -> bool:
        """Whether an item has few enough parents for a sentence to name them."""
        return self.linked or self.source.kind == "total"

    @cached_property
    def shared_number(self) -> Ints:
        """For each item of the source, its number among the shared ones, or −1."""
        return places(self.numbers, len(self.source))

    @cached_property
    def is_alone(self) -> Flags:
        flags = np.zeros(len(self.source), dtype=bool)
        flags[self.alone] = True
        return flags

    @cached_property
    def links(self) -> Links:
        """The source's links as they were written, so that all that is told is true of the file."""
        structure = self.source.structure
        return structure.links() if isinstance(structure, Forest) else structure.written_links()

    @property
    def common_links(self) -> Links:
        """The written links on the shared numbering, carried on through unshared items."""
        if isinstance(self.common, Ranged):
            return self.common.links()
        return links_among(self.links, self.shared_number)

    @cached_property
    def _parents(self) -> tuple[Ints, Ints]:
        upper, lower = self.links
        first = np.append(0, np.cumsum(np.bincount(lower, minlength=len(self.source))))
        return upper[sorted_by(lower, upper)], first

    @cached_property
    def main_parent(self) -> Ints:
        """Each item's narrowest parent, or −1. A link inside a cycle is not followed."""
        if isinstance(self.source.structure, Forest):
            return self.source.structure.parent
        below, (upper, child) = self.source.structure.below, self.links
        leads_up = below[upper] > below[child]
        child, upper = child[leads_up], upper[leads_up]
        best = np.full(len(below), len(below) ** 2)
        np.minimum.at(best, child, below[upper] * len(below) + upper)
        return np.where(best < len(below) ** 2, best % len(below), -1)

    def parents(self, numbers: Ints) -> tuple[Ints, Ints]:
        """Return the pairs (k, a parent of the item numbers[k]) as two arrays, by rising k."""
        if isinstance(self.source.structure, Forest):
            row = np.flatnonzero(self.main_parent[numbers] >= 0)
            return row, self.main_parent[numbers[row]]
        upper, first = self._parents
        row, link = expand(first[numbers], first[numbers + 1])
        return row, upper[link]
