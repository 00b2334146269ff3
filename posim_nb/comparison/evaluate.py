"""Extracted hierarchies, scored against a reference such as a gold standard."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import polars as pl

from posim_nb.comparison.named import named_orders
from posim_nb.errors import InputError, check_option, warn
from posim_nb.matching.crosswalk.reading import Renames
from posim_nb.matching.kinds import MATCHES
from posim_nb.matching.result import Matching, pair_items
from posim_nb.measures.chance import expected_information
from posim_nb.measures.information import Totals
from posim_nb.measures.overlaps import PairCounts, overlap
from posim_nb.measures.retrieval import LinkScores, Retrieval
from posim_nb.messages import Either, Note, Option, caution, count, note, quote, some
from posim_nb.orders.arrays import places
from posim_nb.orders.given import OrderLike, as_order
from posim_nb.orders.order import Order
from posim_nb.orders.preorder import Preorder
from posim_nb.progress import tracked

_COLUMNS = {
    "order": pl.String,
    "items": pl.Int64,
    "coverage": pl.Float64,
    **{f"{of}_{score}": pl.Float64 for of in ("link", "ancestor") for score in Retrieval._fields},
    "reversed": pl.Int64,
    "shd": pl.Int64,
    "ami": pl.Float64,
    "note": pl.String,
}


def evaluate(
    reference: OrderLike,
    orders: Mapping[Any, OrderLike],
    *,
    match: str = "loose",
    rename: Renames | None = None,
) -> pl.DataFrame:
    """Return a row of scores against the reference for each of the named hierarchies.

    Unlike `compare`, it counts what a candidate leaves out or makes up.

    items, coverage
        The candidate's items, and the share of the reference's that it has.
    link_precision, link_recall, link_f1
        Of the links as they were written, redundant ones and cycles included.
    ancestor_precision, ancestor_recall, ancestor_f1
        Of the pairs in which one item is above the other.
    reversed, shd
        The links that point the wrong way, and the structural Hamming distance: the pairs of
        items whose links differ in any way.
    ami
        On the union of the items.

    By default names pair only if they differ in no more than case, accents or punctuation, so
    that no rule flatters a method. `rename` maps items of the reference to a candidate's.

    >>> gold = Order.from_edges([("tool", "saw"), ("saw", "fret"), ("tool", "adze")])
    >>> flat = Order.from_edges([("tool", "saw"), ("tool", "fret")])
    >>> evaluate(gold, {"flat": flat}).select("coverage", "link_recall", "ancestor_recall").rows()
    [(0.75, 0.3333333333333333, 0.5)]
    """
    table, notes = evaluated(reference, orders, match, rename)
    for name, found in notes.items():
        for remark in found:
            if remark.warns:
                warn(remark.about(name))
    return table


def evaluated(
    reference: OrderLike, orders: Mapping[Any, OrderLike], match: str, rename: Renames | None
) -> tuple[pl.DataFrame, dict[str, list[Note]]]:
    """Return the table of `evaluate`, and each row's notes as values."""
    check_option("match", match, MATCHES)
    gold, candidates = as_order(reference, "reference"), named_orders(orders, least=1)
    gold = gold.annotated(name=gold.name or "the reference")
    for order in (gold, *candidates):
        _check_kind(order)
    if not gold.structure.related:
        raise InputError(f"{gold.name} has no links to score against. Check how it was read.")
    for name in rename.values() if isinstance(rename, Mapping) else ():
        if not any(name in order for order in candidates):
            raise InputError(
                Option("rename"),
                " maps an item of the reference to an item of a candidate, and no candidate "
                f"has {quote(name)}.",
            )
    rows, notes = [], {}
    for order in tracked(candidates, "Scoring", len(candidates)):
        scores, found = _scores(pair_items(gold, order, match=match, rename=_own(rename, order)))
        notes[str(order.name)] = found
        rows.append((order.name, *scores, " ".join(map(str, found)) or None))
    return pl.DataFrame(rows, schema=_COLUMNS, orient="row"), notes


def _check_kind(order: Order) -> None:
    """Refuse a ranking, and a tree whose inner nodes have no names."""
    if order.details.unnamed is not None:
        raise InputError(
            f"The inner nodes of {order.name} have no names, so its links cannot be scored. ",
            Either("ps.compare", "posim-nb compare"),
            " scores such a tree by its leaves.",
        )
    if not order.structure.is_hierarchy and order.kind != "dominance":
        raise InputError(
            f"{order.name} is a ranking, and evaluate scores the links of hierarchies. To ask "
            "which of two rankings is closer to a reference, use ps.contrast(reference, a, b)",
            Either(".", " in Python, or posim-nb compare on all the files."),
        )


def _own(rename: Renames | None, candidate: Order) -> Renames | None:
    """Return the pairs of the one dict that concern a candidate, or the crosswalk, rewound."""
    if isinstance(rename, Mapping):
        return {x: y for x, y in rename.items() if y in candidate}
    if hasattr(rename, "seek"):
        rename.seek(0)  # type: ignore[union-attr]
    return rename


def _scores(matching: Matching) -> tuple[tuple[float, ...], list[Note]]:
    """Return a candidate's scores and notes. On the union, the reference's items come first."""
    gold, own, (missing, extra) = matching.a, matching.b, matching.alone
    source = np.append(matching.partner, extra)
    source[missing] = len(own) + np.arange(len(missing))
    a = gold.structure.extended(len(extra), bottom=False) if len(extra) else gold.structure
    b = own.structure.extended(len(missing), bottom=False).take(source)
    joint, (upper, lower) = places(source, len(source)), own.structure.written_links()
    links = LinkScores.of(gold.structure.written_links(), (joint[upper], joint[lower]))
    shared_below, pairs = overlap(a, b)
    ancestors = Retrieval.of(int(shared_below.sum()), a.related, b.related)
    coverage, ami = len(matching.pairs.i) / len(gold), 0.0
    if coverage:
        chance = expected_information(a.below, b.below)
        ami = Totals.of(a.below, b.below, shared_below).adjusted(chance)
    scores = len(own), coverage, *links.found, *ancestors, links.reversed, links.shd, ami
    return scores, list(_notes(matching, pairs, len(upper), ami))


def _notes(matching: Matching, pairs: PairCounts, links: int, ami: float) -> Iterator[Note]:
    """Yield what could mislead in one candidate's scores, and how it was read and matched."""
    gold, own = matching.a, matching.b
    if not len(matching.pairs.i):
        yield caution(
            f"It shares no item with {gold.name}, so its scores are 0. It has "
            f"{some(own.names) or 'no items'}, and {gold.name} has {some(gold.names)}."
        )
    elif not links:
        yield caution("It has no links, so its scores are 0.")
    elif pairs.inverted > pairs.agree:
        yield caution(
            f"It has {count(pairs.inverted, 'pair')} upside down and {pairs.agree:,} the right way "
            "up, which AMI does not see. Check which way its links point."
        )
    if math.isnan(ami):
        yield caution("AMI is undefined: every placement of the items would score the same.")
    if isinstance(own.structure, Preorder):
        group = own.structure.group
        members = np.flatnonzero(np.bincount(group)[group] > 1)
        labels = some([own.label(i) for i in members[:3]])
        yield note(
            f"Kept its cycles, which hold {len(members):,} items"
            f"{', such as' if len(members) > 3 else ':'} {labels}."
        )
    yield from matching.notes
    yield from (remark for remark in own.details.notes if remark.set_aside)
