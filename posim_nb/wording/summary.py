"""The short form of a comparison: how alike, what was read, what changed, what could mislead.

To stay within 200 words, the table of changes gives up examples and then rows, down to three.
After that the top gives up its names. Warnings are never cut.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from posim_nb.findings.facts import Facts
from posim_nb.findings.top import Top, among_first
from posim_nb.findings.trees.scored import ByLeaves
from posim_nb.messages import PYTHON, Either, Option, Voice, count, say
from posim_nb.wording import events, headline
from posim_nb.wording.biggest import biggest
from posim_nb.wording.blocks import (
    Block,
    Bullets,
    Fold,
    Hints,
    Paragraph,
    Score,
    Scores,
    Table,
    Verdict,
    Warnings,
)
from posim_nb.wording.cautions import each_once
from posim_nb.wording.links import pointer_to_evaluate
from posim_nb.wording.notes import sorted_notes
from posim_nb.wording.pairing import pairing, review_hint
from posim_nb.wording.scores import scores
from posim_nb.wording.sources import coverage, sides_table
from posim_nb.wording.text import word_count
from posim_nb.wording.top import top_lines
from posim_nb.wording.trees import summary as trees

MOST_WORDS = 200


@dataclass(frozen=True)
class Summary:
    """The short form as plain strings, which `blocks` and the widgets each lay out."""

    verdict: Verdict
    sides: Table
    scores: Sequence[Score]
    top: Sequence[str]
    """A count, and then who entered and who left."""
    biggest: Block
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
        warnings, notes = sorted_notes(result, voice)
        if isinstance(result, ByLeaves):
            cautious = each_once(warnings), review_hint(result, voice), trees.coverage(result)
            return Summary(*trees.opening(result, top), *cautious, pairing(result), notes, voice)
        pointer = pointer_to_evaluate(result)
        summary = Summary(
            verdict=Verdict(headline.sentence(result), headline.besides(result)),
            sides=sides_table(result),
            scores=scores(result),
            top=top_lines(result, shown_top(result), short=True),
            biggest=Paragraph(""),
            warnings=each_once(warnings),
            hints=[*review_hint(result, voice), *([pointer.spoken(voice)] if pointer else [])],
            coverage=coverage(result),
            pairing=pairing(result),
            notes=notes,
            voice=voice,
        )
        if top is None:
            return _filled(result, summary, unfolds)
        told = [": ".join(x) for x in events.lines(result, among_first(result.changes, top))]
        title = f"{'Changes' if told else 'No changes'} among the first {top:,}"
        return replace(
            summary,
            top=top_lines(result, Top.of(result.changes, top)),
            biggest=Bullets(title, told) if told else Paragraph(title),
        )

    def blocks(self, after_scores: Sequence[Block] = ()) -> list[Block]:
        title = count(len(self.notes), "note")
        where = Either("result.notes, result.report()", Option("verbose"))
        return [
            self.verdict,
            self.sides,
            Scores(self.scores),
            *after_scores,
            *(Paragraph(line, self.top[1:]) for line in self.top[:1]),
            self.biggest,
            Warnings(self.warnings),
            Hints(self.hints),
            Fold(
                title if self.notes else "How the items were paired",
                [Paragraph(self.pairing), Bullets("", self.notes)],
                say(f"{title}: ", where).spoken(self.voice) if self.notes else "",
            ),
        ]


def _filled(result: Facts, summary: Summary, unfolds: bool) -> Summary:
    """Return the summary with the fullest table that fits, dropping the top's names if need be."""
    for top in (summary.top, summary.top[:1]):
        room = MOST_WORDS - word_count(replace(summary, top=top).blocks())
        if word_count([table := biggest(result, room, unfolds=unfolds)]) <= room:
            break
    return replace(summary, top=top, biggest=table)


def shown_top(result: Facts) -> Top | None:
    """Return the top of two rankings. A side that ties everything has none."""
    return None if result.flat and result.changes.scale is None else result.top
