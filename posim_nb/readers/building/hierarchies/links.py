"""Links between named items, into an order."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.messages import Note, Option, caution, count, loss, some
from posim_nb.orders.arrays import Flags, Ints
from posim_nb.orders.forest import Forest
from posim_nb.orders.graph import Graph
from posim_nb.orders.limits import check_items, check_links
from posim_nb.orders.links import linked_structure
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order
from posim_nb.orders.structure import Structure
from posim_nb.readers.request import Request
from posim_nb.readers.tables.references import link_ends


def linked(
    names: pl.Series,
    upper: Ints,
    lower: Ints,
    request: Request,
    notes: list[Note],
    *,
    check_direction: bool = True,
) -> Order:
    """The order of links between distinct names, whose ends are positions among them."""
    check_items(len(names))
    check_links(len(upper))
    items = TextNames(names)
    if (is_loop := upper == lower).any():
        loops = TextNames(names.gather(upper[is_loop]).unique(maintain_order=True))
        upper, lower = upper[~is_loop], lower[~is_loop]
        notes.append(
            loss(f"Ignored the link of {count(len(loops), 'item')} to itself: {some(loops)}.")
        )
    if request.reverse:
        upper, lower = lower, upper
    structure = linked_structure(items, upper, lower, keep_cycles=request.cycles == "keep")
    if check_direction and not request.reverse:
        has_parent, has_child = link_ends(len(names), upper, lower)
        tops = np.count_nonzero(has_child & ~has_parent)
        bottoms = np.count_nonzero(has_parent & ~has_child)
        if tops > 2 * bottoms:
            notes.append(
                caution(
                    f"The links seem to point from child to parent: {tops:,} items are at the top "
                    f"and {bottoms:,} at the bottom. If so, pass ",
                    Option("reverse", True),
                    ".",
                )
            )
    return Order.build(items, structure)


def linked_ends(structure: Structure) -> tuple[Flags, Flags]:
    """Which items have a parent, and which a child. Where links are at hand, they say it sooner."""
    if isinstance(structure, Forest):
        return link_ends(structure.n, *structure.links())
    if isinstance(structure, Graph) and structure.nodes == structure.n:
        return link_ends(structure.n, structure.upper, structure.lower)
    return structure.above > 0, structure.below > 0
