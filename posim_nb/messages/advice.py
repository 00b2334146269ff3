"""What a user could pass, apart from how Python, the shell or a widget spells it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum


class Blank(Enum):
    VALUE = "the option alone, with no value"


class Position(int):
    """A column's position that is also another's header. The shell, with no types, writes 02."""


@dataclass(frozen=True)
class Option:
    """One option, with or without a value: `rank="Rank"`, `--a-rank Rank`."""

    name: str
    value: object = field(default=Blank.VALUE, hash=False)
    side: str = ""
    """"a" or "b". Reading does not know its side, so `Message.on_side` fills it in."""
    refused: bool = False
    """Whether the value is the user's own bad one, which may be cut short for showing."""

    @property
    def is_advice(self) -> bool:
        """Whether it can be passed as it stands."""
        return self.value is not Blank.VALUE and not self.refused


@dataclass(frozen=True)
class Options:
    """Options that go together: `item="Name", rank="Rank"`."""

    given: Mapping[str, object] = field(hash=False)
    side: str = ""


@dataclass(frozen=True)
class Reading:
    """A whole way to read a file, fit to copy: a call, a run of flags, or a button."""

    file: str | None
    """The path as it was given, or None for what has no path."""
    given: Mapping[str, object] = field(hash=False)
    function: str = "read"
    stand_in: str = "file"
    """What Python's call shows for a source with no path."""
    side: str = ""
