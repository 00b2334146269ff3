"""A comparison in words: plain strings for any view, and the notebook's and terminal's own."""

from __future__ import annotations

import math
from html import escape
from itertools import islice
from typing import NamedTuple

from posim_nb import palette
from posim_nb.findings.changes import Change, find_changes
from posim_nb.findings.scored import Scored
from posim_nb.messages import PYTHON, Note, Voice, count
from posim_nb.orders.rankings import Intervals, Ranking
from posim_nb.wording.cautions import cautions

LABELS = {
    "ami": "AMI",
    "nmi": "NMI",
    "emi": "EMI",
    "signed_nmi": "Signed NMI",
    "inversions": "Inversions",
}
MEANINGS = {
    "ami": "Shared information beyond chance: 1 for equal orders, about 0 for unrelated ones.",
    "nmi": "The share of their information that the orders have in common, chance included.",
    "emi": "Shared information beyond that of two random hierarchies with as many links.",
    "signed_nmi": "NMI that sees direction: negative where the orders run against each other.",
    "inversions": "Pairs of items that the two orders put in opposite ways.",
}
_SHOWN_CHANGES = 5


class Score(NamedTuple):
    key: str
    label: str
    text: str
    meaning: str


def score(key: str, value: float) -> Score:
    """One measure as it is shown. Only a score of 1 reads as 1.000."""
    if math.isnan(value):
        text = "undefined"
    elif key == "inversions":
        text = f"{value:,.0f}"
    else:
        text = f"{value if value > 1 - 1e-12 else min(value, 0.999):z.3f}"
    return Score(key, LABELS[key], text, MEANINGS[key])


def scores(result: Scored) -> list[Score]:
    return [score(key, getattr(result, key)) for key in ("ami", "nmi", "signed_nmi", "inversions")]


def percent(part: float, whole: float) -> str:
    """A share that reads as 0% or 100% only if it is.

    >>> percent(85, 100), percent(997, 1000), percent(99_999, 100_000), percent(1, 1000)
    ('85%', '99.7%', 'over 99.9%', 'under 1%')
    """
    value = 100 * part / whole
    if 99.9 < value < 100:
        return "over 99.9%"
    if 0 < value < 1:
        return "under 1%"
    return f"{value:.1f}%" if 99 < value < 100 else f"{value:.0f}%"


def _share(result: Scored) -> tuple[float, str]:
    """How alike the orders are on a plain scale from 0 to 1, and the share behind it in words."""
    agree, inverted, only_a, only_b, neither = result.pairs
    both, either = agree + inverted, agree + inverted + only_a + only_b
    if not either:
        return 0.0, "no pair is ordered on either side"
    sides = (result.pair.a.structure, result.pair.b.structure)
    padded = result.pair.policy == "union" and (result.pair.only_in_a or result.pair.only_in_b)
    if padded or not all(isinstance(side, Intervals) for side in sides):
        # A few common roots can hold most relations, so the share alone is no sign of likeness.
        likeness = agree / (either + inverted) if result.ami >= 0.05 else 0.0
        ancestors = all(side.kind in ("tree", "forest", "dag") for side in sides)
        relations = "ancestor relations" if ancestors else "ordered pairs"
        return likeness, f"{percent(agree, either + inverted)} of {relations} are shared"
    if not both:
        return 0.0, "no pair is ordered on both sides"
    words, total = f"{percent(agree, both)} of pairs agree", either + neither
    if total - both >= 0.1 * total:
        verb = "ties" if all(isinstance(side, Ranking) for side in sides) else "leaves open"
        words += f", not counting the {percent(total - both, total)} that either side {verb}"
    return (agree - inverted) / math.sqrt((both + only_a) * (both + only_b)), words


