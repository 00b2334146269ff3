"""One way to read a table, and how strongly the evidence speaks for it."""

from __future__ import annotations

from typing import Any, NamedTuple

from posim_nb.messages import Message, Part, say

# How strongly a column asks to be used. A candidate is picked if it is alone at the top.
PLAIN, LIKELY, FAIR, DOUBTFUL = range(4)


class Candidate(NamedTuple):
    strength: int
    options: dict[str, Any]
    remark: Part = ""

    def offered(self, advice: Part) -> Message:
        """A line in a list of offers."""
        return say("\n  ", advice, *(("  # ", self.remark) if self.remark else ()))


def plain_candidate(found: list[Candidate]) -> Candidate | None:
    """The likeliest reading, if it has no equal and is not in doubt."""
    best = [candidate for candidate in found if candidate.strength == found[0].strength]
    return best[0] if len(best) == 1 and best[0].strength < DOUBTFUL else None
