"""One name under two parents: two items, or one item of a DAG that was written out as a tree."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

import numpy as np
import polars as pl

from posim_nb.messages import Note, Option, count, note, some
from posim_nb.orders.names import find
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.links import linked
from posim_nb.readers.request import Request


def with_namesakes(tree: Order, request: Request, notes: list[Note]) -> Order:
    """The tree of some paths, with its repeated names told apart or joined, as was asked."""
    names = pl.Series([path[-1] for path in tree.details.paths], dtype=pl.String)  # type: ignore[union-attr]
    repeated = names.filter(names.is_duplicated()).unique(maintain_order=True).to_list()
    if not repeated:
        return tree
    found = f"{count(len(repeated), 'name')} found under several parents"
    if request.namesakes == "apart":
        copies = _copied_branches(tree, names)
        hint = f" The same children come again under {copies:,} of them." if copies else ""
        notes.append(
            note(
                f"Told apart {found}, by the path: {some(repeated)}.{hint} ",
                "If a name is one item wherever it stands, pass ",
                Option("namesakes", "same"),
                ".",
            )
        )
        return tree
    notes.append(note(f"Read as one item each of {found}: {some(repeated)}."))
    first = names.is_first_distinct().arg_true()
    item = find(names, names.gather(first))
    upper, lower = np.unique(np.stack([item[end] for end in tree.structure.links()]), axis=1)
    upright = replace(request, reverse=False)
    joined = linked(names.gather(first), upper, lower, upright, notes, check_direction=False)
    details = replace(tree.details.take(first.to_numpy().astype(np.int64)), paths=None)
    return Order.build(joined.names, joined.structure, details)


def _copied_branches(tree: Order, names: pl.Series) -> int:
    """How many names have the very same children in two places."""
    children: dict[int, set[str]] = defaultdict(set)
    upper, lower = tree.structure.links()
    for parent, child in zip(upper.tolist(), names.gather(lower), strict=True):
        children[parent].add(child)
    seen: set[tuple[str, frozenset[str]]] = set()
    copied = set()
    for name, below in zip(names.gather(list(children)), children.values(), strict=True):
        if (branch := (name, frozenset(below))) in seen:
            copied.add(name)
        seen.add(branch)
    return len(copied)
