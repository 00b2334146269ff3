"""A column that speaks against a pair: a doubtful pair is undone, and one of one name stands."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.matching.columns.attributes import Attribute
from posim_nb.matching.columns.keys import Key
from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.kinds import How
from posim_nb.matching.matcher import Matcher
from posim_nb.matching.rules.countries import of_countries
from posim_nb.messages import Either, Option, caution, count, quote, say
from posim_nb.orders.arrays import distinct
from posim_nb.orders.order import Order

_SHOWN = 3


def check_against_columns(matcher: Matcher) -> None:
    """Undo the inferred pairs that a column denies, and warn of denied pairs of one name."""
    _undo_namesakes(matcher)
    evidence = matcher.evidence
    if not evidence.columns:
        return
    for column in evidence.columns:
        denied = _denied(column, matcher.made(How.LOOSE, How.FORM, How.LABEL))
        matcher.undo(denied)
        matcher.doubt(denied, "a form of the name")
    if evidence.shares_ids:
        return

    same = matcher.made(How.NAME, How.PATH)
    disputes = []
    codes = {id(code.cells[0]) for code in evidence.codes}  # a team may take another short name
    for column in (x for x in evidence.columns if id(x.cells[0]) not in codes):
        denied = _denied(column, same)
        for key in evidence.keys:  # a journal that changed its publisher has kept its ISSN
            denied = denied.where(~key.verdicts(denied).fill_null(False).to_numpy())
        if len(denied.i):
            disputes.append((column, denied))
    if disputes and not of_countries(matcher):  # no two countries have one name
        _warn(matcher, disputes)


def _undo_namesakes(matcher: Matcher) -> None:
    """Undo the pairs of one name that differ in a column which told namesakes apart."""
    for column in matcher.evidence.attributes:
        if any(map(_tells_apart, (matcher.a, matcher.b), column.cells)):
            denied = _denied(column, matcher.made(How.NAME))
            matcher.undo(denied)
            matcher.doubt(denied, f"the same name, with another {column.name}")


def _tells_apart(order: Order, cells: pl.Series) -> bool:
    if order.details.options.get("duplicates") != "apart" or order.text is None:
        return False
    return bool(order.text.str.ends_with(pl.lit(" (" + cells + ")")).any())


def _denied(column: Key | Attribute, pairs: IndexPairs) -> IndexPairs:
    if not len(pairs.i):
        return pairs
    return pairs.where(~column.verdicts(pairs).fill_null(True).to_numpy())


def _warn(matcher: Matcher, disputes: list[tuple[Key | Attribute, IndexPairs]]) -> None:
    """Add a caution about the pairs of one name that differ in a key or an attribute."""
    items = distinct(np.concatenate([pairs.i for _, pairs in disputes]))
    headings = " or ".join(dict.fromkeys(column.name for column, _ in disputes))

    def shown(i: int) -> str:
        in_a, in_b = next(column.cells for column, pairs in disputes if i in pairs.i)
        values = quote(in_a[i]), quote(in_b[int(matcher.partner[i])])
        return f"{quote(matcher.a.label(i))} ({' and '.join(values)})"

    first = items[np.argsort(matcher.a.structure.above[items], kind="stable")[:_SHOWN]]
    more = f" and {len(items) - _SHOWN:,} more" if len(items) > _SHOWN else ""
    refuse = say("give ", Option("rename"), ' a crosswalk with a "no" row for it.')
    matcher.notes.append(
        caution(
            f"{headings} differs within {count(len(items), 'pair')} of the same name: "
            f"{', '.join(map(shown, first.tolist()))}{more}. Each is compared as one item. "
            "If it is two, ",
            Either(refuse, refuse, "reject it under “Review pairs”."),
        )
    )
