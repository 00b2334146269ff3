"""Pairs by a shared key, such as an alias, an ISSN or an id. It overrules the names."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
import polars as pl

from posim_nb.matching.columns.evidence import find_evidence
from posim_nb.matching.columns.identifiers import SCHEMES
from posim_nb.matching.columns.keys import Key
from posim_nb.matching.index_pairs import IndexPairs, sole_holders
from posim_nb.matching.kinds import How
from posim_nb.matching.matcher import Matcher
from posim_nb.messages import Note, count, note, quote
from posim_nb.orders.arrays import Ints
from posim_nb.orders.order import Order

_BY_NAME = (How.NAME, How.PATH)
_BY_LIKENESS = (How.LOOSE, How.LABEL)
_SHARED_PAGES = 0.02  # of the rows


def by_key(matcher: Matcher) -> None:
    """Find the shared keys, and pair the items that alone hold one of their values.

    It runs after the rules for names, since their pairs are the evidence for a key.
    """
    a, b = matcher.a, matcher.b
    if a.details.columns is None and b.details.columns is None and not matcher.is_open:
        return
    same, alike = matcher.made(*_BY_NAME), matcher.made(*_BY_LIKENESS)
    matcher.evidence = find_evidence(a, b, same, alike, all_paired=not matcher.is_open)
    keys = matcher.evidence.keys
    if not keys:
        return

    disputed = same.where(np.zeros(len(same.i), dtype=bool))
    if not matcher.evidence.shares_ids:
        verdicts = pl.DataFrame({str(k): key.agreements(same) for k, key in enumerate(keys)})
        disputed = same.where(
            ~verdicts.select(pl.any_horizontal(pl.all()).fill_null(False)).to_series().to_numpy()
        )
    unsettled = [
        np.concatenate(items) for items in zip(matcher.free(), alike, disputed, strict=True)
    ]
    pairs = _by_values(matcher, keys, *unsettled)
    _, undone = matcher.overrule(pairs, How.KEY, _BY_NAME + _BY_LIKENESS)
    if len(undone.i):
        matcher.notes.append(_disagreement(matcher, undone))


def identifier_keys(names: pl.Series) -> pl.Series:
    """Return the list of identifiers in each name, by which `by_key` could pair bare names."""
    return pl.select(pl.concat_list([scheme.values(names) for scheme in SCHEMES])).to_series()


def by_code(matcher: Matcher) -> None:
    """Pair what is still free by a shared column of codes, unless another column disagrees."""
    evidence = matcher.evidence
    if evidence.codes and matcher.is_open:
        pairs = _by_values(matcher, evidence.codes, *matcher.free())
        for column in evidence.columns:
            pairs = pairs.where(column.verdicts(pairs).fill_null(True).to_numpy())
        matcher.join(pairs, How.KEY)


def _by_values(matcher: Matcher, keys: Sequence[Key], in_a: Ints, in_b: Ints) -> IndexPairs:
    """Of some items, those that alone hold a value of one of the keys."""
    found = [_holders(matcher, key, in_a, in_b) for key in keys]
    holders = (
        pl.concat(x[side].with_columns(key=f"{k} " + pl.col("key")) for k, x in enumerate(found))
        for side in (0, 1)
    )
    pairs = sole_holders(*holders)
    return pairs.where(np.isin(pairs.i, in_a) & np.isin(pairs.j, in_b))


def _holders(matcher: Matcher, key: Key, in_a: Ints, in_b: Ints) -> list[pl.DataFrame]:
    """Every item with a value that unsettled items share: one held twice identifies nothing."""
    shared = key.values(0, in_a).join(key.values(1, in_b), on="key")
    few = shared.filter(pl.len().over("key") < 10)
    matcher.doubt(IndexPairs.from_columns(few["item"], few["item_right"]), f"the same {key.name}")
    orders = matcher.a, matcher.b
    held = [
        key.values(side, np.arange(len(x) if shared.height else 0)) for side, x in enumerate(orders)
    ]
    if shared.height and key.scheme is not None and key.scheme.name == "URI":
        shared = shared.filter(~pl.col("key").is_in(_common_pages(held).implode()))
    return [rows.join(shared, on="key", how="semi").drop("place") for rows in held]


def _common_pages(held: list[pl.DataFrame]) -> pl.Series:
    """The web addresses that may be about several items, though one row a side has each.

    A link to a part of a page is so, in a column of whole pages. So is every address, where
    rows often share one.
    """
    addresses = pl.concat([rows["key"] for rows in held])
    if any(rows["key"].is_duplicated().sum() > _SHARED_PAGES * rows.height for rows in held):
        return addresses
    parts = addresses.filter(addresses.str.contains("#", literal=True))
    return parts if 2 * len(parts) < len(addresses) else parts.clear()


def _disagreement(matcher: Matcher, undone: IndexPairs) -> Note:
    a, b = matcher.a, matcher.b
    i, j = int(undone.i[0]), int(undone.j[0])
    x, y = (i, matcher.partner[i]) if matcher.partner[i] >= 0 else (matcher.back[j], j)
    keys = " or ".join(dict.fromkeys(key.name for key in matcher.evidence.keys))
    return note(
        f"The {keys} and the name disagree on {count(len(undone.i), 'pair')}, and the key was "
        f"followed: {quote(a.label(x))} is paired with {quote(b.label(y))}, though both sides have "
        f"{quote(a.label(i))}."
    )


def by_alias(matcher: Matcher) -> None:
    """Pair by the identifiers that both sides were told to use, with `aliases=`."""
    if matcher.a.details.aliases is not None and matcher.b.details.aliases is not None:
        matcher.join(matcher.sole_holders(_alias_keys), How.KEY)


def _alias_keys(order: Order, i: int) -> set[str]:
    aliases = order.details.aliases
    found = () if aliases is None else aliases[i] or ()
    return {re.sub(r"[-‐-―\s]", "", alias).casefold() for alias in found} - {""}
