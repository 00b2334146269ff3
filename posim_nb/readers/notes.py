"""Reading says what it did in notes, which the order carries into every result."""

from __future__ import annotations

from collections.abc import Iterable

from posim_nb.errors import Caution, warn
from posim_nb.orders.order import Order


def finished(order: Order, name: str | None, notes: Iterable[str]) -> Order:
    """The order with its name and notes. Warnings wait until here, when the reading has held."""
    every = tuple(dict.fromkeys([*notes, *order.details.notes]))
    for note in every:
        if isinstance(note, Caution):
            warn(f"{name}: {note}" if name else str(note))
    return order.annotated(name=name, notes=every)
