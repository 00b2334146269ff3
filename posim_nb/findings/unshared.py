"""The items that one side lacks: their fates, and the branches in which they came or went."""

from __future__ import annotations

import numpy as np

from posim_nb.findings.rows import Kind, Rows
from posim_nb.findings.sides import Side
from posim_nb.orders.arrays import Ints, places, sorted_by
from posim_nb.orders.details import Retired
from posim_nb.orders.forest import nearest_above


class Unshared:
    """The items of one side that the other lacks, the top first, with an array entry for each."""

    def __init__(self, side: Side, other: Side, kind: Kind) -> None:
        structure = side.source.structure
        self.numbers = side.alone
        if len(side.alone):
            depth = structure.above if side.ranked else structure.levels
            self.numbers = side.alone[sorted_by(depth[side.alone])]
        self.retired = _retired(side, other)
        """What the other side says of some of them, by their numbers."""
        self.kind = np.full(len(self.numbers), kind, dtype=np.int64)
        successors = np.zeros(len(self.numbers), dtype=bool)
        if self.retired:
            at = places(self.numbers, len(side.source))[list(self.retired)]
            successors[at] = [bool(retired.successors) for retired in self.retired.values()]
            if kind is Kind.ONLY_IN_A:
                self.kind[at] = [Kind[retired.fate.upper()] for retired in self.retired.values()]
        self.head = np.arange(len(self.numbers))
        """Which of them is at the top of its branch."""
        if side.linked and len(self.numbers):
            # An item with a successor has something of its own to tell.
            self.head = _heads(side, self.numbers, np.where(successors, -1 - self.head, self.kind))
        self._on_a = kind is Kind.ONLY_IN_A

    @property
    def rows(self) -> Rows:
        return self._rows(1)

    @property
    def branches(self) -> Rows:
        sizes = np.bincount(self.head, minlength=len(self.head))
        return self._rows(sizes)[sizes > 0]

    def _rows(self, items: Ints | int) -> Rows:
        if self._on_a:
            return Rows.of(self.kind, self.numbers, -1, items=items)
        return Rows.of(self.kind, -1, self.numbers, items=items)


def _retired(side: Side, other: Side) -> dict[int, Retired]:
    if not (retired := other.source.details.retired):
        return {}
    alone = zip(side.alone.tolist(), side.source.named(side.alone), strict=True)
    return {x: retired[item] for x, item in alone if item in retired}


def _heads(side: Side, numbers: Ints, group: Ints) -> Ints:
    """Return the top of each item's branch, following the parents that are in its own group."""
    at = places(numbers, len(side.source))
    child, parent = side.parents(numbers)
    parent = at[parent]
    # A parent is listed before its child, except round a cycle.
    joins = (parent >= 0) & (parent < child) & (group[parent] == group[child])
    head = np.arange(len(numbers))
    np.minimum.at(head, child[joins], parent[joins])
    is_top = head == np.arange(len(head))
    return np.where(is_top, head, nearest_above(head, is_top))
