"""What may be passed where an order is expected."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any, TypeAlias

from posim_nb.errors import InputError
from posim_nb.orders.inputs import as_list, naming
from posim_nb.orders.linkage import is_linkage
from posim_nb.orders.order import Order

OrderLike: TypeAlias = Order | Iterable[Any]
"""An Order, a networkx DiGraph, a linkage, or a list of names from best to worst."""


def as_order(given: Any, side: str) -> Order:
    """Take what can only mean one order, and refuse what could mean several."""
    if isinstance(given, Order):
        return given
    with naming(side):
        if hasattr(given, "is_directed"):
            return Order.from_networkx(given)
        if is_linkage(given):
            return Order.from_linkage(given)
        if isinstance(given, str | PathLike):
            raise InputError("Expected an order, not text. To read a file, use ps.read(path).")
        if isinstance(given, Mapping):
            raise InputError(
                "A dict could hold ranks or scores. Say which, with Order.from_ranks (low first), "
                "Order.from_scores (high first) or Order.from_intervals."
            )
        entries = as_list(given, "an Order, a DiGraph or a list of names", ordered=True)
        kinds = set(map(type, entries)) - {type(None)}
        if kinds and all(issubclass(kind, numbers.Number) for kind in kinds):
            raise InputError(
                "A list of numbers could hold items, ranks or scores. Say which, with "
                "Order.from_sequence, Order.from_ranks or Order.from_scores."
            )
        if kinds == {tuple}:
            raise InputError(
                "A list of tuples could hold links, paths or items. Say which, with "
                "Order.from_edges, Order.from_paths or Order.from_sequence."
            )
        return Order.from_sequence(entries)
