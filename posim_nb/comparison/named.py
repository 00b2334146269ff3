"""Many orders, given as a dict of names."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from posim_nb.errors import InputError
from posim_nb.messages import some
from posim_nb.orders.given import OrderLike, as_order
from posim_nb.orders.order import Order


def named_orders(orders: Mapping[Any, OrderLike]) -> list[Order]:
    """Each order under its key, as text."""
    if not isinstance(orders, Mapping) or len(orders) < 2:
        raise InputError('Give a dict of at least two orders, as in {"2017": a, "2018": b}.')
    if len(set(map(str, orders))) < len(orders):
        raise InputError(f"Two of the names read the same as text: {some(orders, 10)}. Rename one.")
    return [as_order(given, str(name)).annotated(name=str(name)) for name, given in orders.items()]
