"""Every source's offers, brought together into one score and one reason for each likely pair."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np
import polars as pl

from posim_nb.errors import check_whole, warn
from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.result import Matching
from posim_nb.matching.suggestions import context, shorthand
from posim_nb.matching.suggestions.leftovers import Leftovers, offered, pairs_of, plain, standing
from posim_nb.matching.suggestions.spelling import Spelling
from posim_nb.matching.text.item_text import sample, shown_names
from posim_nb.orders.arrays import Floats, places

_MOST_SOUGHT = 200_000  # on a side
_NEARLY = 0.75  # of the best score of either item. A pair further behind is not worth reading
_WORTH_READING = 0.5
_BY_RULE = 0.7  # the least score of a pair that a rule found and would not make
_PAIRED_NAMES = 2_000  # a side, which show what words are common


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
    table = _all_offers(matching, a, b, most).with_columns(is_best=score == best)
    table = _at_most(table.filter((score >= _NEARLY * best) | pl.col("by_rule")), most)
    if candidates is not None:
        table = _most_important_first(matching, table)
    return Suggested(pairs_of(table), table["score"].to_numpy(), table["reason"])


def _at_most(table: pl.DataFrame, most: int) -> pl.DataFrame:
    """Keep rows from the likeliest down, so that no item is in more than `most`."""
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


def _all_offers(matching: Matching, a: Leftovers, b: Leftovers, candidates: int) -> pl.DataFrame:
    """Return every offer as `i`, `j`, `score`, `reason` and `by_rule`, the likeliest first."""
    place_a, place_b = places(a.items, len(matching.a)), places(b.items, len(matching.b))

    def placed(table: pl.DataFrame) -> pl.DataFrame:
        i, j = pairs_of(table)
        moved = table.with_columns(i=pl.Series(place_a[i]), j=pl.Series(place_b[j]))
        return moved.filter(pl.col("i") >= 0, pl.col("j") >= 0)

    spelling = Spelling(a, b, _paired_names(matching))
    doubts = [placed(offered(pairs, _BY_RULE, reasons)) for pairs, reasons in matching.doubts]
    beside = map(placed, context.offers(matching, (a.items, b.items)))
    grounds = pl.concat([*doubts, *shorthand.offers(a, b), spelling.sole_words(), *beside])
    # Such a ground stands by itself, and a like spelling adds to it.
    rest = (1 - pl.col("score")) * pl.Series(spelling.cosines(pairs_of(grounds)) ** 2)
    table = pl.concat([grounds.with_columns(pl.col("score") + rest), spelling.offers(candidates)])
    by_rule = pl.int_range(pl.len()) < sum(map(len, doubts))
    table = (
        table.with_columns(pl.col("score").round(6), by_rule=by_rule)
        .filter(pl.col("score") >= 0.8 * _WORTH_READING)
        .sort("by_rule", "score", descending=True, maintain_order=True)
        .group_by("i", "j")
        .agg(pl.max("score"), pl.first("reason"), pl.first("by_rule"))
    )
    i, j = pairs_of(table)
    pairs = IndexPairs(a.items[i], b.items[j])
    table = table.with_columns(i=pl.Series(pairs.i), j=pl.Series(pairs.j), tie=i << 32 | j)
    table = context.rescored(
        matching, table.filter(~pairs.among(matching.decisions.pairs(same=False)))
    )
    table = table.with_columns(pl.col("score").round(3))
    table = table.filter((pl.col("score") >= _WORTH_READING) | pl.col("by_rule"))
    return table.sort("score", "tie", descending=[True, False]).drop("tie")


def _paired_names(matching: Matching) -> pl.Series:
    sides = zip((matching.a, matching.b), matching.pairs, strict=True)
    names = [shown_names(order).gather(items).drop_nulls() for order, items in sides]
    return plain(pl.concat([side.gather(sample(side, _PAIRED_NAMES)) for side in names]))
