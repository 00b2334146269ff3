"""Dominance orders: at least as good on every criterion, and better on one."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from posim_nb.orders.arrays import Ints, dense_ranks
from posim_nb.orders.graph import Graph
from posim_nb.orders.limits import check_bitset_items
from posim_nb.orders.ranged import bits_under
from posim_nb.orders.rankings import Ranking
from posim_nb.orders.structure import Structure


class Dominance(Structure):
    """An order in which x precedes y if it is nowhere worse and somewhere better.

    `ranks` has a row for each item and a column for each criterion. Low is better.
    """

    kind = "dominance"

    def __init__(self, ranks: Ints) -> None:
        check_bitset_items(len(ranks))
        self.n, self.ranks = len(ranks), ranks

    @staticmethod
    def from_criteria(values: NDArray[Any]) -> Structure:
        """The order of a row of values for each item, with no NaN. One column is a Ranking."""
        if values.shape[1] == 1:
            return Ranking.from_values(values[:, 0])
        check_bitset_items(len(values))
        return Dominance(np.column_stack([dense_ranks(column) for column in values.T]))

    @cached_property
    def _total(self) -> Ints:
        return self.ranks.sum(axis=1)

    @cached_property
    def levels(self) -> Ints:
        return Graph(self.n, self.n, *self.links()).levels

    def bitsets(self, columns: Ints, *, upward: bool = False) -> list[int]:
        # Among the items that are nowhere better, one with a worse total is worse somewhere.
        sign = 1 if upward else -1
        reach = bits_under(sign * self._total[columns], sign * self._total)
        for rank in sign * self.ranks.T:
            no_better = bits_under(rank[columns], rank + 1)
            reach = [x & y for x, y in zip(reach, no_better, strict=True)]
        return reach

    def take(self, index: Ints) -> Dominance:
        return Dominance(self.ranks[index])

    def reversed(self) -> Dominance:
        return Dominance(-self.ranks)

    def extended(self, extra: int, *, bottom: bool) -> Dominance:
        worst = self.ranks.max(initial=0) + 1
        added = np.full((extra, self.ranks.shape[1]), worst)
        if bottom:
            return Dominance(np.vstack([self.ranks, added]))
        # Worst on every old criterion and best on a new one: related to none of the old items.
        is_old = np.arange(self.n + extra) < self.n
        return Dominance(np.column_stack([np.vstack([self.ranks, added]), is_old]))
