"""Notes: messages that travel with an order or a result, and what each could cost a reader."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from posim_nb.messages.message import Message, Part


class Cost(IntEnum):
    """What it could cost to overlook a note, the most first."""

    MISLEADS = 0
    """The result may be wrong for its purpose. It is raised as a warning too."""
    LOSS = 1
    """Rows, items or links were left out."""
    JUDGEMENT = 2
    """Something was decided or changed that a reader may want to check."""
    ROUTINE = 3
    """A plain choice, such as which column was read."""


@dataclass(frozen=True)
class Note(Message):
    cost: Cost = Cost.JUDGEMENT
    set_aside: int = 0
    """How many rows or items that the source means to order are not in the order."""

    @property
    def warns(self) -> bool:
        return self.cost is Cost.MISLEADS


def caution(*parts: Part, set_aside: int = 0) -> Note:
    return Note(parts, Cost.MISLEADS, set_aside)


def loss(*parts: Part, set_aside: int = 0) -> Note:
    return Note(parts, Cost.LOSS, set_aside)


def note(*parts: Part) -> Note:
    return Note(parts, Cost.JUDGEMENT)


def routine(*parts: Part) -> Note:
    return Note(parts, Cost.ROUTINE)
