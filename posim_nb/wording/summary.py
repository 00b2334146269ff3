"""A comparison in words, as plain strings that any view lays out in its own way."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from posim_nb.findings.rows import MOVES, Kind, Rows
from posim_nb.findings.scored import Scored
from posim_nb.findings.top import Top, among_first
from posim_nb.matching.kinds import How
from posim_nb.messages import PYTHON, Voice, count
from posim_nb.wording import changes
from posim_nb.wording.headline import sentence
from posim_nb.wording.kinds import naming
from posim_nb.wording.names import brief, cut
from posim_nb.wording.notes import sorted_notes
from posim_nb.wording.pairing import pairing_line
from posim_nb.wording.prose import percent
from posim_nb.wording.scores import LABELS, Score, scores
from posim_nb.wording.top import top_lines

__all__ = ["LABELS", "Summary"]

_BIGGEST = 5


class Listing(NamedTuple):
    title: str
    lines: list[tuple[str, str]]
    """Each an item's label, and what changed."""


@dataclass(frozen=True)
class Summary:
    sentence: str
    scores: list[Score]
    coverage: str
    pairing: str
    """How the pairs were made, or nothing if all have the same name."""
    top: list[str]
    biggest: Listing
    others: Listing
    """For a hierarchy, the biggest change of each kind that is not among `biggest`."""
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    @staticmethod
    def of(result: Scored, voice: Voice = PYTHON, top: int | None = None) -> Summary:
        """With `top`, it lists every change among either side's first so many."""
        if top is None:
            title, rows, lead = "Biggest changes", result.changes.entries[:_BIGGEST], result.top
            if result.flat and result.changes.ranked and result.changes.scale is None:
                # Where a side ties everything, it has no top, and nothing can be said to move.
                rows, lead = Rows.none(), None
        else:
            title, rows = f"Changes among the first {top:,}", among_first(result.changes, top)
            lead = Top.of(result.changes, top)
        others = _first_of_other_kinds(result, rows) if result.changes.linked else Rows.none()
        return Summary(
            sentence(result),
            scores(result),
            coverage(result),
            pairing(result),
            top_lines(result, lead),
            Listing(title, _lines(result, rows)),
            Listing("Biggest of each other kind", _lines(result, others)),
            *sorted_notes(result, voice),
        )


def coverage(result: Scored) -> str:
    """How much of each side was compared."""
    counts, names = result.counts, brief(result.pair.names)
    if not any(counts.alone):
        return f"All {count(counts.compared, 'item')} compared"
    sides = zip(names, counts.sizes, strict=True)
    shares = ", ".join(f"{percent(counts.shared, size)} of {name}" for name, size in sides)
    shared = "" if result.pair.policy == "common" else f", {counts.shared:,} of them shared"
    parts = [f"{count(counts.compared, 'item')} compared{shared} ({shares})"]
    for side, alone in enumerate(counts.alone):
        if alone:
            listed = counts.unranked_opposite[side]
            apart = f" ({listed:,} of them unranked in {names[1 - side]})" if listed else ""
            parts.append(f"{alone:,} only in {names[side]}{apart}")
    return " · ".join(parts)


def pairing(result: Scored) -> str:
    made, changes = result.counts.paired, result.changes
    named = [] if changes.linked else naming(result)
    if made.keys() <= {How.NAME} and not named:
        return ""
    by_id = all(side.source.details.labels is not None for side in changes.sides)
    return " · ".join([pairing_line(made, by_id=by_id), *named])


def _first_of_other_kinds(result: Scored, shown: Rows) -> Rows:
    entries = result.changes.entries
    kind = np.where(entries.among(*MOVES), Kind.MOVED, entries.kind)
    _, first = np.unique(kind, return_index=True)
    return entries[np.sort(first[first >= len(shown)])]


def _lines(result: Scored, rows: Rows) -> list[tuple[str, str]]:
    texts = changes.told(result.changes, rows)["text"]
    return list(zip(map(cut, changes.labels(result.changes, rows)), texts, strict=True))
