"""Links between named items, into an order."""

from __future__ import annotations

import numpy as np

from posim_nb.messages import Note, Option, caution, count, loss, some
from posim_nb.orders.order import Order
from posim_nb.readers.request import Request


def linked(
    items: list[str],
    links: list[tuple[str, str]],
    request: Request,
    notes: list[Note],
    *,
    check_direction: bool = True,
) -> Order:
    """The order of (upper, lower) links between listed items."""
    if loops := list(dict.fromkeys(upper for upper, lower in links if upper == lower)):
        links = [link for link in links if link[0] != link[1]]
        notes.append(
            loss(f"Ignored the link of {count(len(loops), 'item')} to itself: {some(loops)}.")
        )
    if request.reverse:
        links = [(lower, upper) for upper, lower in links]
    order = Order.from_edges(links, items=items, cycles=request.cycles)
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
