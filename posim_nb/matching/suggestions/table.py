"""Near misses among the items that found no partner. They are offered, never applied."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np
import polars as pl

from posim_nb.errors import check_whole, warn
from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.result import Matching
from posim_nb.matching.suggestions.leftovers import Leftovers, standing
from posim_nb.matching.suggestions.offers import pairs_of
from posim_nb.matching.suggestions.scoring import scored
from posim_nb.orders.arrays import Floats

_MOST_SOUGHT = 200_000  # on a side
_NEARLY = 0.75  # of the best score of either item. A pair further behind is not worth reading


class Suggested(NamedTuple):
    pairs: IndexPairs
    similarity: Floats
    reasons: pl.Series


def suggest(matching: Matching, candidates: int | None = None) -> pl.DataFrame:
    """Return the suggestions as a, b, similarity (0 to 1), label_a, label_b and reason."""
    (i, j), similarity, reasons = suggested(matching, candidates)
    return pl.DataFrame(
        {
            "a": pl.Series(matching.a.named(i), dtype=pl.String),
            "b": pl.Series(matching.b.named(j), dtype=pl.String),
            "similarity": similarity,
            "label_a": matching.a.labels().gather(i),
            "label_b": matching.b.labels().gather(j),
            "reason": reasons,
        }
    )


def suggested(
    matching: Matching, candidates: int | None = None, *, among_first: int | None = None
) -> Suggested:
    """Return the likeliest pairs among the unpaired items, with scores and reasons.

    `among_first` limits the search to that many items a side, those that matter most.
    """
    most = 1 if candidates is None else check_whole("candidates", candidates, 1)
    a, b = (Leftovers.of(matching, side, among_first or _MOST_SOUGHT) for side in (0, 1))
    if not len(a.items) or not len(b.items):
        return Suggested(IndexPairs.of([]), np.empty(0), pl.Series(dtype=pl.String))
    if among_first is None and (unsought := a.unsought + b.unsought):
        warn(
            f"Partners were sought for the {_MOST_SOUGHT:,} unmatched items a side that matter "
            f"most, and not for {unsought:,} more."
        )
    score = pl.col("score")
    best = pl.max_horizontal(score.max().over("i"), score.max().over("j"))
    table = scored(matching, a, b, most).with_columns(is_best=score == best)
    table = _at_most(table.filter((score >= _NEARLY * best) | pl.col("by_rule")), most)
    if candidates is not None:
        table = _most_important_first(matching, table)
    return Suggested(pairs_of(table), table["score"].to_numpy(), table["reason"])


def _at_most(table: pl.DataFrame, most: int) -> pl.DataFrame:
    """From the likeliest down, the rows whose items both have room."""
    taken_a, taken_b, kept = Counter[int](), Counter[int](), []
    for row, (i, j) in enumerate(table.select("i", "j").iter_rows()):
        if taken_a[i] < most and taken_b[j] < most:
            taken_a[i] += 1
            taken_b[j] += 1
            kept.append(row)
    return table[kept]


def _most_important_first(matching: Matching, table: pl.DataFrame) -> pl.DataFrame:
    """Return the rows grouped by a's item, those that matter most first.

    An item matters as much as its likeliest partner does.
    """
    i, j = pairs_of(table)
    own, partners = standing(matching.a)[i], standing(matching.b)[j]
    weight = np.where(table["is_best"].to_numpy(), np.minimum(own, partners), own)
    table = table.with_row_index().with_columns(weight=pl.Series(weight), own=pl.Series(own))
    return table.sort(pl.col("weight").min().over("i"), "own", pl.min("index").over("i"), "index")
