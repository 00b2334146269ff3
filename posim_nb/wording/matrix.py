"""Many orders in words: a sentence, grids of their pairs, cautions, and the notes of reading."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from posim_nb.measures.overlaps import PairCounts
from posim_nb.messages import Either, Message, Option, Voice, count, say
from posim_nb.orders.arrays import Ints
from posim_nb.orders.order import Order
from posim_nb.wording.cautions import OPPOSED
from posim_nb.wording.notes import folded
from posim_nb.wording.prose import listed, percent
from posim_nb.wording.scores import figure
from posim_nb.wording.standing import ranks, scores
from posim_nb.wording.text import fitted

PairRow = dict[str, Any]
_MOST_CAUTIONS, _MOST_NAMED = 5, 12
_LONGEST_HEADING = 12  # letters: past that, the columns are numbered


class Suspect(NamedTuple):
    """A pair that could mislead, with its first caution."""

    why: Message
    is_only_partial: bool = False
    """Whether all that is wrong is that under half of a side was compared."""


def how_to_turn(name: str) -> Either:
    """Return the advice that turns one of many orders upside down."""
    return Either("reversed()", Option("turn", name), Option("reverse", True))


def of_opposed(name_a: str, name_b: str, pairs: PairCounts) -> Message:
    """Return the caution for two opposed orders among many, which have no side a or b."""
    return say(
        f"{name_a} and {name_b}{OPPOSED}{count(pairs.inverted, 'inverted pair')} against "
        f"{pairs.agree:,} agreeing. AMI does not see direction. If one is upside down by mistake, "
        "turn it, as with ",
        how_to_turn(name_b),
        ".",
    )


def published(order: Order, numbers: Ints | None = None) -> pl.Series:
    """Return the score, grade or rank of some items or of all, as given, or else the place."""
    numbers = np.arange(len(order)) if numbers is None else numbers
    return ranks(order, numbers) if (given := scores(order, numbers)) is None else given


def names(table: pl.DataFrame) -> list[str]:
    return list(dict.fromkeys([*table["a"], *table["b"]]))


def sentence(table: pl.DataFrame) -> str:
    """Return the opening sentence, with the most and the least alike pair.

    A pair whose orders run against each other is never called the most alike.
    """
    opening = f"{count(len(names(table)), 'order')}, {count(len(table), 'pair')}."
    scored = table.filter(pl.col("ami").is_not_nan())
    if (unflat := scored.filter(pl.col("tau").is_not_nan().fill_null(True))).height:
        scored = unflat  # a list of one grade scores 0 against any other
    if scored.is_empty():
        return f"{opening} None has a score."
    rows = sorted(scored.rows(named=True), key=lambda row: (not _is_opposed(row), row["ami"]))

    def told(row: PairRow) -> str:
        against = ", but opposed" if _is_opposed(row) else ""
        figures = f"AMI {figure(row['ami'])} on {count(row['n'], 'item')}{against}"
        return f"{row['a']} and {row['b']} ({figures})"

    if len(rows) == 1:
        return f"{opening} Scored: {told(rows[0])}."
    return f"{opening} Most alike: {told(rows[-1])}. Least alike: {told(rows[0])}."


def grids(table: pl.DataFrame, width: int | None) -> list[str]:
    """Return the lines of two grids, of AMI and of the items compared, with a key to the marks."""
    lines = _grid(table, "AMI", ami_text, width)
    if opposed(table).any():
        lines.append(fitted("! marks opposed orders: AMI does not see direction.", width))
    if table["ami"].fill_nan(None).has_nulls():
        lines.append(fitted("– marks a pair with no score.", width))
    return [*lines, "", *_grid(table, "Items compared", lambda row: f"{row['n']:,}", width)]


def notes(orders: Sequence[Order], voice: Voice) -> list[str]:
    """Return what reading did, the costliest first. What holds for several is said once."""
    holders = defaultdict(list)
    for order in orders:
        for note in folded(order.details.notes):
            holders[note.cost, note.spoken(voice)].append(str(order.name))
    told = []
    for (_, text), held in sorted(holders.items(), key=lambda entry: entry[0][0]):
        few = listed(held, _MOST_NAMED) if len(held) > _MOST_NAMED else ", ".join(held)
        told.append(f"{'All' if len(held) == len(orders) else few}: {text}")
    return told


def cautions(table: pl.DataFrame, suspect: Sequence[Suspect]) -> list[Message]:
    """Return what could mislead, with all the pairs that are only partly compared as one."""
    told = list(dict.fromkeys(pair.why for pair in suspect if not pair.is_only_partial))
    if len(told) > _MOST_CAUTIONS:
        share = f"{sum(not x.is_only_partial for x in suspect):,} of {count(len(table), 'pair')}"
        where = Either("compare_all", Option("json"))
        told = [say(f"{share} could mislead. Each has a note in ", where, ". The first: ", told[0])]
    if partial := [pair.why for pair in suspect if pair.is_only_partial]:
        told.append(_partly_compared(table) if len(partial) > 1 else partial[0])
    return told


def opposed(table: pl.DataFrame) -> pl.Series:
    return table["note"].str.contains(OPPOSED, literal=True).fill_null(False)


def _partly_compared(table: pl.DataFrame) -> Message:
    """Return one warning for all the pairs whose scores rest on under half of an order."""
    least = pl.min_horizontal("coverage_a", "coverage_b")
    thin = table.filter(least < 0.5, pl.col("ami").is_not_null()).sort(least, maintain_order=True)
    row = thin.row(0, named=True)
    side, other = ("a", "b") if row["coverage_a"] <= row["coverage_b"] else ("b", "a")
    return say(
        f"In {len(thin):,} of {count(len(table), 'pair')}, under half of one order was compared, "
        f"and the scores say nothing about the rest. The least is "
        f"{percent(row[f'coverage_{side}'], 1)} of {row[side]}, against {row[other]}."
    )


def _is_opposed(row: PairRow) -> bool:
    return OPPOSED in (row["note"] or "")


def ami_text(row: PairRow) -> str:
    text = figure(row["ami"])
    return "!" * (_is_opposed(row) and text != "–") + text


def _grid(
    table: pl.DataFrame, title: str, cell: Callable[[PairRow], str], width: int | None
) -> list[str]:
    """Return the lower triangle, in as many blocks of columns as the width asks for."""
    every = names(table)
    cells = {(row["a"], row["b"]): cell(row) for row in table.rows(named=True)}
    heads = labels = [fitted(name, None) for name in every]
    if is_numbered := max(map(len, heads)) > _LONGEST_HEADING:
        heads = [f"({k})" for k in range(1, len(every) + 1)]
        labels = [f"{head} {label}" for head, label in zip(heads, labels, strict=True)]
    left = min(max(map(len, labels)), (width or 200) // 2)
    labels = [label if len(label) <= left else f"{label[: left - 1]}…" for label in labels]
    each = max(map(len, [*heads, *cells.values()])) + 2
    at_once = max((width - left) // each, 1) if width else len(every)
    lines = [title]
    for start in range(0, len(every) - 1, at_once):
        columns = range(start, min(start + at_once, len(every) - 1))
        lines.append(" " * left + "".join(heads[j].rjust(each) for j in columns))
        for i in range(start, len(every)):
            row = "".join(cells[every[j], every[i]].rjust(each) for j in columns if j < i)
            if row or is_numbered:
                lines.append((labels[i].ljust(left) + row).rstrip())
    return lines
