"""The long form of a comparison, with every note: for release notes, or to check a result."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from posim_nb.findings.branches import largest
from posim_nb.findings.facts import Facts
from posim_nb.findings.top import touches
from posim_nb.findings.trees.scored import ByLeaves
from posim_nb.messages import Voice
from posim_nb.version import __version__
from posim_nb.wording import events
from posim_nb.wording.biggest import all_changes, title
from posim_nb.wording.blocks import Block, Bullets, Heading, Hints, Paragraph, Scores, Warnings
from posim_nb.wording.kinds import headings
from posim_nb.wording.scores import scores
from posim_nb.wording.summary import Summary, shown_top
from posim_nb.wording.top import top_lines
from posim_nb.wording.trees import summary as trees

_ALL_LISTED = 200  # entries; of more, the report has a choice that still fits a pull request
_BRANCHES, _OF_AN_EVENT, _OF_A_KIND = 20, 5, 10


def long_form(result: Facts, summary: Summary, after_scores: Sequence[Block] = ()) -> list[Block]:
    """Return the blocks of the report."""
    shown = {score.key for score in summary.scores}
    others = [score for score in scores(result, every=True) if score.key not in shown]
    top = top_lines(result, shown_top(result))
    if isinstance(result, ByLeaves):
        others, changes = [], trees.report(result, summary.voice)
    else:
        changes = list(_changes(result, summary.voice))
    notes = [*filter(None, [summary.coverage, summary.pairing]), *summary.notes]
    return [
        summary.verdict,
        summary.sides,
        Scores([*summary.scores, *others]),
        *after_scores,
        Warnings(summary.warnings),
        *(Paragraph(line, top[1:]) for line in top[:1]),
        *([Heading(title(result)), *changes] if changes else []),
        Heading("Notes"),
        Bullets("", notes),
        Hints([*_files(result), f"Compared with posim_nb {__version__}."]),
    ]


def _changes(result: Facts, voice: Voice) -> Iterator[Block]:
    entries = result.changes.entries
    every = len(entries) if len(entries) <= _ALL_LISTED else 0
    rest = np.ones(len(entries), dtype=bool)
    if result.changes.linked:
        for branch in largest(result.changes, result.events, every or _BRANCHES):
            if len(branch.entries) > 1:
                rest[branch.entries] = False
                told = ", ".join(events.texts(result, branch.events))
                lines = events.inside(result, branch, every or _OF_AN_EVENT)
                yield Bullets(f"{events.branch_label(result, branch)}: {told}", lines)
            elif entries.items[branch.entries[0]] > events.TOLD_SINGLY:
                rest[branch.entries] = False
                yield Paragraph(events.unfolded(result, branch.entries, 1)[0])
    elsewhere = "" if rest.all() else " elsewhere"
    at_top = touches(result.top, entries)
    for heading in headings(result):
        found = rest & (entries.kind == heading.kind)
        listed = np.append(np.flatnonzero(found & at_top), np.flatnonzero(found & ~at_top))
        is_gathered = heading.entries < heading.items
        n = entries.items[listed].sum() if is_gathered else len(listed)
        told = f"{heading.title}{elsewhere} ({n:,})"
        yield Bullets(told, events.unfolded(result, listed, every or _OF_A_KIND))
    if len(entries) and not every:
        yield all_changes(len(result.changes.rows), voice)


def _files(result: Facts) -> list[str]:
    sides = result.pair.source_a.details, result.pair.source_b.details
    named = zip(sides, result.pair.names, strict=True)
    told = (f"{x.file or name} has the SHA-256 {x.sha256}." for x, name in named if x.sha256)
    return list(dict.fromkeys(told))
