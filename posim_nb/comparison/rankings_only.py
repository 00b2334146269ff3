"""The door of the questions that only rankings can answer."""

from __future__ import annotations

from posim_nb.errors import InputError
from posim_nb.messages import Part
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Intervals

_KINDS = {"dominance": "a dominance order", "preorder": "a preorder"}


def ranking_of(order: Order, name: str, *reason: Part) -> Intervals:
    """The structure of a total, bucket or interval order. Any other is refused, for the reason."""
    if not isinstance(order.structure, Intervals):
        kind = _KINDS.get(order.kind, "a hierarchy")
        raise InputError(f"{name} is {kind}, not a ranking. ", *reason)
    return order.structure
