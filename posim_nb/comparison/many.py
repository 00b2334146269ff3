"""Every pair of many orders."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

import polars as pl

from posim_nb.comparison.batches import Prepared, score_pairs
from posim_nb.comparison.item_table import ItemTable
from posim_nb.comparison.named import named_orders
from posim_nb.errors import InputError, check_option, warn
from posim_nb.findings.facts import Concern, Facts, find_cautions
from posim_nb.matching.alignment import POLICIES, Unmatched
from posim_nb.matching.kinds import MATCHES
from posim_nb.messages import Either, Message, count, say
from posim_nb.orders.given import OrderLike
from posim_nb.orders.order import Order
from posim_nb.progress import run_all
from posim_nb.wording.cautions import cautions
from posim_nb.wording.matrix import Suspect, of_opposed
from posim_nb.wording.notes import notes

MOST_ORDERS = 2_000
_PAIRS_A_TASK = 100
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
    "tau": pl.Float64,
    "rbo": pl.Float64,
}


def compare_all(
    orders: Mapping[Any, OrderLike],
    *,
    items: str = "common",
    match: str = "auto",
    n_jobs: int | None = None,
    progress: bool = True,
) -> pl.DataFrame:
    """Return a row for each pair of the named orders, with the scores that `compare` gives it.

    `coverage_a` and `coverage_b` are the shares of each side's items that the other has too.
    `note` holds the comparison's notes. A pair that cannot be compared has null scores.
    `tau` and `rbo` are null for hierarchies. It takes up to 2,000 orders.

    >>> table = compare_all({"x": list("abcd"), "y": list("abdc"), "z": list("bacd")})
    >>> table.select("a", "b", "inversions").rows()
    [('x', 'y', 1), ('x', 'z', 1), ('y', 'z', 2)]
    """
    table, suspect = all_pairs(named_orders(orders), items, match, n_jobs, progress)
    if suspect:
        share = f"{len(suspect):,} of {count(len(table), 'pair')}"
        warn(f"{share} could mislead; see the note column. The first: ", suspect[0].why)
    return table


def all_pairs(
    orders: Sequence[Order],
    items: str,
    match: str,
    n_jobs: int | None,
    progress: bool,
    decided: ItemTable | None = None,
) -> tuple[pl.DataFrame, list[Suspect]]:
    """Return the table of `compare_all`, and the pairs that could mislead.

    `decided` holds a crosswalk's decisions for these orders.
    """
    check_option("items", items, POLICIES)
    check_option("match", match, MATCHES)
    check_number(n := len(orders))
    prepared, tasks = Prepared.of_each(orders, match), []
    for j, first in enumerate(prepared):
        for start in range(j + 1, n, _PAIRS_A_TASK):
            others = range(start, min(start + _PAIRS_A_TASK, n))
            renames = [decided.crosswalk(j, k) for k in others] if decided else []
            tasks.append((first, prepared[start : others.stop], renames, items, match))
    done = run_all(_rows, tasks, "Comparing", n_jobs=n_jobs, progress=progress)
    return pl.concat([rows for rows, _ in done]), [pair for _, found in done for pair in found]


def check_number(n: int) -> None:
    if n > MOST_ORDERS:
        raise InputError(
            f"{n:,} orders make {n * (n - 1) // 2:,} pairs, and the limit is {MOST_ORDERS:,} "
            "orders. ",
            Either("ps.consensus(orders)", "posim-nb consensus"),
            " takes this many, and tells what they agree on and which is out of step.",
        )


def _rows(
    first: Prepared, others: list[Prepared], renames: list[Any], items: str, match: str
) -> tuple[pl.DataFrame, list[Suspect]]:
    """Return each pair's row, and what could mislead in them."""
    pairs = [(first, other, rename) for other, rename in zip_longest(others, renames)]
    rows, suspect = list[tuple[Any, ...]](), []
    for other, outcome in zip(others, score_pairs(pairs, items, match), strict=True):
        a, b, result = first.order.name, other.order.name, outcome.result
        if isinstance(result, Unmatched):
            unscored = outcome.shared, None, None, None, None
            rows.append((a, b, *unscored, *outcome.coverage, str(result), None, None))
            suspect.append(Suspect(say(f"{a} and {b} were not compared.")))
            continue
        values = result.n, result.nmi, result.ami, result.signed_nmi, result.inversions
        note = " ".join(map(str, notes(result))) or None
        rows.append((a, b, *values, *outcome.coverage, note, outcome.tau, outcome.rbo))
        if note and (found := _suspect(result)):
            suspect.append(found)
    return pl.DataFrame(rows, schema=_COLUMNS, orient="row"), suspect


def _suspect(result: Facts) -> Suspect | None:
    concerns = [found.concern for found in find_cautions(result)]
    told: list[Message] = [*cautions(result), *result.pair.matching.cautions]
    if Concern.OPPOSED in concerns:
        told[concerns.index(Concern.OPPOSED)] = of_opposed(*result.pair.names, result.pairs)
    graver = [
        why for why, concern in zip_longest(told, concerns) if concern is not Concern.UNDER_HALF
    ]
    return Suspect((graver or told)[0], not graver) if told else None
