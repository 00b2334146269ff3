"""Many rankings of some of n items, as the consensus methods take them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from posim_nb.orders.arrays import Flags, Floats, Ints
from posim_nb.orders.rankings import Intervals
from posim_nb.progress import Tick, no_tick


@dataclass(frozen=True, eq=False)
class Votes:
    """Several rankings, each of some of the same n items."""

    n: int
    items: Sequence[Ints]
    """For each list, which of the n items it has."""
    rankings: Sequence[Intervals]
    fills: Flags
    """For each list, whether the items that it lacks count as tied below its own."""

    @cached_property
    def listed(self) -> Flags:
        """A row for each list: the items that it really has."""
        listed = np.zeros((len(self.items), self.n), dtype=bool)
        for row, items in zip(listed, self.items, strict=True):
            row[items] = True
        return listed

    @cached_property
    def held(self) -> Flags:
        """A row for each list: the items that it has, and those that count as below."""
        return self.listed | self.fills[:, None]

    @cached_property
    def positions(self) -> Floats:
        """A row for each list: (mid-rank − ½) / length, and 0 where an item is not held."""
        lengths = self.listed.sum(axis=1)
        middle = np.repeat((self.fills * (lengths + self.n) / 2)[:, None], self.n, axis=1)
        for row, items, ranking in zip(middle, self.items, self.rankings, strict=True):
            row[items] = (ranking.above + ranking.n - ranking.below) / 2
        middle /= np.where(self.fills, self.n, lengths)[:, None]
        return middle

    def duels(self, tick: Tick = no_tick) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """Return, for each x and y, how many lists put x above y, and how many hold both."""
        wins = np.zeros((self.n, self.n), dtype=np.int32)
        for items, ranking, fills in zip(self.items, self.rankings, self.fills, strict=True):
            low, high = np.full((2, self.n), np.inf if fills else np.nan, dtype=np.float32)
            low[items], high[items] = ranking.low, ranking.high
            wins[items] += high[items, None] < low
            tick(1)
        held = self.held.astype(np.float32)
        both = (held.T @ held).astype(np.int32)
        np.fill_diagonal(both, 0)
        return wins, both
