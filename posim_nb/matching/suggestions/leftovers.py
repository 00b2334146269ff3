"""The unpaired items of one side, with the text by which a partner is sought."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import polars as pl

from posim_nb.matching.family import is_hierarchy
from posim_nb.matching.result import Matching
from posim_nb.matching.text.forms import decoded, main_words
from posim_nb.matching.text.item_text import shown_names
from posim_nb.matching.text.loose import words
from posim_nb.orders.arrays import Ints
from posim_nb.orders.order import Order


@dataclass(frozen=True)
class Leftovers:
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
    every = words(names)
    main = main_words(every)
    return main.zip_with(main != "", every)


def standing(order: Order) -> Ints:
    """For each item, how many matter more: those higher in a ranking, or larger in a hierarchy."""
    if not is_hierarchy(order):
        return order.structure.above
    sizes = order.structure.below
    return len(sizes) - np.cumsum(np.bincount(sizes))[sizes]
