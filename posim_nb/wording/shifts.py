"""How an item stands in two rankings: it "rose" between editions, and else is "higher in" one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, cast

import polars as pl

from posim_nb.findings.changes import Changes
from posim_nb.findings.rows import Kind, Rows
from posim_nb.findings.sides import Side
from posim_nb.orders.arrays import Ints
from posim_nb.orders.rankings import Intervals
from posim_nb.wording import standing
from posim_nb.wording.expressions import Piece, choice, filled, span, text
from posim_nb.wording.prose import brief

_BEFORE, _AFTER, _UP = pl.col("rank_a"), pl.col("rank_b"), pl.col("up")
_OUT_OF_PROPORTION = 0.25


class Forms(NamedTuple):
    """The usual sentence, and those that add the places among the shared items."""

    plain: Sequence[Piece]
    skewed: Sequence[Piece]
    contrary: Sequence[Piece]


def describe_shifts(changes: Changes, rows: Rows) -> pl.DataFrame:
    """Return the columns `before`, `after` and `text`."""
    facts = _facts(changes, rows)
    forms = (_of_editions if changes.editions else _of_two_lists)(changes, facts.columns)
    words = facts.select(filled(*forms.plain)).to_series()
    contrary, skewed = _misleading_ranks(changes)
    doubts = facts.with_columns(contrary=contrary, skewed=skewed)
    for doubt, form in (("skewed", forms.skewed), ("contrary", forms.contrary)):
        if len(few := doubts[doubt].arg_true()):
            words.scatter(few, facts[few].select(filled(*form)).to_series())
    return facts.select(before=_BEFORE, after=_AFTER, text=words)


def standings(changes: Changes, rows: Rows) -> tuple[list[str], list[str], list[str]]:
    """Return three columns of a table: each side's rank, and a remark where they hide the move."""
    facts = _facts(changes, rows)
    old, new = (
        text(pl.col(f"rank_{k}"), " (", pl.col(f"score_{k}"), ")")
        if f"score_{k}" in facts
        else pl.col(f"rank_{k}")
        for k in "ab"
    )
    remark = text(choice(_UP, "up ", "down "), _rest(changes))
    told = facts.select(old=old, new=new, remark=choice(_misleading_ranks(changes)[0], remark, ""))
    return told["old"].to_list(), told["new"].to_list(), told["remark"].to_list()


def _facts(changes: Changes, rows: Rows) -> pl.DataFrame:
    a, b = changes.sides
    return pl.DataFrame(
        {"up": rows.kind == Kind.ROSE, **_standing(a, rows.a, "a"), **_standing(b, rows.b, "b")}
    )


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


def _misleading_ranks(changes: Changes) -> tuple[pl.Expr, pl.Expr]:
    """Return where the published ranks hide a move, and where they show one of another size.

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
    """Return the first number that a reader sees in a rank such as "=17" or "1,001–1,200"."""
    plain = rank.cast(pl.Float64, strict=False)
    first = pl.when(plain.is_null()).then(rank).str.extract(r"(-?\d[\d,]*(?:\.\d+)?)")
    return plain.fill_null(first.str.replace_all(",", "").cast(pl.Float64, strict=False))


def _has_unshared(changes: Changes) -> bool:
    return bool(len(changes.a.alone) or len(changes.b.alone))


def _rest(changes: Changes) -> str:
    return "among the shared items" if _has_unshared(changes) else "among the rest"


def _shared_place(side: str) -> pl.Expr:
    return span(pl.col(f"best_{side}"), pl.col(f"worst_{side}"))


def _of_editions(changes: Changes, columns: list[str]) -> Forms:
    if changes.scale is not None:
        return Forms([_BEFORE, " to ", _AFTER], [], [])
    verb, rest = choice(_UP, "rose", "fell"), _rest(changes)
    plain: list[Piece] = [verb, " from ", _BEFORE, " to ", _AFTER]
    if {"score_a", "score_b"} <= set(columns):
        plain += [" (score ", pl.col("score_a"), " to ", pl.col("score_b"), ")"]
    shared = text("from ", _shared_place("a"), " to ", _shared_place("b"))
    went = choice(_BEFORE == _AFTER, "stayed at ", text("went from ", _BEFORE, " to "))
    contrary = went, _AFTER, ", but ", verb, f" {rest} (", shared, ")"
    return Forms(plain, [*plain, f"; {rest}, ", shared], contrary)


def _of_two_lists(changes: Changes, columns: list[str]) -> Forms:
    (name_a, name_b), rest = brief(changes.pair.names), _rest(changes)
    plain: list[Piece] = [choice(_UP, "higher", "lower"), f" in {name_b} ("]
    plain += [*_in_own_terms(changes.b, "b", columns), f") than in {name_a} ("]
    plain += [*_in_own_terms(changes.a, "a", columns), ")"]
    shared = text(_shared_place("b"), " against ", _shared_place("a"))
    return Forms(plain, [*plain, f"; {rest}, ", shared], [f"{rest}, ", *plain, ": ", shared])


def _in_own_terms(side: Side, name: str, columns: list[str]) -> list[Piece]:
    rank, details = pl.col(f"rank_{name}"), side.source.details
    if details.values is not None and details.scale in ("rank", "grade"):
        return [f"{details.scale} ", rank]
    place: list[Piece] = ["place ", rank, f" of {len(side.source)}"]
    return [*place, ", score ", pl.col(f"score_{name}")] if f"score_{name}" in columns else place
