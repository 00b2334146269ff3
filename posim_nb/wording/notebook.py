"""The summary as a notebook shows it. It takes the page's own colours, so it suits any theme."""

from __future__ import annotations

from html import escape

from posim_nb import palette
from posim_nb.findings.scored import Scored
from posim_nb.messages import Cost, count
from posim_nb.wording.names import inert
from posim_nb.wording.notes import notes
from posim_nb.wording.summary import Listing, Summary

_QUIET = "opacity:.8;font-size:.92em"
_FLAGGED = f"border-left:3px solid {palette.ORANGE};padding-left:.6em"
_FEW = 2


def as_html(result: Scored) -> str:
    summary = Summary.of(result)
    tiles = "".join(
        f'<div title="{escape(s.meaning)}">{_block(s.label, _QUIET)}'
        f'<div data-score="{s.key}" style="font-size:1.4em;font-weight:600">{s.text}</div></div>'
        for s in summary.scores
    )
    own = "".join(_block(line, "padding-left:1.2em") for line in summary.top[1:])
    losses = sum(note.cost is Cost.LOSS for note in notes(result))
    parts = [
        _block(summary.sentence, "font-size:1.15em;font-weight:600"),
        f'<div style="display:flex;flex-wrap:wrap;gap:.3em 2em">{tiles}</div>',
        *(_block(line, _QUIET) for line in (summary.coverage, summary.pairing) if line),
        *(_block(warning, _FLAGGED) for warning in summary.warnings),
        *(f"<div>{_text(line)}{own}</div>" for line in summary.top[:1]),
        _listing(summary.biggest, "ol"),
        _listing(summary.others, "ul"),
        *(_block(note, _QUIET) for note in summary.notes[:losses]),
        _folded(summary.notes[losses:]),
    ]
    # The classes stop MathJax from reading "$" in a name as the start of a formula.
    return (
        '<div class="tex2jax_ignore mathjax_ignore" data-posim="summary" style="display:grid;'
        f'gap:.5em;max-width:60em;overflow-wrap:anywhere">{"".join(parts)}</div>'
    )


def _text(text: str) -> str:
    return escape(inert(text))


def _block(text: str, style: str) -> str:
    return f'<div style="{style}">{_text(text)}</div>'


def _listing(listing: Listing, tag: str) -> str:
    rows = "".join(f"<li><b>{_text(x)}</b>: {_text(text)}</li>" for x, text in listing.lines)
    return rows and f'<div>{listing.title}<{tag} style="margin:.2em 0 0">{rows}</{tag}></div>'


def _folded(minor: tuple[str, ...]) -> str:
    """What was decided is a click away, once there is much of it."""
    if len(minor) <= _FEW:
        return "".join(_block(note, _QUIET) for note in minor)
    lines = "".join(_block(note, "margin:.4em 0 0 1.2em") for note in minor)
    title = f"{count(len(minor), 'note')} on reading and pairing"
    return (
        f'<details style="{_QUIET}"><summary style="cursor:pointer">{title}</summary>'
        f"{lines}</details>"
    )
