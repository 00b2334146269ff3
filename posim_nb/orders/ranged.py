"""Orders in which every down set is one stretch of a single listing of the items."""

from __future__ import annotations

from abc import abstractmethod
from functools import cached_property
from itertools import accumulate
from operator import or_
from typing import NamedTuple

import numpy as np

from posim_nb.orders.arrays import Flags, Ints
from posim_nb.orders.structure import Structure


class Ranges(NamedTuple):
    """Every down set as one stretch of a listing.

    Item x stands at listing[position[x]], and precedes listing[start[x]:stop[x]].
    """

    listing: Ints
    position: Ints
    start: Ints
    stop: Ints


def bits_under(values: Ints, bounds: Ints) -> list[int]:
    """For each bound, an int whose bit j says that values[j] < bound.

    >>> bits_under(np.array([7, 3]), np.array([0, 4, 9]))
    [0, 2, 3]
    """
    rising = np.argsort(values)
    first = list(accumulate((1 << j for j in rising.tolist()), or_, initial=0))
    return [first[k] for k in np.searchsorted(values[rising], bounds).tolist()]


class Ranged(Structure):
    """A ranking, an interval order or a forest."""

    lacks_sizes = False  # they take one pass

    @property
    @abstractmethod
    def ranges(self) -> Ranges: ...

    @cached_property
    def below(self) -> Ints:
        return self.ranges.stop - self.ranges.start

    @cached_property
    def related_pairs(self) -> tuple[Ints, Ints, Ints, Ints]:
        """All down sets laid end to end, for an order known to have few related pairs.

        It gives the items that have one, its size, where it starts, and the members of all,
        as places in the listing.
        """
        upper = np.flatnonzero(self.below)
        size = self.below[upper]
        first = np.cumsum(size) - size
        members = (self.ranges.start[upper] - first).repeat(size)
        members += np.arange(len(members))
        return upper, size, first, members

    def count_links(self, most: int) -> int:
        return self.link_count

    def precedes(self, upper: Ints, lower: Ints) -> Flags:
        _, position, start, stop = self.ranges
        return (start[upper] <= position[lower]) & (position[lower] < stop[upper])

    def down_set(self, x: int) -> Ints:
        listing, _, start, stop = self.ranges
        return listing[start[x] : stop[x]]

    def up_set(self, x: int) -> Ints:
        _, position, start, stop = self.ranges
        return np.flatnonzero((start <= position[x]) & (position[x] < stop))

    def bitsets(self, columns: Ints, *, upward: bool = False) -> list[int]:
        _, position, start, stop = self.ranges
        if upward:
            outer = bits_under(start[columns], position + 1)
            inner = bits_under(stop[columns], position + 1)
        else:
            outer, inner = bits_under(position[columns], stop), bits_under(position[columns], start)
        return [x ^ y for x, y in zip(outer, inner, strict=True)]
