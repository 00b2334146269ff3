"""What speaks for or against a pair beside its names: other columns, relatives and places."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import polars as pl

from posim_nb.matching.columns.roles import columns_of, present
from posim_nb.matching.family import common_numbers, is_hierarchy, parent_sets, relatives
from posim_nb.matching.index_pairs import IndexPairs, holding
from posim_nb.matching.result import Matching
from posim_nb.matching.suggestions.leftovers import few_holders, offered, pairs_of
from posim_nb.orders.arrays import Floats, Ints, places
from posim_nb.orders.order import Order

_FOR, _AGAINST = 0.15, 0.7  # the share of the way to 1 that a score gains, and the share it keeps
_MOST_PARENTS = 20
_FEWEST_PLACES = 30
_BY_CHANCE = 0.29  # the median gap between two random heights


def offers(matching: Matching, free: tuple[Ints, Ints]) -> Iterator[pl.DataFrame]:
    """Yield the pairs that columns or relatives suggest, whatever their names."""
    acronyms = list(map(_acronyms, (matching.a, matching.b), free))
    yield offered(few_holders(acronyms[0], acronyms[1], 2), 0.55, "the same acronym")
    if _are_hierarchies(matching):
        yield _with_shared_children(matching, free)
        in_a, in_b = (
            holding(items, parents)
            for items, parents in zip(
                matching.alone, _parents(matching, matching.alone), strict=True
            )
        )
        yield offered(few_holders(in_a, in_b, 1), 0.45, "the only two left under their parent")


def rescored(matching: Matching, table: pl.DataFrame) -> pl.DataFrame:
    """The offers, with each score raised or lowered, and the reason saying why."""
    pairs = pairs_of(table)
    for column in matching.evidence.columns:
        words = f"the same {column.name}", f"{column.name} differs"
        table = _adjusted(table, column.verdicts(pairs), *words)
    if _are_hierarchies(matching):
        x, y = _parents(matching, pairs)
        verdicts = (x == y).set(((x == "") & (y == "")).fill_null(False), None)
        return _adjusted(table, verdicts, "under their parent", "another parent", against=0.85)
    if is_hierarchy(matching.a) or is_hierarchy(matching.b):
        return table
    return _by_place(matching, table)


def _by_place(matching: Matching, table: pl.DataFrame) -> pl.DataFrame:
    """Return the offers rescored by nearness in rank, as far as the paired items support it."""

    def gaps(pairs: IndexPairs) -> Floats:
        x_at, y_at = map(_heights, (matching.a, matching.b), matching.pairs, pairs)
        return np.abs(x_at - y_at)

    gap = gaps(pairs_of(table))
    table = table.with_columns(pl.col("score") * pl.Series(1 - 0.1 * gap))
    if len(matching.pairs.i) < _FEWEST_PLACES:
        return table
    usual, rare = np.quantile(gaps(matching.pairs), [0.5, 0.98])
    if not 0 < usual < _BY_CHANCE / 2:  # unrelated lists, or a few wide grades
        return table
    verdicts = pl.Series(gap <= usual).scatter(np.flatnonzero((gap > usual) & (gap <= rare)), None)
    return _adjusted(table, verdicts, "ranked alike", "ranked far apart", against=0.85)


def _adjusted(
    table: pl.DataFrame, verdicts: pl.Series, yes: str, no: str, against: float = _AGAINST
) -> pl.DataFrame:
    """Raise the scores with a true verdict, lower those with a false one, and add the reason."""
    score, reason, agrees = pl.col("score"), pl.col("reason"), pl.lit(verdicts)
    is_news = ~reason.str.contains(yes, literal=True)
    return table.with_columns(
        score=pl.when(agrees)
        .then(score + _FOR * (1 - score))
        .when(~agrees)
        .then(score * against)
        .otherwise(score),
        reason=pl.when(agrees & is_news)
        .then(reason + f"; {yes}")
        .when(~agrees)
        .then(reason + f"; but {no}")
        .otherwise(reason),
    )


def _heights(order: Order, paired_items: Ints, items: Ints) -> Floats:
    """The share of the paired items that stand above each item, or of all if none is paired."""
    above = order.structure.above
    scale = np.sort(above[paired_items] if len(paired_items) else above)
    return np.searchsorted(scale, above[items]) / len(scale)


def _acronyms(order: Order, items: Ints) -> pl.DataFrame:
    held = [
        holding(items, present(column.cells.gather(items)).str.to_lowercase())
        for column in columns_of(order)
        if column.is_acronym and column.is_distinct and column.scheme is None
    ]
    return pl.concat(held) if held else holding(items[:0], pl.Series(dtype=pl.String))


def _are_hierarchies(matching: Matching) -> bool:
    return is_hierarchy(matching.a) and is_hierarchy(matching.b)


def _numbers(matching: Matching) -> tuple[Ints, Ints]:
    return common_numbers(matching.partner, places(matching.pairs.j, len(matching.b)))


def _parents(matching: Matching, items: tuple[Ints, Ints]) -> list[pl.Series]:
    return list(map(parent_sets, (matching.a, matching.b), items, _numbers(matching)))


def _with_shared_children(matching: Matching, free: tuple[Ints, Ints]) -> pl.DataFrame:
    """Return likely pairs of unpaired items that have at least half their children in common."""
    in_a, in_b = (
        relatives(order.structure.links(), items, numbering)
        .filter(pl.col("relative") >= 0)
        .with_columns(size=pl.len().over("item"))
        .filter(pl.len().over("relative") <= _MOST_PARENTS)
        for order, items, numbering in zip(
            (matching.a, matching.b), free, _numbers(matching), strict=True
        )
    )
    both = in_a.join(in_b, on="relative").rename({"item": "i", "item_right": "j"})
    both = both.group_by("i", "j", "size", "size_right").agg(shared=pl.len())
    shared = pl.col("shared")
    share = 2 * shared / (pl.col("size") + pl.col("size_right"))
    noun = pl.when(shared == 1).then(pl.lit("child")).otherwise(pl.lit("children"))
    return both.filter(share >= 0.5).select(
        "i",
        "j",
        score=0.3 + 0.7 * share * shared / (shared + 1),
        reason=pl.format("{} {} in common", shared, noun),
    )
