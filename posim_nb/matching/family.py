"""Parents and children, for the rules that go by an item's place in a hierarchy."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.orders.arrays import Flags, Ints, Links
from posim_nb.orders.forest import Forest
from posim_nb.orders.graph import Graph
from posim_nb.orders.order import Order


def is_hierarchy(order: Order) -> bool:
    """Return whether the order has parents and children.

    In a ranking, what stands just above and below an item says nothing of who it is.
    """
    return isinstance(order.structure, Forest | Graph)


def relatives(links: Links, items: Ints, numbering: Ints) -> pl.DataFrame:
    """A row for each `item` and `relative`: the links' second ends, renumbered."""
    own, other = links
    chosen = flags(items, len(numbering))[own]
    return pl.DataFrame({"item": own[chosen], "relative": numbering[other[chosen]]})


def common_numbers(partner: Ints, back: Ints) -> tuple[Ints, Ints]:
    """For each side's items, a number that partners share. It is −1 for a free item."""
    return partner, np.where(back < 0, -1, np.arange(len(back)))


def parent_sets(order: Order, items: Ints, numbering: Ints) -> pl.Series:
    """Each item's parents as one text: empty for a root, and null if a parent is free."""
    upper, lower = order.structure.links()
    sets = (
        relatives((lower, upper), items, numbering)
        .sort("relative")
        .group_by("item")
        .agg("relative")
    )
    found = pl.DataFrame({"item": items}).join(sets, on="item", how="left", maintain_order="left")
    members = pl.col("relative").cast(pl.List(pl.String)).list.join(" ").fill_null("")
    return found.select(pl.when(~members.str.starts_with("-")).then(members)).to_series()


def flags(items: Ints, size: int) -> Flags:
    """Return whether each of 0 … size − 1 is one of the items."""
    chosen = np.zeros(size, dtype=bool)
    chosen[items] = True
    return chosen
