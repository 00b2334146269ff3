"""What the view says: the lines above its picture, and the list of changes beside it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from posim_nb.findings.facts import Facts
from posim_nb.findings.rows import SHIFTS, Rows
from posim_nb.findings.top import touches
from posim_nb.matching.alignment import side_names
from posim_nb.matching.result import Matching
from posim_nb.messages import Either, Voice, count, say
from posim_nb.orders.arrays import Ints
from posim_nb.wording import events
from posim_nb.wording.changes import told
from posim_nb.wording.kinds import KindHeading, headings
from posim_nb.wording.scores import score
from posim_nb.wording.summary import Summary


@dataclass(frozen=True)
class Words:
    """The lines above the picture."""

    sentence: str
    besides: str
    """The counts of the changes, or what else the files differ in."""
    scores: list[dict[str, str]]
    readings: str
    coverage: str
    remarks: str
    """How much of the top is the same."""
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    @staticmethod
    def of(facts: Facts, voice: Voice) -> Words:
        summary = Summary.of(facts, voice)
        shown = {x.key: x for x in summary.scores}
        if facts.inversions:  # the lines that cross in the picture
            shown["inversions"] = score("inversions", facts.inversions)
        scores = [
            {"key": x.key, "name": x.label, "text": x.text, "meaning": x.meaning}
            for x in shown.values()
        ]
        read_a, read_b = (row[1] for row in summary.sides.rows)
        readings = f"Read as “{read_a}” and “{read_b}”"
        if read_a == read_b:
            was_read = any(side.source.details.read_as for side in facts.changes.sides)
            readings = f"Both read as “{read_a}”" * (was_read or any(facts.counts.set_aside))
        return Words(
            sentence=summary.verdict.sentence,
            besides=" ".join(summary.verdict.besides),
            scores=scores,
            readings=readings,
            coverage=summary.coverage,
            remarks="".join(summary.top[:1]),
            warnings=tuple(summary.warnings),
            notes=(*filter(None, [summary.pairing]), *summary.notes),
        )

    @staticmethod
    def unscored(matching: Matching, voice: Voice) -> Words:
        """Return the words for two orders with too few pairs to compare."""
        names = side_names(matching.a, matching.b)
        sentence = (
            f"{' and '.join(names)} share {count(len(matching.pairs.i), 'item')}, and a comparison "
            "needs two."
        )
        sizes = (count(len(order), "item") for order in (matching.a, matching.b))
        coverage = " · ".join(f"{size} in {name}" for size, name in zip(sizes, names, strict=True))
        warned, rest = (
            tuple(note.spoken(voice) for note in matching.notes if note.warns is warns)
            for warns in (True, False)
        )
        return Words(sentence, "", [], "", coverage, "", warned, rest)

    @property
    def score_line(self) -> str:
        return " · ".join(f"{score['name']} {score['text']}" for score in self.scores)


@dataclass(frozen=True)
class ChangeList:
    """The entries of the list, biggest first, and then the items inside their branches.

    An item can come twice: one that moved may have been renamed as well.
    """

    item: Ints
    text: list[str]
    kind: Ints
    entries: int
    sequence: Ints
    """The entries as they are listed: the largest events first, or the moves at the top."""
    event: Ints
    """For each entry, the one of `events` under which it is folded, or −1."""
    events: list[dict[str, str]]
    kinds: list[dict[str, str | int]]
    omitted: str
    """What to say if the list is cut short."""

    @staticmethod
    def of(facts: Facts, rows: Rows, item: Ints, voice: Voice, *, is_cut: bool) -> ChangeList:
        """List the changes in `rows`: those of `all_rows`, or of `first_rows` if `is_cut`."""
        sequence, event = _listing(facts)
        if is_cut:
            sequence, event = np.arange(len(rows)), event[sequence[: len(rows)]]
        which, event = np.unique(np.append(-1, event), return_inverse=True)
        which = which[1:]
        words = [f(facts, which) for f in (events.labels, events.texts) if len(which)]
        omitted = say(
            f"Only the {len(sequence):,} biggest changes are here. ",
            Either("result.changes() has them all.", "--changes FILE saves them all."),
        ).spoken(voice) * (len(sequence) < len(facts.changes.entries))
        return ChangeList(
            item=item,
            text=told(facts.changes, rows)["text"].to_list(),
            kind=rows.kind,
            entries=len(sequence),
            sequence=sequence,
            event=event[1:] - 1,
            events=[{"label": label, "text": text} for label, text in zip(*words, strict=True)],
            kinds=[
                {"kind": int(it.kind), "name": it.title, "sign": it.sign, "tally": _tally(it)}
                for it in headings(facts)
            ],
            omitted=omitted,
        )

    @property
    def listed(self) -> Ints:
        return self.item[self.sequence]

    def sign(self, row: int) -> str:
        return next(str(it["sign"]) for it in self.kinds if it["kind"] == self.kind[row])


def _listing(facts: Facts) -> tuple[Ints, Ints]:
    """Return the entries in the list's sequence, and the event that each is folded under, or −1.

    One entry stands for each event, so that the picture opens on several. The rest follow.
    """
    entries = facts.changes.entries
    if not facts.changes.linked:
        at_top = touches(facts.top, entries) & entries.among(*SHIFTS)
        return np.argsort(~at_top, kind="stable"), np.full(len(entries), -1)
    event = facts.events.of_entry
    is_folded = np.bincount(event)[event] > events.TOLD_SINGLY
    reach = np.where(is_folded, 0, entries.items)
    _, first = np.unique(event, return_index=True)
    first = first[is_folded[first]]
    reach[first] = facts.events.reach[event[first]]
    return np.argsort(-reach, kind="stable"), np.where(is_folded, event, -1)


def first_rows(facts: Facts, most: int) -> Rows:
    """Return the first entries of the list."""
    return facts.changes.entries[_listing(facts)[0][:most]]


def all_rows(facts: Facts) -> Rows:
    """Return the entries of the list, and then the items inside their branches."""
    changes = facts.changes
    if len(changes.entries) == len(changes.rows):
        return changes.entries
    inner = (side.rows[side.head != np.arange(len(side.head))] for side in changes.unshared)
    return Rows.joined(changes.entries, *inner)


def _tally(heading: KindHeading) -> str:
    if heading.entries == heading.items:
        return f"{heading.items:,}"
    branches = "1 branch" if heading.entries == 1 else f"{heading.entries:,} branches"
    return f"{count(heading.items, 'item')} in {branches}"
