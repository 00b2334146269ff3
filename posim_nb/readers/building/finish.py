"""The last step of reading: an order gets its source, name and notes, and warnings are raised."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from posim_nb.errors import warn
from posim_nb.messages import Note
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.plausibility import shape_warnings
from posim_nb.readers.content.parts import Content
from posim_nb.readers.sources.origin import Origin


def from_source(order: Order, content: Content, origin: Origin) -> Order:
    """The order with the file that it was read from."""
    path = None if origin.path is None or origin.file_name is None else Path(origin.path)
    path = path and path.expanduser().absolute()
    return order.annotated(file=origin.file_name, path=path, sha256=content.sha256)


def finished(order: Order, name: str | None, notes: Iterable[Note]) -> Order:
    """The order with its name and notes. Warnings wait until here, when the reading has held."""
    notes = [*notes, *order.details.notes, *shape_warnings(order)]
    every = tuple({str(note): note for note in notes}.values())
    for note in every:
        if note.warns:
            warn(note.about(name))
    return order.annotated(name=name, notes=every)
