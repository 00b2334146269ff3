"""The summary for `print` and for a terminal."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable

from posim_nb.findings.scored import Scored
from posim_nb.messages import PYTHON, Voice
from posim_nb.wording.names import inert
from posim_nb.wording.summary import Summary

_GLUE = "\xa0"  # holds a score to its name while a line is wrapped


def as_text(
    result: Scored,
    voice: Voice = PYTHON,
    *,
    width: int | None = None,
    more_scores: Iterable[str] = (),
    top: int | None = None,
) -> str:
    """`more_scores` are texts such as "EMI 0.412 ± 0.001". No line is wrapped without `width`."""
    summary = Summary.of(result, voice, top)

    def line(text: str, lead: str = "") -> str:
        return fitted(text, width, lead)

    scores = [*(f"{score.label} {score.text}" for score in summary.scores), *more_scores]
    glued = "   ".join(score.replace(" ", _GLUE) for score in scores)
    opening = [line(summary.sentence), line(glued).replace(_GLUE, " "), line(summary.coverage)]
    blocks = [opening + [line(summary.pairing)] * bool(summary.pairing)]
    if summary.top:
        blocks.append([line(summary.top[0]), *(line(own, "  ") for own in summary.top[1:])])
    if changes := summary.biggest.lines:
        digits = len(str(len(changes)))
        numbered = (line(": ".join(c), f"  {k:{digits}}. ") for k, c in enumerate(changes, 1))
        blocks.append([summary.biggest.title, *numbered])
    elif top is not None:
        blocks.append([f"No {summary.biggest.title.lower()}"])
    if others := summary.others.lines:
        blocks.append([summary.others.title, *(line(": ".join(c), "  - ") for c in others)])
    if notes := summary.warnings + summary.notes:
        blocks.append(["Notes", *(line(note, "  - ") for note in notes)])
    return "\n\n".join("\n".join(block) for block in blocks)


def fitted(text: str, width: int | None, lead: str = "") -> str:
    """One paragraph, hanging under its lead. A flag or a path is never cut.

    >>> print(fitted("Pass --a-rank Rank to pick it.", 20, "  - "))
      - Pass --a-rank
        Rank to pick it.
    """
    text = inert(text)
    if width is None:
        return lead + text
    return textwrap.fill(
        text,
        width,
        initial_indent=lead,
        subsequent_indent=" " * len(lead) if lead.strip() else lead + "  " * bool(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )
