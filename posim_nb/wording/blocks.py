"""The parts of an answer, as plain strings. `text`, `notebook` and `markdown` each lay them out.

Nothing here is escaped or wrapped: that is each layout's job. An empty block shows nothing.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple, TypeAlias


class Verdict(NamedTuple):
    """The answer in one sentence, and the lines that must be read with it."""

    sentence: str
    besides: Sequence[str] = ()


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    text: str
    details: Sequence[str] = ()
    """Lines that are indented under it."""

    @staticmethod
    def of(lines: Sequence[str]) -> Paragraph:
        """Return the first line, if there is one, with the rest under it."""
        return Paragraph("".join(lines[:1]), lines[1:])


class Bullets(NamedTuple):
    title: str
    lines: Sequence[str]


class Score(NamedTuple):
    key: str
    label: str
    text: str
    meaning: str


class Scores(NamedTuple):
    scores: Sequence[Score]


class Table(NamedTuple):
    """A table whose first column names the rows. That column's head is the title."""

    heads: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Collection[int] = ()
    """The columns that are set to the right, and never wrapped."""
    inside: Sequence[Sequence[str]] = ()
    """For each row, the lines into which it unfolds in a notebook."""


class Warnings(NamedTuple):
    lines: Sequence[str]


class Hints(NamedTuple):
    """What to do next, in quiet type."""

    lines: Sequence[str]


class Fold(NamedTuple):
    """What a notebook shows on a click. Text has only the hint, which says how to get it."""

    title: str
    blocks: Sequence[Block]
    hint: str = ""


Block: TypeAlias = (
    Verdict | Heading | Paragraph | Bullets | Scores | Table | Warnings | Hints | Fold
)
