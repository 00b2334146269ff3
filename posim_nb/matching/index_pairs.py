"""Pairs of item numbers, and finding them by a key that only the two have."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import polars as pl

from posim_nb.orders.arrays import Flags, Ints, among


class IndexPairs(NamedTuple):
    """Item i[k] of a with item j[k] of b."""

    i: Ints
    j: Ints

    @staticmethod
    def of(pairs: Iterable[tuple[int, int]]) -> IndexPairs:
        return IndexPairs(*np.array(list(pairs), dtype=np.int64).reshape(-1, 2).T)

    @staticmethod
    def from_columns(i: pl.Series, j: pl.Series) -> IndexPairs:
        return IndexPairs(i.to_numpy().astype(np.int64), j.to_numpy().astype(np.int64))

    def where(self, kept: Flags | Ints) -> IndexPairs:
        return IndexPairs(self.i[kept], self.j[kept])

    def among(self, others: IndexPairs) -> Flags:
        return among(self.i << 32 | self.j, others.i << 32 | others.j)


def holding(items: Ints, keys: pl.Series) -> pl.DataFrame:
    """The columns `item` and `key`, for the items that have a key."""
    return pl.DataFrame({"item": items, "key": keys}).drop_nulls()


def sole_holders(in_a: pl.DataFrame, in_b: pl.DataFrame) -> IndexPairs:
    """The items that share a key with each other and with no third. An item may hold several."""
    both = in_a.unique("key", keep="none").join(in_b.unique("key", keep="none"), on="key")
    both = both.select(i="item", j="item_right").unique()
    both = both.filter(pl.col("i").is_unique() & pl.col("j").is_unique())
    return IndexPairs.from_columns(both["i"], both["j"])
