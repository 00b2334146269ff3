"""The list of changes on the view's numbering, in the words and counts of the summary."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from posim_nb.findings.facts import Facts
from posim_nb.findings.rows import SHIFTS, Rows
from posim_nb.findings.top import touches
from posim_nb.messages import Either, Voice, count, say
from posim_nb.orders.arrays import Ints
from posim_nb.widgets.side_by_side.drawn_orders import Sides
from posim_nb.wording import events
from posim_nb.wording.changes import told
from posim_nb.wording.kinds import Heading, headings


@dataclass(frozen=True)
class Changes:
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
    def of(scored: Facts, rows: Rows, item: Ints, voice: Voice, *, is_cut: bool) -> Changes:
        """List the changes in `rows`: those of `all_rows`, or of `first_rows` if `is_cut`."""
        sequence, event = _listing(scored)
        if is_cut:
            sequence, event = np.arange(len(rows)), event[sequence[: len(rows)]]
        which, event = np.unique(np.append(-1, event), return_inverse=True)
        which = which[1:]
        words = [f(scored, which) for f in (events.labels, events.texts) if len(which)]
        omitted = say(
            f"Only the {len(sequence):,} biggest changes are here. ",
            Either("result.changes() has them all.", "--changes FILE saves them all."),
        ).spoken(voice) * (len(sequence) < len(scored.changes.entries))
        return Changes(
            item=item,
            text=told(scored.changes, rows)["text"].to_list(),
            kind=rows.kind,
            entries=len(sequence),
            sequence=sequence,
            event=event[1:] - 1,
            events=[{"label": label, "text": text} for label, text in zip(*words, strict=True)],
            kinds=[
                {"kind": int(it.kind), "name": it.title, "sign": it.sign, "tally": _tally(it)}
                for it in headings(scored)
            ],
            omitted=omitted,
        )

    @property
    def listed(self) -> Ints:
        return self.item[self.sequence]

    def sign(self, row: int) -> str:
        return next(str(it["sign"]) for it in self.kinds if it["kind"] == self.kind[row])


def _listing(scored: Facts) -> tuple[Ints, Ints]:
    """Return the entries in the list's sequence, and the event that each is folded under, or −1.

    One entry stands for each event, so that the picture opens on several. The rest follow.
    """
    entries = scored.changes.entries
    if not scored.changes.linked:
        at_top = touches(scored.top, entries) & entries.among(*SHIFTS)
        return np.argsort(~at_top, kind="stable"), np.full(len(entries), -1)
    event = scored.events.of_entry
    is_folded = np.bincount(event)[event] > events.TOLD_SINGLY
    reach = np.where(is_folded, 0, entries.items)
    _, first = np.unique(event, return_index=True)
    first = first[is_folded[first]]
    reach[first] = scored.events.reach[event[first]]
    return np.argsort(-reach, kind="stable"), np.where(is_folded, event, -1)


def first_rows(scored: Facts, most: int) -> Rows:
    return scored.changes.entries[_listing(scored)[0][:most]]


def all_rows(scored: Facts) -> Rows:
    changes = scored.changes
    if len(changes.entries) == len(changes.rows):
        return changes.entries
    inner = (side.rows[side.head != np.arange(len(side.head))] for side in changes.unshared)
    return Rows.joined(changes.entries, *inner)


def items_of(rows: Rows, sides: Sides) -> Ints:
    return np.where(rows.a >= 0, sides[0].item[rows.a], sides[1].item[rows.b])


def _tally(heading: Heading) -> str:
    if heading.entries == heading.items:
        return f"{heading.items:,}"
    branches = "1 branch" if heading.entries == 1 else f"{heading.entries:,} branches"
    return f"{count(heading.items, 'item')} in {branches}"
