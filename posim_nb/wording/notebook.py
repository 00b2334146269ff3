"""An answer laid out for a notebook. It takes the page's own colours, so it suits any theme."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from itertools import zip_longest
from typing import assert_never

from posim_nb import palette
from posim_nb.messages.phrases import inert
from posim_nb.wording import blocks as b

_QUIET = "opacity:.8;font-size:.92em"
_FLAGGED = f"border-left:3px solid {palette.ORANGE};padding-left:.6em"
_GRID = "display:grid;gap:.7em"
# Jupyter's own rules would centre a table, stripe it and set every cell to the right.
_TABLE = "margin:0;width:auto;table-layout:auto;border-collapse:collapse;font-size:inherit"
_CELL = "padding:.15em 1.4em .15em 0;vertical-align:top;max-width:none;line-height:1.35"


def as_html(blocks: Iterable[b.Block], name: str = "summary") -> str:
    """Return the blocks as one element, whose `data-posim` is `name`."""
    # The classes stop MathJax from reading "$" in a name as the start of a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore" data-posim="{name}" style="{_GRID};'
        f'max-width:60em;overflow-wrap:break-word">{"".join(map(_block, blocks))}</div>'
    )


def _block(block: b.Block) -> str:
    match block:
        case b.Verdict(sentence, besides):
            return _group(_divs([sentence], "font-size:1.15em;font-weight:600") + _divs(besides))
        case b.Heading(text):
            return _divs([text], "font-weight:600")
        case b.Paragraph(text, details):
            return _group(_divs([text]) + _divs(details, "padding-left:1.2em"))
        case b.Bullets(title, lines):
            return _group(_divs([title]) + _list(lines)) if lines else ""
        case b.Scores(scores):
            return _group("".join(map(_tile, scores)), "display:flex;flex-wrap:wrap;gap:.3em 2em")
        case b.Table():
            return _table(block) if block.rows else ""
        case b.Warnings(lines):
            return _divs(lines, _FLAGGED)
        case b.Hints(lines):
            return _group(_divs(lines, _QUIET))
        case b.Fold(title, blocks):
            inside = _group("".join(map(_block, blocks)), f"{_GRID};margin:.4em 0 0 1.2em")
            return inside and _group(_details(title, inside), _QUIET)
    assert_never(block)


def _text(text: str) -> str:
    return escape(inert(text))


def _divs(texts: Sequence[str], style: str = "") -> str:
    return "".join(_group(_text(text), style) for text in texts)


def _group(html: str, style: str = "") -> str:
    return html and (f'<div style="{style}">{html}</div>' if style else f"<div>{html}</div>")


def _list(lines: Sequence[str]) -> str:
    items = "".join(f"<li>{_text(line)}</li>" for line in lines)
    return f'<ul style="margin:.2em 0;padding-left:1.4em">{items}</ul>'


def _details(title: str, html: str) -> str:
    return f'<details><summary style="cursor:pointer">{_text(title)}</summary>{html}</details>'


def _tile(score: b.Score) -> str:
    return (
        f'<div title="{escape(score.meaning)}">{_divs([score.label], _QUIET)}<div data-score='
        f'"{score.key}" style="font-size:1.4em;font-weight:600">{_text(score.text)}</div></div>'
    )


def _table(table: b.Table) -> str:
    def row(tag: str, cells: Sequence[str], style: str = "") -> str:
        html = ""
        for k, cell in enumerate(cells):
            side = "right;white-space:nowrap" if k in table.numeric else "left"
            html += f'<{tag} style="{_CELL};{style}text-align:{side}">{cell}</{tag}>'
        return f'<tr style="background:none">{html}</tr>'

    body = []
    for cells, inside in zip_longest(table.rows, table.inside):
        last = _details(cells[-1], _list(inside)) if inside else _text(cells[-1])
        body.append(row("td", [*map(_text, cells[:-1]), last]))
    head = row("th", [*map(_text, table.heads)], "font-weight:600;")
    html = f'<table style="{_TABLE}"><thead>{head}</thead><tbody>{"".join(body)}</tbody></table>'
    return _group(html, "overflow-x:auto")
