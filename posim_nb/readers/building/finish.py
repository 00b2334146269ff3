"""Reading says what it did in notes, which the order carries into every result."""

from __future__ import annotations

from collections.abc import Iterable

from posim_nb.errors import warn
from posim_nb.messages import Note
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.last_look import last_look


def finished(order: Order, name: str | None, notes: Iterable[Note]) -> Order:
    """The order with its name and notes. Warnings wait until here, when the reading has held."""
    notes = [*notes, *order.details.notes, *last_look(order)]
    every = tuple({str(note): note for note in notes}.values())
    for note in every:
        if note.warns:
            warn(note.about(name))
    return order.annotated(name=name, notes=every)
