"""The unpaired items of each side, and the one table in which every source offers pairs of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from posim_nb.matching.family import is_hierarchy
from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.result import Matching
from posim_nb.matching.text.forms import decoded, main_words
from posim_nb.matching.text.item_text import shown_names
from posim_nb.matching.text.loose import words
from posim_nb.orders.arrays import Floats, Ints
from posim_nb.orders.order import Order


class Leftovers(NamedTuple):
    """One side's unpaired items, sorted by their text so that row order breaks no tie."""

    items: Ints
    written: pl.Series
    plain: pl.Series
    """Without case, accents, punctuation or small words."""
    unsought: int
    """How many more there are."""

    @staticmethod
    def of(matching: Matching, side: int, most: int) -> Leftovers:
        """Return the `most` unpaired items that matter most, among those with a letter.

        Ids that look alike have nothing to do with each other.
        """
        order, items = (matching.a, matching.b)[side], matching.alone[side]
        if listed := matching.unranked_opposite[side]:
            items = items[[name not in listed for name in order.named(items)]]
        rows = pl.DataFrame(
            {"item": items, "text": shown_names(order)[items], "weight": standing(order)[items]}
        ).filter(pl.col("text").str.contains(r"\p{L}"))
        sought = rows if rows.height <= most else rows.bottom_k(most, by=["weight", "text"])
        sought = sought.sort("text", "weight")
        written = decoded(sought["text"])
        return Leftovers(
            sought["item"].to_numpy(), written, plain(written), rows.height - sought.height
        )


def plain(names: pl.Series) -> pl.Series:
    """Return the main words of each name, or all of them where none is a main one."""
    main = main_words(names)
    empty = (main == "").arg_true()
    return main.scatter(empty, words(names.gather(empty)))


def standing(order: Order) -> Ints:
    """For each item, how many matter more: those higher in a ranking, or larger in a hierarchy."""
    if not is_hierarchy(order):
        return order.structure.above
    sizes = order.structure.below
    return len(sizes) - np.cumsum(np.bincount(sizes))[sizes]


def offered(pairs: IndexPairs, score: Floats | float, reason: str | Sequence[str]) -> pl.DataFrame:
    """Return pairs as a table of offers: `i`, `j`, `score` (0 to 1) and `reason`."""
    scores = np.broadcast_to(np.asarray(score, dtype=np.float64), len(pairs.i))
    reasons = pl.lit(reason) if isinstance(reason, str) else pl.Series(reason, dtype=pl.String)
    return pl.DataFrame({"i": pairs.i, "j": pairs.j, "score": scores}).with_columns(reason=reasons)


def pairs_of(table: pl.DataFrame) -> IndexPairs:
    return IndexPairs.from_columns(table["i"], table["j"])


def few_holders(in_a: pl.DataFrame, in_b: pl.DataFrame, most: int) -> IndexPairs:
    """The items that share a key which at most `most` hold on either side."""
    in_a, in_b = (
        side.filter(pl.col("key") != "").unique().filter(pl.len().over("key") <= most)
        for side in (in_a, in_b)
    )
    return pairs_of(in_a.join(in_b, on="key").select(i="item", j="item_right").unique())
