"""Every pair of many orders."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from posim_nb.comparison.named import named_orders
from posim_nb.errors import check_option, warn
from posim_nb.findings.cautions import Concern, find_cautions
from posim_nb.findings.scored import Scored
from posim_nb.matching.alignment import POLICIES, Alignment, Unmatched, align
from posim_nb.matching.kinds import MATCHES
from posim_nb.matching.paired import evidence_beside_names
from posim_nb.measures.chance import chance_table, size_weights
from posim_nb.measures.information import Totals
from posim_nb.measures.overlaps import PairCounts
from posim_nb.measures.placements import rows_at_once
from posim_nb.measures.rank_overlaps import overlaps_of_rankings
from posim_nb.messages import Message, count, say
from posim_nb.orders.arrays import Floats
from posim_nb.orders.given import OrderLike
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Ranking
from posim_nb.progress import run_all
from posim_nb.wording.cautions import cautions
from posim_nb.wording.notes import notes

_COLUMNS = {
    "a": pl.String,
    "b": pl.String,
    "n": pl.Int64,
    "nmi": pl.Float64,
    "ami": pl.Float64,
    "signed_nmi": pl.Float64,
    "inversions": pl.Int64,
    "coverage_a": pl.Float64,
    "coverage_b": pl.Float64,
    "note": pl.String,
}


class _Entry(NamedTuple):
    """An order, and what is worked out for it once. Rankings of the same items form a group."""

    order: Order
    group: int | None = None
    in_group: Any = None
    """The order on its group's numbering."""
    weights: Floats = np.empty(0)


class Suspect(NamedTuple):
    """A pair that could mislead, with its first caution."""

    why: Message
    is_only_partial: bool = False
    """Whether all that is wrong is that under half of a side was compared."""


def compare_all(
    orders: Mapping[Any, OrderLike],
    *,
    items: str = "common",
    match: str = "auto",
    n_jobs: int | None = None,
    progress: bool = True,
) -> pl.DataFrame:
    """A row for each pair of the named orders, with the scores that `compare` gives it.

    `coverage_a` and `coverage_b` are the shares of each side's items that the other has too.
    `note` holds the comparison's notes. A pair that cannot be compared has null scores.

    >>> table = compare_all({"x": list("abcd"), "y": list("abdc"), "z": list("bacd")})
    >>> table.select("a", "b", "inversions").rows()
    [('x', 'y', 1), ('x', 'z', 1), ('y', 'z', 2)]
    """
    table, suspect = all_pairs(orders, items, match, n_jobs, progress)
    if suspect:
        share = f"{len(suspect):,} of {count(len(table), 'pair')}"
        warn(f"{share} could mislead; see the note column. The first: ", suspect[0].why)
    return table


def all_pairs(
    orders: Mapping[Any, OrderLike], items: str, match: str, n_jobs: int | None, progress: bool
) -> tuple[pl.DataFrame, list[Suspect]]:
    """The table of `compare_all`, and the pairs that could mislead."""
    check_option("items", items, POLICIES)
    check_option("match", match, MATCHES)
    entries = _prepared(named_orders(orders), match)
    tasks = [(entry, entries[k + 1 :], items, match) for k, entry in enumerate(entries[:-1])]
    done = run_all(_rows, tasks, "Comparing", n_jobs=n_jobs, progress=progress)
    rows = [row for batch in done for row in batch]
    table = pl.DataFrame([row for row, _ in rows], schema=_COLUMNS, orient="row")
    return table, [caution for _, caution in rows if caution]


def _prepared(orders: list[Order], match: str) -> list[_Entry]:
    """Put the rankings of one set of items on one numbering, so that no pair need be matched."""
    first_of: dict[frozenset[Hashable], tuple[int, Order]] = {}
    entries = []
    for order in orders:
        by_name_alone = not evidence_beside_names(order, match) and len(order) > 1
        if not (by_name_alone and isinstance(order.structure, Ranking)):
            entries.append(_Entry(order))
            continue
        group, first = first_of.setdefault(frozenset(order.names), (len(first_of), order))
        aligned = align(first, order, match="exact").b
        entries.append(_Entry(order, group, aligned, size_weights(aligned.structure.below)))
    return entries


def _rows(
    first: _Entry, others: list[_Entry], items: str, match: str
) -> list[tuple[tuple[Any, ...], Suspect | None]]:
    """Each pair's row, and what could mislead in it."""
    alike = [other for other in others if first.group is not None and other.group == first.group]
    step = rows_at_once(max(len(first.order), 1))
    batched = (
        result
        for k in range(0, len(alike), step)
        for result in _together(first, alike[k : k + step])
    )
    rows = []
    values: tuple[float | None, ...]
    caution: Suspect | None
    for other in others:
        a, b = first.order, other.order
        try:
            if first.group is not None and other.group == first.group:
                result = next(batched)
            else:
                result = Scored.of(align(a, b, items=items, match=match, hints=False))
        except Unmatched as error:
            shared, values = error.shared, (error.shared, None, None, None, None)
            note, caution = str(error), Suspect(say(f"{a.name} and {b.name} were not compared."))
        else:
            shared = result.pair.shared
            values = (result.n, result.nmi, result.ami, result.signed_nmi, result.inversions)
            note = " ".join(map(str, notes(result)))
            caution = _suspect(result) if note else None
        coverage = (shared / max(len(a), 1), shared / max(len(b), 1))
        rows.append(((a.name, b.name, *values, *coverage, note or None), caution))
    return rows


def _suspect(result: Scored) -> Suspect | None:
    concerns = [found.concern for found in find_cautions(result)]
    told = cautions(result) + result.pair.paired.cautions
    graver = [
        why for why, concern in zip_longest(told, concerns) if concern is not Concern.UNDER_HALF
    ]
    return Suspect((graver or told)[0], not graver) if told else None


def _together(first: _Entry, others: list[_Entry]) -> list[Scored]:
    """What `Scored.of` gives for each pair, with the array work done for all at once."""
    a, sides = first.in_group.structure, [other.in_group.structure for other in others]
    buckets = np.array([b.bucket for b in sides])
    related = a.related + np.array([b.related for b in sides])
    shared, inverted = overlaps_of_rankings(
        np.broadcast_to(a.bucket, buckets.shape), buckets, related
    )
    totals = Totals.of_rows(a.below[None], np.array([b.below for b in sides]), shared)
    against, agree = chance_table(a.n).against(first.weights), shared.sum(axis=1).tolist()
    return [
        Scored(
            Alignment.identical(first.in_group, other.in_group),
            shared[k],
            PairCounts.of(a.n, a.related, sides[k].related, agree[k], int(inverted[k])),
            totals[k],
            float((against * other.weights).sum()),
        )
        for k, other in enumerate(others)
    ]
