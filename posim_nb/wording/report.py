"""The long forms of a comparison: the report, with every note, and the methods of a paper."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from posim_nb.findings.branches import largest
from posim_nb.findings.facts import Facts
from posim_nb.findings.top import touches
from posim_nb.findings.trees.leaf_facts import ByLeaves
from posim_nb.measures.rank_agreement import PERSISTENCE
from posim_nb.messages import Either, Option, count, say
from posim_nb.messages.phrases import inert
from posim_nb.version import __version__
from posim_nb.wording import clade_summary, events
from posim_nb.wording.blocks import Block, Bullets, Heading, Hints, Paragraph, Scores, Warnings
from posim_nb.wording.kinds import changes_title, headings
from posim_nb.wording.notes import are_ids, pairing_line
from posim_nb.wording.scores import score, scores
from posim_nb.wording.sources import left_out, read_as
from posim_nb.wording.summary import Summary, shown_top
from posim_nb.wording.top import top_lines

_ALL_LISTED = 200  # entries; of more, the report has a choice that still fits a pull request
_BRANCHES, _OF_AN_EVENT, _OF_A_KIND = 20, 5, 10
CITATION = (
    "G. Tibély, P. Pollner and G. Palla, Partial order similarity based on mutual information, "
    "2016, arXiv:1601.05922"
)
_FATES = {
    "common": "were left out",
    "union": "were taken as unrelated to all items of the side that lacks them",
    "bottom": "were placed at the bottom of the side that lacks them",
}


def long_form(result: Facts, summary: Summary, after_scores: Sequence[Block] = ()) -> list[Block]:
    """Return the blocks of the report."""
    shown = {score.key for score in summary.scores}
    others = [score for score in scores(result, every=True) if score.key not in shown]
    if isinstance(result, ByLeaves):
        total = sum(result.counts.kinds.values())
        others, changes = [], clade_summary.report(result) if total else []
    else:
        total = len(result.changes.rows) * (len(result.changes.entries) > _ALL_LISTED)
        changes = list(_changes(result))
    if total:  # not all of them are listed
        where = Either("result.changes()", Option("changes", "changes.xlsx"))
        changes.append(Hints([say(f"All {count(total, 'change')}: ", where).spoken(summary.voice)]))
    notes = [*filter(None, [summary.coverage, summary.pairing]), *summary.notes]
    return [
        summary.verdict,
        summary.sides,
        Scores([*summary.scores, *others]),
        *after_scores,
        Warnings(summary.warnings),
        Paragraph.of(top_lines(result, shown_top(result))),
        *([Heading(changes_title(result)), *changes] if changes else []),
        Heading("Notes"),
        Bullets("", notes),
        Hints([*_files(result), f"Compared with posim_nb {__version__}."]),
    ]


def _changes(result: Facts) -> Iterator[Block]:
    """Yield the report's lists of changes: by branch, and then the rest by kind."""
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


def _files(result: Facts) -> list[str]:
    sides = result.pair.source_a.details, result.pair.source_b.details
    named = zip(sides, result.pair.names, strict=True)
    told = (f"{x.file or name} has the SHA-256 {x.sha256}." for x, name in named if x.sha256)
    return list(dict.fromkeys(told))


def methods(result: Facts, summary: Summary) -> str:
    """Return what was read, how it was paired, the scores, the version and the citation."""
    shown = {x.key: x.text for x in summary.scores}
    parts = [
        f"We compared {_side(result, 0)} with {_side(result, 1)}, using posim_nb {__version__}.",
        _pairs(result),
        f"On {count(result.n, 'item')}, the adjusted mutual information (AMI) of the two orders "
        f"was {shown['ami']} and the normalised mutual information (NMI) {shown['nmi']} "
        f"({CITATION}).",
    ]
    if "tau" in shown:
        parts.append(
            f"Kendall's tau-b was {shown['tau']}, and the rank-biased overlap of the whole lists "
            f"(p = {PERSISTENCE}) was {shown['rbo']}."
        )
    if result.opposed:
        signed = score("signed_nmi", result.signed_nmi).text
        parts.append(f"The orders are opposed, which AMI does not show: signed NMI was {signed}.")
    return inert(" ".join(parts))


def _side(result: Facts, side: int) -> str:
    order = result.changes.sides[side].source
    details = order.details
    chosen = [f"sheet {details.options['sheet']}"] if "sheet" in details.options else []
    chosen += [_filter(*pair) for pair in (details.options.get("where") or {}).items()]
    how = ", with ".join(filter(None, [read_as(order), left_out(result, side)]))
    facts = [", ".join(filter(None, [details.file, *chosen])), f"read as {how}"]
    size = count(result.counts.sizes[side], "item")
    return f"{result.pair.names[side]} ({'; '.join(filter(None, [*facts, size]))})"


def _filter(column: object, value: object) -> str:
    if isinstance(value, dict) and "not" in value:
        return f"rows where {column} is not {value['not']}"
    return f"rows where {column} is {value}"


def _pairs(result: Facts) -> str:
    counts, (a, b) = result.counts, result.pair.names
    evidence = pairing_line(counts.by_evidence, by_id=are_ids(result)).removeprefix("Paired ")
    told = f"Of their items, we paired {evidence}."
    if not any(counts.alone):
        return told
    return (
        f"{told} The items that only one side has ({counts.alone[0]:,} in {a} and "
        f"{counts.alone[1]:,} in {b}) {_FATES[result.pair.policy]}."
    )
