"""`compare_groups`: two sets of orders, compared group by group."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from posim_nb.comparison.batches import PairOutcome, Prepared, score_pairs
from posim_nb.comparison.compare import compare
from posim_nb.comparison.named import Numbering, named_orders
from posim_nb.comparison.result import Comparison
from posim_nb.errors import InputError, check_option, warn
from posim_nb.findings.facts import Concern, find_cautions
from posim_nb.matching.alignment import POLICIES, Unmatched
from posim_nb.matching.crosswalk.reading import Renames, decisions_of
from posim_nb.matching.kinds import MATCHES
from posim_nb.messages import count, did_you_mean, quote, some
from posim_nb.orders.given import OrderLike
from posim_nb.orders.order import Order
from posim_nb.progress import tracked
from posim_nb.wording.cautions import cautions
from posim_nb.wording.groups import only, short_form
from posim_nb.wording.notebook import as_html
from posim_nb.wording.text import as_text

_SCORES = ("ami", "tau", "rbo")
_COLUMNS = {
    "group": pl.String,
    "n": pl.Int64,
    **dict.fromkeys((*_SCORES, "coverage_a", "coverage_b"), pl.Float64),
    "note": pl.String,
}


def compare_groups(
    a: Mapping[Any, OrderLike],
    b: Mapping[Any, OrderLike],
    *,
    items: str = "common",
    match: str = "auto",
    rename: Renames | None = None,
) -> Groups:
    """Compare two `{group: order}`, such as two runs of many queries, group by group.

    The options are those of `compare`, and each pair in `rename` holds wherever its items occur.
    A group that one side lacks, or that shares too little, is a row with a note.

    >>> groups = compare_groups({1: list("abc"), 2: list("xyz")}, {1: list("acb"), 3: list("xy")})
    >>> groups.table.select("group", "n", "note").rows()
    [('1', 3, None), ('2', 0, 'Only a has this group.'), ('3', 0, 'Only b has this group.')]
    >>> groups[1].inversions
    1
    """
    return Groups(a, b, ("a", "b"), items, match, rename)


class Groups:
    """A comparison for each group. It prints as a short answer, and `groups[name]` is one."""

    table: pl.DataFrame
    """A row for each group: `group`, `n`, `ami`, `tau`, `rbo`, the coverages and a `note`."""

    def __init__(
        self,
        a: Mapping[Any, OrderLike],
        b: Mapping[Any, OrderLike],
        names: tuple[str, str],
        items: str,
        match: str,
        rename: Renames | None,
    ) -> None:
        check_option("items", items, POLICIES)
        check_option("match", match, MATCHES)
        self._names, self._items, self._match = names, items, match
        self._sides = in_a, in_b = _side(a, names[0]), _side(b, names[1])
        both = [group for group in in_a if group in in_b]
        self._renames = _renames(rename, [in_a[g] for g in both], [in_b[g] for g in both], both)
        prepared = Prepared.of_each([side[group] for group in both for side in self._sides], match)
        pairs = zip(prepared[::2], prepared[1::2], map(self._renames.get, both), strict=True)
        rows = {
            group: (group, 0, *[None] * 5, only(names[group not in in_a])) for group in in_a | in_b
        }
        outcomes = tracked(score_pairs(pairs, items, match), "Comparing", len(both))
        rows |= {group: (group, *_row(x)) for group, x in zip(both, outcomes, strict=True)}
        self.table = pl.DataFrame(list(rows.values()), schema=_COLUMNS, orient="row")
        if not both:
            warn(
                f"No group is on both sides: {names[0]} has {some(in_a)}, and {names[1]} has "
                f"{some(in_b)}. Name them alike."
            )

    @cached_property
    def means(self) -> pl.DataFrame:
        """Each `measure`'s `mean` over the `groups` that have it, and Student's 95% interval."""
        from scipy.special import stdtrit

        rows = []
        for measure in _SCORES:
            values = self.table[measure].fill_nan(None).drop_nulls().to_numpy()
            k, mean = len(values), values.mean() if len(values) else None
            ends: list[Any] = [None, None]
            if k > 1:
                half = stdtrit(k - 1, 0.975) * values.std(ddof=1) / math.sqrt(k)
                ends = [max(mean - half, 0 if measure == "rbo" else -1), min(mean + half, 1)]
            rows.append((measure, mean, *ends, k))
        schema = {"measure": pl.String, **dict.fromkeys(("mean", "low", "high"), pl.Float64)}
        return pl.DataFrame(rows, schema=schema | {"groups": pl.Int64}, orient="row")

    def __getitem__(self, group: object) -> Comparison:
        for name, side in zip(self._names, self._sides, strict=True):
            if str(group) not in side:
                raise InputError(
                    f"{name} has no group {quote(group)}. It has {some(side, 5)}."
                    f"{did_you_mean(group, side)}"
                )
        (a, b), rename = (side[str(group)] for side in self._sides), self._renames.get(str(group))
        return compare(a, b, items=self._items, match=self._match, rename=rename)

    def __iter__(self) -> Iterator[str]:
        return iter(self.table["group"])

    def __len__(self) -> int:
        return self.table.height

    def __repr__(self) -> str:
        return as_text(short_form(self._names, self.table, self.means))

    def _repr_html_(self) -> str:
        return as_html(short_form(self._names, self.table, self.means), "groups")


def _side(groups: Mapping[Any, OrderLike], name: str) -> dict[str, Order]:
    """Return the orders by their groups' text, each under the side's name."""
    return {str(order.name): order.annotated(name=name) for order in named_orders(groups, 1)}


def _row(outcome: PairOutcome) -> tuple[Any, ...]:
    result, shared, rbo, coverage = outcome.result, outcome.shared, outcome.rbo, outcome.coverage
    if isinstance(result, Unmatched):
        few = f"They share {count(shared, 'item')}, and AMI and tau need two."
        return shared, None, None, rbo, *coverage, few if shared < 2 else str(result)
    notes = list(result.pair.matching.cautions)
    if any(found.concern is not Concern.UNDER_HALF for found in find_cautions(result)):
        notes += cautions(result)  # the coverage has columns of its own, and needs no note
    return result.n, result.ami, outcome.tau, rbo, *coverage, " ".join(map(str, notes)) or None


def _renames(
    rename: Renames | None, a: list[Order], b: list[Order], groups: list[str]
) -> dict[str, pl.DataFrame]:
    """Return, for each group that has any, the decisions whose two items it holds."""
    if rename is None or not groups:
        return {}
    in_a, in_b = Numbering(a, "exact"), Numbering(b, "exact")
    decisions = decisions_of(rename, in_a.as_order("a"), in_b.as_order("b"), one_partner=False)
    for said in decisions.notes:
        warn(said)
    yes, no = decisions.pairs(same=True), decisions.pairs(same=False)
    i, j = np.append(yes.i, no.i), np.append(yes.j, no.j)
    columns = {
        "a": [str(in_a.distinct[x]) for x in i.tolist()],
        "b": [str(in_b.distinct[y]) for y in j.tolist()],
        "same": ["yes"] * len(yes.i) + ["no"] * len(no.i),
    }
    rows = pl.DataFrame(columns)
    held = (np.isin(i, x) & np.isin(j, y) for x, y in zip(in_a.of, in_b.of, strict=True))
    return {g: rows.filter(here) for g, here in zip(groups, held, strict=True) if here.any()}
