"""Links between named items, into an order."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.messages import Note, Option, caution, count, loss, some
from posim_nb.orders.arrays import Ints
from posim_nb.orders.limits import check_items, check_links
from posim_nb.orders.links import linked_structure
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order
from posim_nb.readers.request import Request


def linked(
    names: pl.Series,
    upper: Ints,
    lower: Ints,
    request: Request,
    notes: list[Note],
    *,
    check_direction: bool = True,
) -> Order:
    """The order of links between positions among the names."""
    items = TextNames(names)
    if (is_loop := upper == lower).any():
        loops = TextNames(names.gather(upper[is_loop]).unique(maintain_order=True))
        upper, lower = upper[~is_loop], lower[~is_loop]
        notes.append(
            loss(f"Ignored the link of {count(len(loops), 'item')} to itself: {some(loops)}.")
        )
    if request.reverse:
        upper, lower = lower, upper
    check_items(len(items))
    check_links(len(upper))
    structure = linked_structure(items, upper, lower, keep_cycles=request.cycles == "keep")
    order = Order.build(items, structure)
    if check_direction and not request.reverse:
        below, above = order.structure.below, order.structure.above
        tops = np.count_nonzero((above == 0) & (below > 0))
        bottoms = np.count_nonzero((below == 0) & (above > 0))
        if tops > 2 * bottoms:
            notes.append(
                caution(
                    f"The links seem to point from child to parent: {tops:,} items are at the top "
                    f"and {bottoms:,} at the bottom. If so, pass ",
                    Option("reverse", True),
                    ".",
                )
            )
    return order
