"""Every source's offers, brought together into one score and one reason for each pair."""

from __future__ import annotations

import polars as pl

from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.result import Matching
from posim_nb.matching.suggestions import context, shorthand
from posim_nb.matching.suggestions.leftovers import Leftovers, plain
from posim_nb.matching.suggestions.offers import offered, pairs_of
from posim_nb.matching.suggestions.spelling import Spelling
from posim_nb.matching.text.item_text import shown_names
from posim_nb.matching.text.series import sample
from posim_nb.orders.arrays import places

_WORTH_READING = 0.5
_BY_RULE = 0.7  # the least score of a pair that a rule found and would not make
_PAIRED_NAMES = 2_000  # a side, which show what words are common


def scored(matching: Matching, a: Leftovers, b: Leftovers, candidates: int) -> pl.DataFrame:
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
