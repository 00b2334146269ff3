"""An inner item that was renamed: the same parents, and the same children."""

from __future__ import annotations

import polars as pl

from posim_nb.matching.family import as_sets, common_numbers, is_hierarchy, parent_sets, relatives
from posim_nb.matching.kinds import How
from posim_nb.matching.pairing import Pairing
from posim_nb.matching.pairs import sole_holders
from posim_nb.matching.rules.paths import under_paired_parents
from posim_nb.matching.text.names import own_names
from posim_nb.orders.arrays import Ints
from posim_nb.orders.order import Order

_MOST_ROUNDS = 30  # each pairs one more level of renamed items. Any deeper ones are suggested


def by_children(pairing: Pairing) -> None:
    a, b = pairing.a, pairing.b
    if not (is_hierarchy(a) and is_hierarchy(b)):
        return
    if len(pairing.made(How.FORM, How.KEY, How.LABEL).i):
        under_paired_parents(pairing)
    for _ in range(_MOST_ROUNDS):
        if not pairing.is_open:
            return
        numbers = common_numbers(pairing.partner, pairing.back)
        sides = map(_families, (a, b), (b, a), pairing.free(), numbers)
        if not len(pairing.join(sole_holders(*sides), How.CHILDREN).i):
            return
        under_paired_parents(pairing)


def _families(order: Order, other: Order, free: Ints, numbering: Ints) -> pl.DataFrame:
    """The free items with two or more paired children, keyed by those and by their parents."""
    children = relatives(order.structure.links(), free, numbering).filter(pl.col("relative") >= 0)
    inner = as_sets(children).filter(pl.col("size") > 1)
    names = own_names(order).gather(inner["item"])
    # Where the other side says that an id was withdrawn, it was not renamed.
    withdrawn = pl.Series([x for x in other.details.retired if isinstance(x, str)], dtype=pl.String)
    inner = inner.filter(names.is_not_null() & ~names.is_in(withdrawn.implode()))
    parents = parent_sets(order, inner["item"].to_numpy(), numbering)
    return inner.select("item", key=parents + "/" + inner["members"]).drop_nulls()
