"""The one table in which every source of suggestions offers its pairs."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import polars as pl

from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.orders.arrays import Floats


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
