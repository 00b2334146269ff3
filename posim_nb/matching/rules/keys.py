"""A shared key, such as an ISSN or an id. It overrules the names."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.matching.columns.evidence import weigh
from posim_nb.matching.columns.keys import Key
from posim_nb.matching.kinds import How
from posim_nb.matching.pairing import Pairing
from posim_nb.matching.pairs import Pairs, sole_holders
from posim_nb.messages import Note, count, note, quote
from posim_nb.orders.arrays import Ints

_BY_NAME = (How.NAME, How.PATH)
_BY_LIKENESS = (How.LOOSE, How.LABEL)


def by_key(pairing: Pairing) -> None:
    """It runs after the rules for names, since their pairs are the evidence for a key."""
    a, b = pairing.a, pairing.b
    if a.details.columns is None and b.details.columns is None and not pairing.is_open:
        return
    same, alike = pairing.made(*_BY_NAME), pairing.made(*_BY_LIKENESS)
    pairing.evidence = weigh(a, b, same, alike, all_paired=not pairing.is_open)
    keys = pairing.evidence.keys
    if not keys:
        return

    disputed = same.where(np.zeros(len(same.i), dtype=bool))
    if not pairing.evidence.shares_ids:
        verdicts = pl.DataFrame({str(k): key.agreements(same) for k, key in enumerate(keys)})
        disputed = same.where(
            ~verdicts.select(pl.any_horizontal(pl.all()).fill_null(False)).to_series().to_numpy()
        )
    unsettled = [
        np.concatenate(items) for items in zip(pairing.free(), alike, disputed, strict=True)
    ]
    found = [_holders(pairing, key, *unsettled) for key in keys]
    in_a, in_b = (
        pl.concat(
            holders[side].with_columns(key=f"{k} " + pl.col("key"))
            for k, holders in enumerate(found)
        )
        for side in (0, 1)
    )
    pairs = sole_holders(in_a, in_b)
    pairs = pairs.where(np.isin(pairs.i, unsettled[0]) & np.isin(pairs.j, unsettled[1]))
    _, undone = pairing.overrule(pairs, How.KEY, _BY_NAME + _BY_LIKENESS)
    if len(undone.i):
        pairing.notes.append(_disagreement(pairing, undone))


def _holders(pairing: Pairing, key: Key, in_a: Ints, in_b: Ints) -> list[pl.DataFrame]:
    """Every item with a value that unsettled items share: one held twice identifies nothing."""
    shared = key.values(0, in_a).join(key.values(1, in_b), on="key")
    few = shared.filter(pl.len().over("key") < 10)
    pairing.doubt(Pairs.from_columns(few["item"], few["item_right"]), f"the same {key.name}")
    sizes = (len(pairing.a), len(pairing.b)) if shared.height else (0, 0)
    return [
        key.values(side, np.arange(size)).join(shared, on="key", how="semi").drop("place")
        for side, size in enumerate(sizes)
    ]


def _disagreement(pairing: Pairing, undone: Pairs) -> Note:
    a, b = pairing.a, pairing.b
    i, j = int(undone.i[0]), int(undone.j[0])
    x, y = (i, pairing.partner[i]) if pairing.partner[i] >= 0 else (pairing.back[j], j)
    keys = " or ".join(dict.fromkeys(key.name for key in pairing.evidence.keys))
    return note(
        f"The {keys} and the name disagree on {count(len(undone.i), 'pair')}, and the key was "
        f"followed: {quote(a.label(x))} is paired with {quote(b.label(y))}, though both sides have "
        f"{quote(a.label(i))}."
    )
