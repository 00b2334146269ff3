"""Messages, which are text with pieces of advice in it, and the notes that travel with a result."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Self, TypeAlias

from posim_nb.messages.advice import Option, Options, Reading
from posim_nb.messages.phrases import visible
from posim_nb.messages.voice import PYTHON, Voice


@dataclass(frozen=True)
class Either:
    """A remedy that is another act in each place, such as a method here and a flag there."""

    python: Part
    shell: Part
    widget: Part | None = None
    """Python's wording serves unless this is given."""


@dataclass(frozen=True)
class Message:
    """Text with advice in it, which a `Voice` puts into words.

    Build one with `say`. Never put one in an f-string, which fixes it in Python's terms.
    """

    parts: tuple[Part, ...]

    def spoken(self, voice: Voice) -> str:
        return visible("".join(_spoken(piece, voice) for piece in self.pieces(voice.place)))

    def pieces(self, place: str) -> Iterator[str | Option | Options | Reading]:
        """Yield the text and the advice in sequence, for a view that makes buttons of advice."""
        for part in self.parts:
            if isinstance(part, Either):
                own = getattr(part, place)
                yield from say(part.python if own is None else own).pieces(place)
            elif isinstance(part, Message):
                yield from part.pieces(place)
            else:
                yield part

    def on_side(self, side: str) -> Self:
        """Return the message with its advice about reading aimed at file "a" or "b"."""
        return replace(self, parts=tuple(_on_side(part, side) for part in self.parts))

    def about(self, name: str | None) -> Self:
        """Return the message after the name of the input that it concerns."""
        return replace(self, parts=(f"{name}: ", *self.parts)) if name else self

    def __str__(self) -> str:
        return self.spoken(PYTHON)


Part: TypeAlias = str | Option | Options | Reading | Either | Message


def say(*parts: Part) -> Message:
    return Message(parts)


def joined(separator: str, parts: Iterable[Part]) -> Message:
    """Return the parts as one message, with the separator between them."""
    return Message(tuple(piece for part in parts for piece in (separator, part))[1:])


def _spoken(piece: str | Option | Options | Reading, voice: Voice) -> str:
    if isinstance(piece, Option):
        return voice.option(piece)
    if isinstance(piece, Options):
        return voice.options(piece)
    return voice.reading(piece) if isinstance(piece, Reading) else voice.lead_in(piece)


def _on_side(part: Part, side: str) -> Part:
    if isinstance(part, Message):
        return part.on_side(side)
    if isinstance(part, Either):
        widget = None if part.widget is None else _on_side(part.widget, side)
        return Either(_on_side(part.python, side), _on_side(part.shell, side), widget)
    return part if isinstance(part, str) or part.side else replace(part, side=side)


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
