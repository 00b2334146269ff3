"""Links between numbered items, into the structure that fits them."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy as np

from posim_nb.errors import InputError
from posim_nb.messages import Option, quote
from posim_nb.orders.arrays import Ints
from posim_nb.orders.forest import from_links
from posim_nb.orders.preorder import Preorder, cycle_groups, cycle_through
from posim_nb.orders.structure import Structure


def linked_structure(
    items: Sequence[Hashable], upper: Ints, lower: Ints, *, keep_cycles: bool
) -> Structure:
    """A forest, a DAG or a preorder. The items only serve to show a cycle."""
    n = len(items)
    structure = from_links(n, upper, lower)
    if not structure.has_cycle:
        return structure
    group = cycle_groups(n, upper, lower)
    on_cycle = group[upper] == group[lower]
    if not keep_cycles:
        cycle = [quote(items[i]) for i in cycle_through(int(on_cycle.argmax()), n, upper, lower)]
        if len(cycle) > 12:
            cycle[8:-3] = [f"… {len(cycle) - 11:,} more …"]
        raise InputError(
            f"The links make a cycle: {' → '.join(cycle)}. Remove one of them, or pass ",
            Option("cycles", "keep"),
            " for a preorder, in which the members of a cycle precede one another.",
        )
    if (on_cycle & (upper != lower)).any():
        return Preorder.from_links(group, upper, lower)
    return from_links(n, upper[~on_cycle], lower[~on_cycle])


def refuse_merges(edges: object) -> None:
    """Refuse a linkage that was given as a list of links.

    A clustering's record of merges has pairs in its rows, and they are siblings, not links.
    """
    rows = edges if isinstance(edges, np.ndarray) else None
    if isinstance(edges, list) and edges and isinstance(edges[0], list) and len(edges[0]) == 4:
        rows = np.array([row for row in edges if isinstance(row, list) and len(row) == 4], object)
    if rows is None or rows.ndim != 2 or rows.shape[1] not in (2, 4) or rows.size < 4:
        return
    try:
        merged = rows[:, :2].astype(float)
    except (TypeError, ValueError):
        return
    # Row i of m joins two clusters into number m + 1 + i, and each but the last is joined once.
    made = len(merged) + 1 + np.arange(len(merged))
    is_each_once = np.array_equal(np.sort(merged, axis=None), np.arange(merged.size))
    if rows.dtype.kind not in "US" and is_each_once and (merged.max(axis=1) < made).all():
        what = "scikit-learn's children_" if rows.shape[1] == 2 else "a scipy linkage matrix"
        raise InputError(
            f"This looks like {what}, not a list of links: each row holds the two clusters that "
            "were merged. Pass the matrix, or the fitted clustering, to Order.from_linkage."
            + " If the rows are links after all, pass them as a list."
            * (rows.shape[1] == 2)
        )
