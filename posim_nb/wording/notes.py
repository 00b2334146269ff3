"""A comparison's notes: each once, in order of what it could cost to overlook it."""

from __future__ import annotations

from collections.abc import Iterator
from operator import gt

from posim_nb.findings.facts import Facts
from posim_nb.findings.sides import labels_of
from posim_nb.messages import (
    PYTHON,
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

_NAMED = 3


def notes(result: Facts) -> tuple[Note, ...]:
    """Return every note of a comparison once, the costliest to overlook first."""
    found = [
        *cautions(result),
        *_of_reading(result),
        *result.pair.matching.notes,
    ]
    if len(result.pair.alone_a) + len(result.pair.alone_b):
        found += [*_of_unshared(result), *_of_review(result)]
    once = {str(note): note for note in found}
    return tuple(sorted(once.values(), key=lambda note: note.cost))


def sorted_notes(result: Facts, voice: Voice = PYTHON) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The notes that were warnings too, in reading or in comparing, and the rest."""
    found = notes(result)
    warned = tuple(note.spoken(voice) for note in found if note.warns)
    return warned, tuple(note.spoken(voice) for note in found if not note.warns)


def _of_reading(result: Facts) -> Iterator[Note]:
    """Yield the sides' notes. One that both have comes once, and routine ones make one line."""
    pair = result.pair
    own = folded(pair.source_a.details.notes), folded(pair.source_b.details.notes)
    common = [note for note in own[0] if note in own[1]]
    yield from (note.about(" and ".join(pair.names)) for note in common)
    for side, name, found in zip("ab", pair.names, own, strict=True):
        yield from (note.on_side(side).about(name) for note in found if note not in common)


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


def may_hide_pairs(result: Facts) -> bool:
    """Return whether some unshared items could be one. Searching for them takes time."""
    pair, counts = result.pair, result.counts
    if any(x.text is None or x.details.permanent_ids for x in (pair.source_a, pair.source_b)):
        return False
    return all(map(gt, counts.alone, counts.unranked_opposite))


def _of_review(result: Facts) -> Iterator[Note]:
    if may_hide_pairs(result):
        yield routine(
            "Some unshared items may be one item under two names. ",
            Either(
                "suggestions() lists the likely pairs.",
                say(Option("matches", "pairs.xlsx"), " saves the likely pairs for review."),
                "The button beside the scores lists the likely pairs.",
            ),
        )
