"""A comparison's notes, by what it could cost to overlook them, and how its items were paired."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from operator import gt

from posim_nb.findings.facts import Facts
from posim_nb.findings.sides import labels_of
from posim_nb.matching.kinds import How
from posim_nb.messages import (
    Cost,
    Either,
    Note,
    Option,
    Voice,
    count,
    joined,
    loss,
    quote,
    routine,
    say,
)
from posim_nb.orders.arrays import sorted_by
from posim_nb.wording.cautions import cautions
from posim_nb.wording.kinds import naming
from posim_nb.wording.prose import listed

_NAMED = 3
_MATCHES = Option("matches", "pairs.xlsx")
_TO_REVIEW = routine(
    "Some unshared items may be one item under two names. ",
    Either(
        "suggestions() lists the likely pairs.",
        say(_MATCHES, " saves the likely pairs for review."),
        "The button beside the scores lists the likely pairs.",
    ),
)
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


def notes(result: Facts) -> tuple[Note, ...]:
    """Return every note of a comparison once, the costliest to overlook first."""
    found = [*cautions(result), *_of_reading(result), *result.pair.matching.notes]
    if len(result.pair.alone_a) + len(result.pair.alone_b):
        found += [*_of_unshared(result), *[_TO_REVIEW] * _may_hide_pairs(result)]
    once = {str(note): note for note in found}
    return tuple(sorted(once.values(), key=lambda note: note.cost))


def _of_reading(result: Facts) -> Iterator[Note]:
    """Yield the sides' notes. One that both have comes once, and routine ones make one line."""
    pair = result.pair
    own = folded(pair.source_a.details.notes), folded(pair.source_b.details.notes)
    common = [note for note in own[0] if note in own[1]]
    yield from (note.about(" and ".join(pair.names)) for note in common)
    for k, found in enumerate(own):
        yield from (x.on_side("ab"[k]).about(pair.names[k]) for x in found if x not in common)


def folded(found: tuple[Note, ...]) -> list[Note]:
    """Return the notes with the routine ones joined into one."""
    plain = [note for note in found if note.cost is Cost.ROUTINE]
    weighty = [note for note in found if note.cost is not Cost.ROUTINE]
    return [*weighty, routine(joined(" ", plain))] if plain else weighty


def _of_unshared(result: Facts) -> Iterator[Note]:
    """Yield a note on each side's unshared items, which names the highest or the largest."""
    pair, counts = result.pair, result.counts
    for k, source, alone in ((0, pair.source_a, pair.alone_a), (1, pair.source_b, pair.alone_b)):
        if not len(alone):
            continue
        name, other = pair.names[k], pair.names[1 - k]
        fate = {
            "common": "left out of the scores",
            "union": f"taken as unrelated to all in {other}",
            "bottom": f"placed at the bottom of {other}",
        }[pair.policy]
        first = alone[sorted_by(len(source) - source.structure.below[alone])[:_NAMED]]
        named = ", ".join(map(quote, labels_of(source, first)))
        more = f" and {len(alone) - _NAMED:,} more" if len(alone) > _NAMED else ""
        text = f"{count(counts.alone[k], 'item')} only in {name}, {fate}: {named}{more}."
        if listed := counts.unranked_opposite[k]:
            text += f" {other} lists {listed:,} of them without a rank."
        yield loss(text)


def _may_hide_pairs(result: Facts) -> bool:
    """Return whether some unshared items could be one. Searching for them takes time."""
    pair, counts = result.pair, result.counts
    if any(x.text is None or x.details.permanent_ids for x in (pair.source_a, pair.source_b)):
        return False
    return all(map(gt, counts.alone, counts.unranked_opposite))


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
    may_hide = _may_hide_pairs(result)
    if inferred:
        noun = "ids" if are_ids(result) else "names"
        told = f"{count(inferred, 'item')} matched under different {noun}"
        told += ", and more may" * may_hide
    elif may_hide:
        told = "Some unshared items may only be named differently"
    else:
        return []
    calls = ["result.matches()"] * bool(inferred) + ["result.suggestions()"] * may_hide
    return [say(f"{told}: ", Either(", ".join(calls), _MATCHES)).spoken(voice)]
