"""The short form of a comparison: how alike, what was read, what changed, what could mislead.

To stay within 200 words, the table of changes gives up examples and then rows, down to three.
After that the top gives up its names. Warnings are never cut.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from posim_nb.findings.facts import Facts
from posim_nb.findings.top import Top, among_first
from posim_nb.findings.trees.leaf_facts import ByLeaves
from posim_nb.messages import PYTHON, Either, Option, Voice, count, say
from posim_nb.wording import blocks as b
from posim_nb.wording import clade_summary, events, headline
from posim_nb.wording.biggest import biggest
from posim_nb.wording.cautions import each_once
from posim_nb.wording.notes import notes, pairing, review_hint
from posim_nb.wording.scores import scores
from posim_nb.wording.sources import coverage, sides_table
from posim_nb.wording.text import word_count
from posim_nb.wording.top import top_lines

MOST_WORDS = 200
_TO_EVALUATE = say(
    "To score a hierarchy against a reference, with what it leaves out counted, use ",
    Either("ps.evaluate.", "posim-nb evaluate."),
)


class Summary(NamedTuple):
    """The short form as plain strings, which `blocks` and the widgets each lay out."""

    verdict: b.Verdict
    sides: b.Table
    scores: Sequence[b.Score]
    top: Sequence[str]
    """A count, and then who entered and who left."""
    biggest: b.Block
    warnings: Sequence[str]
    hints: Sequence[str]
    coverage: str
    pairing: str
    """How the pairs were made, or nothing if all have the same name."""
    notes: Sequence[str]
    voice: Voice = PYTHON

    @staticmethod
    def of(
        result: Facts, voice: Voice = PYTHON, top: int | None = None, *, unfolds: bool = False
    ) -> Summary:
        """Return the summary. With `top`, it lists every change among either side's first so many.

        If it `unfolds`, as in a notebook, its events hold their first items.
        """
        found = notes(result)
        warnings = each_once([note.spoken(voice) for note in found if note.warns])
        rest = tuple(note.spoken(voice) for note in found if not note.warns)
        hints, paired = review_hint(result, voice), pairing(result)
        if isinstance(result, ByLeaves):
            clade_summary.refuse_top(top)
            opening, covered = clade_summary.opening(result), clade_summary.coverage(result)
            return Summary(*opening, warnings, hints, covered, paired, rest, voice)
        # The scores forgive what a far smaller hierarchy leaves out.
        if result.changes.linked and 2 * min(result.counts.sizes) <= max(result.counts.sizes):
            hints.append(_TO_EVALUATE.spoken(voice))
        verdict = b.Verdict(headline.sentence(result), headline.besides(result))
        lines = top_lines(result, shown_top(result), short=True)
        short = verdict, sides_table(result), scores(result), lines, b.Paragraph("")
        summary = Summary(*short, warnings, hints, coverage(result), paired, rest, voice)
        if top is None:
            return _filled(result, summary, unfolds)
        told = [": ".join(x) for x in events.lines(result, among_first(result.changes, top))]
        title = f"{'Changes' if told else 'No changes'} among the first {top:,}"
        changes = b.Bullets(title, told) if told else b.Paragraph(title)
        return summary._replace(top=top_lines(result, Top.of(result.changes, top)), biggest=changes)

    def blocks(self, after_scores: Sequence[b.Block] = ()) -> list[b.Block]:
        title = count(len(self.notes), "note")
        where = Either("result.notes, result.report()", Option("verbose"))
        return [
            self.verdict,
            self.sides,
            b.Scores(self.scores),
            *after_scores,
            b.Paragraph.of(self.top),
            self.biggest,
            b.Warnings(self.warnings),
            b.Hints(self.hints),
            b.Fold(
                title if self.notes else "How the items were paired",
                [b.Paragraph(self.pairing), b.Bullets("", self.notes)],
                say(f"{title}: ", where).spoken(self.voice) if self.notes else "",
            ),
        ]


def _filled(result: Facts, summary: Summary, unfolds: bool) -> Summary:
    """Return the summary with the fullest table that fits, dropping the top's names if need be."""
    for top in (summary.top, summary.top[:1]):
        room = MOST_WORDS - word_count(summary._replace(top=top).blocks())
        if word_count([table := biggest(result, room, unfolds=unfolds)]) <= room:
            break
    return summary._replace(top=top, biggest=table)


def shown_top(result: Facts) -> Top | None:
    """Return the top of two rankings. A side that ties everything has none."""
    return None if result.flat and result.changes.scale is None else result.top
