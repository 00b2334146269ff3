"""Pairs of item numbers, and finding them by a key that only the two have."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np
import polars as pl

from posim_nb.orders.arrays import Flags, Ints, among
from posim_nb.orders.names import find

Keyed: TypeAlias = Iterable[tuple[Hashable, int]]
"""Keys that no column can hold, each with an item that has it."""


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


def holding_shared(
    items: Sequence[Ints], names: Sequence[pl.Series], key: Callable[[pl.Series], pl.Series]
) -> list[pl.DataFrame]:
    """Return the `holding` of some items a side, for the keys of their names that both sides have.

    The list is empty if there is none, which spares a rule its other steps.
    """
    keys = key(pl.concat(map(pl.Series.gather, names, items)))
    in_a, in_b = keys[: len(items[0])], keys[len(items[0]) :]
    if not (shared := find(in_a, in_b) >= 0).any():
        return []
    kept = np.flatnonzero(shared), np.flatnonzero(find(in_b, in_a.filter(shared)) >= 0)
    return [holding(x[at], y[at]) for x, y, at in zip(items, (in_a, in_b), kept, strict=True)]


def sole_holders(in_a: pl.DataFrame, in_b: pl.DataFrame) -> IndexPairs:
    """The items that share a key with each other and with no third. An item may hold several."""
    both = in_a.unique("key", keep="none").join(in_b.unique("key", keep="none"), on="key")
    both = both.select(i="item", j="item_right").unique()
    both = both.filter(pl.col("i").is_unique() & pl.col("j").is_unique())
    return IndexPairs.from_columns(both["i"], both["j"])


def sharing_a_key(in_a: Keyed, in_b: Keyed, most: int = 1) -> set[tuple[int, int]]:
    """Return the pairs that share a key which at most `most` items hold on either side."""
    holders: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, held in enumerate((in_a, in_b)):
        for key, item in held:
            holders[key][side].append(item)
    few = (sides for sides in holders.values() if len(sides[0]) <= most >= len(sides[1]))
    return {pair for sides in few for pair in product(*sides)}


def one_to_one(pairs: Collection[tuple[int, int]]) -> IndexPairs:
    """Return the pairs whose items are in no other pair."""
    times_a, times_b = Counter(i for i, _ in pairs), Counter(j for _, j in pairs)
    return IndexPairs.of((i, j) for i, j in pairs if times_a[i] == times_b[j] == 1)
