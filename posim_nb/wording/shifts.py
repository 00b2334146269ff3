"""How an item stands in two rankings: it "rose" between editions, and else is "higher in" one."""

from __future__ import annotations

from typing import cast

import polars as pl

from posim_nb.findings.changes import Changes
from posim_nb.findings.rows import Kind, Rows
from posim_nb.findings.sides import Side
from posim_nb.orders.arrays import Ints
from posim_nb.orders.rankings import Intervals
from posim_nb.wording import standing
from posim_nb.wording.columns import choice, text, where

_BEFORE, _AFTER, _UP = pl.col("rank_a"), pl.col("rank_b"), pl.col("up")
_OUT_OF_PROPORTION = 0.25


def tell_shifts(changes: Changes, rows: Rows) -> pl.DataFrame:
    """The columns `before`, `after` and `text`."""
    a, b = changes.sides
    facts = pl.DataFrame(
        {"up": rows.kind == Kind.ROSE, **_standing(a, rows.a, "a"), **_standing(b, rows.b, "b")}
    )
    contrary, skewed = _doubts(changes)
    facts = facts.with_columns(contrary=contrary, skewed=skewed)
    words = _of_editions(changes, facts) if changes.editions else _of_two_lists(changes, facts)
    return facts.select(before=_BEFORE, after=_AFTER, text=words)


def _standing(side: Side, numbers: Ints, name: str) -> dict[str, pl.Series | Ints]:
    common, shared = cast(Intervals, side.common), side.shared_number[numbers]
    columns: dict[str, pl.Series | Ints] = {
        "rank": standing.ranks(side.source, numbers),
        "best": common.above[shared] + 1,
        "worst": common.n - common.below[shared],
    }
    if (scores := standing.scores(side.source, numbers)) is not None:
        columns["score"] = scores
    return {f"{key}_{name}": column for key, column in columns.items()}


def _doubts(changes: Changes) -> tuple[pl.Expr, pl.Expr]:
    """Where the sources' own ranks show no such move, and where they show one of another size.

    Items that came or went do that, and so do ties that opened.
    """
    if changes.scale is not None:
        return pl.lit(False), pl.lit(False)
    if changes.a.graded or changes.b.graded:
        overlap = (pl.col("best_a") <= pl.col("worst_b")) & (pl.col("best_b") <= pl.col("worst_a"))
        return pl.lit(False), overlap
    gain, shared_gain = _number(_BEFORE) - _number(_AFTER), pl.col("best_a") - pl.col("best_b")
    contrary = pl.when(_UP).then(gain <= 0).otherwise(gain >= 0).fill_null(_BEFORE == _AFTER)
    ties = pl.max_horizontal(pl.col(f"worst_{k}") - pl.col(f"best_{k}") for k in "ab")
    skewed = (gain - shared_gain).abs() > _OUT_OF_PROPORTION * shared_gain.abs() + ties
    return contrary, skewed.fill_null(False) & _has_unshared(changes)


def _number(rank: pl.Expr) -> pl.Expr:
    """The first number that a reader sees in a rank such as "=17" or "1,001–1,200"."""
    plain = rank.cast(pl.Float64, strict=False)
    first = pl.when(plain.is_null()).then(rank).str.extract(r"(-?\d[\d,]*(?:\.\d+)?)")
    return plain.fill_null(first.str.replace_all(",", "").cast(pl.Float64, strict=False))


def _has_unshared(changes: Changes) -> bool:
    return bool(len(changes.a.alone) or len(changes.b.alone))


def _rest(changes: Changes) -> str:
    return "among the shared items" if _has_unshared(changes) else "among the rest"


def _shared_place(side: str) -> pl.Expr:
    best, worst = pl.col(f"best_{side}"), pl.col(f"worst_{side}")
    return text(best, where(best != worst, "–", worst))


def _of_editions(changes: Changes, facts: pl.DataFrame) -> pl.Expr:
    if changes.scale is not None:
        return text(_BEFORE, " to ", _AFTER)
    verb, rest = choice(_UP, "rose", "fell"), _rest(changes)
    shared = text("from ", _shared_place("a"), " to ", _shared_place("b"))
    plain = text(verb, " from ", _BEFORE, " to ", _AFTER)
    if {"score_a", "score_b"} <= set(facts.columns):
        plain = text(plain, " (score ", pl.col("score_a"), " to ", pl.col("score_b"), ")")
    went = choice(
        _BEFORE == _AFTER, text("stayed at ", _AFTER), text("went from ", _BEFORE, " to ", _AFTER)
    )
    return choice(
        pl.col("contrary"),
        text(went, ", but ", verb, f" {rest} (", shared, ")"),
        text(plain, where(pl.col("skewed"), f"; {rest}, ", shared)),
    )


def _of_two_lists(changes: Changes, facts: pl.DataFrame) -> pl.Expr:
    (name_a, name_b), rest = changes.pair.names, _rest(changes)
    contrary, shared = pl.col("contrary"), text(_shared_place("b"), " against ", _shared_place("a"))
    return text(
        where(contrary, f"{rest}, "),
        choice(_UP, "higher", "lower"),
        f" in {name_b} (",
        _in_own_terms(changes.b, "b", facts),
        f") than in {name_a} (",
        _in_own_terms(changes.a, "a", facts),
        ")",
        where(contrary | pl.col("skewed"), choice(contrary, ": ", f"; {rest}, "), shared),
    )


def _in_own_terms(side: Side, name: str, facts: pl.DataFrame) -> pl.Expr:
    rank, details = pl.col(f"rank_{name}"), side.source.details
    if details.values is not None and details.scale in ("rank", "grade"):
        return text(f"{details.scale} ", rank)
    place = text("place ", rank, f" of {len(side.source)}")
    if f"score_{name}" not in facts.columns:
        return place
    return text(place, ", score ", pl.col(f"score_{name}"))