def sentence(result: Scored) -> str:
    """The answer in words. The verdict follows tau-b for rankings, else the shared relations."""
    both = " and ".join(result.pair.names)
    likeness, words = _share(result)
    if not result.totals.entropy_a or not result.totals.entropy_b:
        return f"{both} give nothing to compare: {words}."
    if result.equal:
        unshared = result.pair.only_in_a or result.pair.only_in_b
        graded = result.pair.a.details.scale == "grade"
        if graded and any(change.change in ("rose", "fell") for change in _biggest(result)):
            return f"{both} put the compared items in the same order, though grades changed."
        return f"{both} are equal{' on the compared items' if unshared else ''}."
    if result.opposed:
        inverted = percent(result.inversions, result.inversions + result.pairs.agree)
        return f"{both} run in opposite directions: {inverted} of ordered pairs are inverted."
    verdicts = ((0.85, "are very alike"), (0.5, "are broadly alike"), (0.2, "are partly alike"))
    verdict = next((text for least, text in verdicts if likeness >= least), "have little in common")
    return f"{both} {verdict}: {words}."


def coverage(result: Scored) -> str:
    """How much of each side was compared."""
    pair = result.pair
    if not result.pair.only_in_a and not result.pair.only_in_b:
        return f"All {count(result.n, 'item')} compared"
    sides = list(zip(pair.names, (pair.source_a, pair.source_b), strict=True))
    shares = ", ".join(f"{percent(pair.shared, len(order))} of {name}" for name, order in sides)
    shared = "" if pair.policy == "common" else f", {pair.shared:,} of them shared"
    parts = [f"{count(result.n, 'item')} compared{shared} ({shares})"]
    for side, alone in enumerate((result.pair.only_in_a, result.pair.only_in_b)):
        if alone:
            listed = len(pair.unranked_opposite[side])
            apart = f" ({listed:,} of them unranked in {pair.names[1 - side]})" if listed else ""
            parts.append(f"{len(alone):,} only in {pair.names[side]}{apart}")
    return " · ".join(parts)


def notes(result: Scored) -> tuple[Note, ...]:
    return cautions(result) + result.pair.notes


def sorted_notes(result: Scored) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The notes that were warnings too, in reading or in comparing, and the routine rest."""
    warned = tuple(str(note) for note in notes(result) if note.warns)
    return warned, tuple(str(note) for note in notes(result) if not note.warns)


def _biggest(result: Scored) -> list[Change]:
    return list(islice(find_changes(result), _SHOWN_CHANGES))


def as_text(result: Scored, voice: Voice = PYTHON) -> str:
    lines = [sentence(result), "   ".join(f"{s.label} {s.text}" for s in scores(result))]
    lines.append(coverage(result))
    if changes := _biggest(result):
        lines += ["", "Biggest changes"]
        lines += [f"  {k}. {change.label}: {change.text}" for k, change in enumerate(changes, 1)]
    if notes(result):
        lines += ["", "Notes", *(f"  - {note.spoken(voice)}" for note in notes(result))]
    return "\n".join(lines)


def as_html(result: Scored) -> str:
    def block(text: str, style: str) -> str:
        return f'<div style="{style}">{escape(text)}</div>'

    quiet = "opacity:.8;font-size:.92em"
    tiles = "".join(
        f'<div title="{escape(s.meaning)}">{block(s.label, quiet)}'
        f'<div data-score="{s.key}" style="font-size:1.4em;font-weight:600">{s.text}</div></div>'
        for s in scores(result)
    )
    parts = [
        block(sentence(result), "font-size:1.15em;font-weight:600"),
        f'<div style="display:flex;flex-wrap:wrap;gap:.3em 2em">{tiles}</div>',
        block(coverage(result), quiet),
    ]
    flagged = f"border-left:3px solid {palette.ORANGE};padding-left:.6em"
    warned, routine = sorted_notes(result)
    parts += [block(caution, flagged) for caution in warned]
    if changes := _biggest(result):
        rows = "".join(f"<li><b>{escape(c.label)}</b>: {escape(c.text)}</li>" for c in changes)
        parts.append(f'<div>Biggest changes<ol style="margin:.2em 0 0">{rows}</ol></div>')
    parts += [block(note, quiet) for note in routine]
    # The classes stop MathJax from reading "$" in a name as the start of a formula.
    return (
        '<div class="tex2jax_ignore mathjax_ignore" data-posim="summary" style="display:grid;'
        f'gap:.5em;max-width:60em;overflow-wrap:anywhere">{"".join(parts)}</div>'
    )
