"""The list of changes on the view's numbering, in the words and counts of the summary."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from posim_nb.findings.rows import Rows
from posim_nb.findings.scored import Scored
from posim_nb.messages import Either, Voice, count, say
from posim_nb.orders.arrays import Ints
from posim_nb.widgets.side_by_side.sides import Sides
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
    kinds: list[dict[str, str | int]]
    omitted: str
    """What to say if the list is cut short."""

    @staticmethod
    def of(scored: Scored, rows: Rows, item: Ints, voice: Voice) -> Changes:
        entries = min(len(rows), len(scored.changes.entries))
        kinds: list[dict[str, str | int]] = [
            {"kind": int(it.kind), "name": it.title, "sign": it.sign, "tally": _tally(it)}
            for it in headings(scored)
        ]
        omitted = say(
            f"Only the {entries:,} biggest changes are here. ",
            Either("result.changes() has them all.", "--changes FILE saves them all."),
        ).spoken(voice) * (entries < len(scored.changes.entries))
        text = told(scored.changes, rows)["text"].to_list()
        return Changes(item, text, rows.kind, entries, kinds, omitted)

    @property
    def listed(self) -> Ints:
        return self.item[: self.entries]

    def sign(self, row: int) -> str:
        return next(str(it["sign"]) for it in self.kinds if it["kind"] == self.kind[row])


def all_rows(scored: Scored) -> Rows:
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
