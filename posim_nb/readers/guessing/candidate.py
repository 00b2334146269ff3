"""One way to read a table, and how strongly the evidence speaks for it."""

from __future__ import annotations

from enum import IntEnum
from typing import Any, NamedTuple

from posim_nb.messages import Either, Message, Part, say
from posim_nb.readers.request import SHAPES

# How strongly a column asks to be used. A candidate is picked if it is alone at the top.
PLAIN, LIKELY, FAIR, DOUBTFUL = range(4)


class Basis(IntEnum):
    """On what grounds a reading was picked, the firmest first."""

    PLAIN = 0
    """The caller's word, or a candidate with no equal."""
    OTHER_FILE = 1
    SORTED = 2
    """The rows are sorted by the column."""
    ALONE = 3
    """No other column can rank."""
    SEQUENCE = 4
    """A list of names, taken to be best first."""


class Candidate(NamedTuple):
    strength: int
    options: dict[str, Any]
    remark: Part = ""
    """What the caller should check before copying it."""

    @property
    def shape(self) -> str:
        return next(shape for shape in SHAPES if shape in self.options)

    def offered(self, advice: Part) -> Message:
        """A line in a list of offers."""
        return say(
            "\n  ", advice, *((Either("  # ", "  # ", " "), self.remark) if self.remark else ())
        )


def plain_candidate(found: list[Candidate]) -> Candidate | None:
    """The likeliest reading, if it has no equal and is not in doubt."""
    best = [candidate for candidate in found if candidate.strength == found[0].strength]
    return best[0] if len(best) == 1 and best[0].strength < DOUBTFUL else None
