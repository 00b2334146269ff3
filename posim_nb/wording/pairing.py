"""The pairs, counted by the kind of evidence that made them."""

from __future__ import annotations

from collections.abc import Mapping

from posim_nb.matching.kinds import How
from posim_nb.wording.prose import listed

_EVIDENCE = {
    How.NAME: "by name",
    How.PATH: "by path",
    How.KEY: "by a key",
    How.LOOSE: "by loose spelling",
    How.FORM: "by a form of the name",
    How.COUNTRY: "by another name of the country",
    How.LABEL: "by label",
    How.GIVEN: "as given",
}


def pairing_line(made: Mapping[How, int], *, by_id: bool = False) -> str:
    """`by_id` is for items that are ids, and have labels for names.

    >>> pairing_line({How.FORM: 9, How.NAME: 1200})
    'Paired 1,200 by name and 9 by a form of the name'
    """
    evidence = _EVIDENCE | {How.NAME: "by id"} if by_id else _EVIDENCE
    parts = [f"{made[how]:,} {words}" for how, words in evidence.items() if how in made]
    line = f"Paired {listed(parts) or 'none'}"
    if n := made.get(How.CHILDREN):
        whose = "its children, so it agrees" if n == 1 else "their children, so they agree"
        line += f"; {n:,} more by {whose} by construction"
    return line
