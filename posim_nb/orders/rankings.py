"""Interval orders, and the rankings that are their special case."""

from __future__ import annotations

from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from posim_nb.orders.arrays import Ints, Links, dense_ranks, expand, places
from posim_nb.orders.limits import check_items, check_links
from posim_nb.orders.ranged import Ranged, Ranges
from posim_nb.orders.structure import Structure

AnyStructure = TypeVar("AnyStructure", bound=Structure)


class Intervals(Ranged):
    """An order in which x precedes y when high[x] < low[y]."""

    def __init__(self, low: Ints, high: Ints) -> None:
        self.n, self.low, self.high = len(low), low, high

    @staticmethod
    def from_ends(low: NDArray[Any], high: NDArray[Any]) -> Intervals:
        """The order of some ends, infinite ones too. Bands that never half overlap are ranks."""
        check_items(len(low))
        ends = dense_ranks(np.concatenate([low, high]))
        return simplest(Intervals(ends[: len(low)], ends[len(low) :]))

    @property
    def kind(self) -> str:
        return "interval"

    @cached_property
    def ranges(self) -> Ranges:
        listing = np.argsort(self.low, kind="stable")
        start = np.searchsorted(self.low[listing], self.high, side="right")
        return Ranges(listing, places(listing, self.n), start, np.full(self.n, self.n))

    @cached_property
    def above(self) -> Ints:
        return np.cumsum(np.bincount(self.ranges.start, minlength=self.n))[self.ranges.position]

    @cached_property
    def _front_stop(self) -> Ints:
        """Of the items listed from place k on, those before _front_stop[k] are on top."""
        listing, _, start, _ = self.ranges
        return np.minimum.accumulate(np.append(start[listing], self.n)[::-1])[::-1]

    @property
    def link_count(self) -> int:
        return int((self._front_stop[self.ranges.start] - self.ranges.start).sum())

    def links(self) -> Links:
        check_links(self.link_count)
        upper, spot = expand(self.ranges.start, self._front_stop[self.ranges.start])
        return upper, self.ranges.listing[spot]

    @cached_property
    def levels(self) -> Ints:
        opens_level, front_stop, k = np.zeros(self.n, np.int64), self._front_stop.tolist(), 0
        while k < self.n:
            opens_level[k], k = 1, front_stop[k]
        return np.cumsum(opens_level)[self.ranges.position]

    def take(self, index: Ints) -> Intervals:
        return Intervals.from_ends(self.low[index], self.high[index])

    def reversed(self) -> Intervals:
        return Intervals.from_ends(-self.high, -self.low)

    def extended(self, extra: int, *, bottom: bool) -> Intervals:
        last = int(self.high.max(initial=0)) + 1
        low = np.append(self.low, np.full(extra, last if bottom else 0))
        return Intervals.from_ends(low, np.append(self.high, np.full(extra, last)))


class Ranking(Intervals):
    """A total or bucket order. The buckets are numbered from 0, best first, with no gaps."""

    def __init__(self, bucket: Ints) -> None:
        super().__init__(bucket, bucket)
        self.bucket = bucket

    @staticmethod
    def from_values(values: NDArray[Any]) -> Ranking:
        """A ranking with low values first and equal ones tied. There must be no NaN."""
        check_items(len(values))
        return Ranking(dense_ranks(values))

    @cached_property
    def sizes(self) -> Ints:
        """How many items each bucket holds."""
        if self.n and self.bucket.max() == self.n - 1:
            return np.ones(self.n, dtype=np.int64)
        return np.bincount(self.bucket)

    @property
    def kind(self) -> str:
        return "total" if len(self.sizes) == self.n else "bucket"

    @cached_property
    def below(self) -> Ints:
        if self.kind == "total":
            return self.n - 1 - self.bucket
        return (self.n - np.cumsum(self.sizes)).take(self.bucket)

    @cached_property
    def above(self) -> Ints:
        return (np.cumsum(self.sizes) - self.sizes).take(self.bucket)

    @cached_property
    def levels(self) -> Ints:
        return self.bucket + 1

    @property
    def link_count(self) -> int:
        return int(self.sizes[:-1] @ self.sizes[1:])

    def take(self, index: Ints) -> Ranking:
        bucket = self.bucket.take(index)
        return Ranking(bucket if len(index) == self.n else dense_ranks(bucket))

    def reversed(self) -> Ranking:
        return Ranking(self.bucket.max(initial=0) - self.bucket)


def simplest(order: AnyStructure) -> AnyStructure | Ranking:
    """A Ranking if the order is one, however it was given: a chain of links, say."""
    if isinstance(order, Ranking) or order.strict is not order:
        return order
    # Ranking by the size of the down set keeps every related pair, so it is the same order
    # if it adds none.
    ranking = Ranking.from_values(order.n - order.below)
    return ranking if np.array_equal(ranking.below, order.below) else order
