"""The pairs, counted by the kind of evidence that made them."""

from __future__ import annotations

from collections.abc import Mapping

from posim_nb.findings.facts import Facts
from posim_nb.matching.kinds import How
from posim_nb.messages import Either, Option, Voice, count, say
from posim_nb.wording.kinds import naming
from posim_nb.wording.notes import may_hide_pairs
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
    """Return a count of the pairs for each kind of evidence. With `by_id`, the names are ids.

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


def pairing(result: Facts) -> str:
    """Return how the pairs were made, or nothing if all have the same name."""
    made, changes = result.counts.by_evidence, result.changes
    named = [] if changes.linked else naming(result)
    if made.keys() <= {How.NAME} and not named:
        return ""
    return " · ".join([pairing_line(made, by_id=are_ids(result)), *named])


def are_ids(result: Facts) -> bool:
    """Return whether the items of both sides are ids, which have labels for names."""
    return all(side.source.details.labels is not None for side in result.changes.sides)


def review_hint(result: Facts, voice: Voice) -> list[str]:
    """Return how many pairs were inferred, whether more may be found, and where to look."""
    certain = (How.NAME, How.PATH, How.GIVEN)
    inferred = sum(n for how, n in result.counts.by_evidence.items() if how not in certain)
    may_hide = may_hide_pairs(result)
    if inferred:
        noun = "ids" if are_ids(result) else "names"
        told = f"{count(inferred, 'item')} matched under different {noun}"
        told += ", and more may" * may_hide
    elif may_hide:
        told = "Some unshared items may only be named differently"
    else:
        return []
    calls = ["result.matches()"] * bool(inferred) + ["result.suggestions()"] * may_hide
    where = Either(", ".join(calls), Option("matches", "pairs.xlsx"))
    return [say(f"{told}: ", where).spoken(voice)]
