"""An answer laid out for `print` and for a terminal."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import assert_never
from unicodedata import combining, east_asian_width

from posim_nb.messages.phrases import inert
from posim_nb.wording import blocks as b

_GLUE = "\ufdd1"  # holds a number to its word while a line is wrapped
_GAP, _INDENT = "   ", "  "
_NARROWEST_COLUMN = 14
_BOLD, _FAINT, _YELLOW = 1, 2, 33


def as_text(blocks: Iterable[b.Block], *, width: int | None = None, styled: bool = False) -> str:
    """Return the blocks with blank lines between. No line is wrapped without `width`.

    `styled` adds a terminal's codes for weight and colour.

    >>> print(as_text([b.Table(["Trees", "Age"], [["Oak", "120"], ["Willow", "8"]], [1])]))
    Trees      Age
      Oak      120
      Willow     8
    """
    text, was_quiet = "", False
    for block in blocks:
        if lines := _TextLayout(width, styled).lines(block):
            is_quiet = isinstance(block, b.Hints | b.Fold)
            text += ("\n" if is_quiet and was_quiet else "\n\n") * bool(text) + "\n".join(lines)
            was_quiet = is_quiet
    return text


def word_count(blocks: Iterable[b.Block]) -> int:
    return len(as_text(blocks).split())


def fitted(text: str, width: int | None, lead: str = "") -> str:
    """Return one paragraph, hanging under its lead. A flag or a path is never cut.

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


class _TextLayout:
    """Lays out blocks as lines of some width, with or without a terminal's styles."""

    def __init__(self, width: int | None, styled: bool) -> None:
        self.width, self.styled = width, styled

    def lines(self, block: b.Block) -> list[str]:
        match block:
            case b.Verdict(sentence, besides):
                return [*self._fit([sentence], style=_BOLD), *self._fit(besides)]
            case b.Heading(text):
                return self._fit([text], style=_BOLD)
            case b.Paragraph(text, details):
                return [*self._fit([text]), *self._fit(details, _INDENT)]
            case b.Bullets(title, lines):
                return [*self._fit([title] * bool(lines)), *self._fit(lines, "  - ")]
            case b.Scores(scores):
                glued = _GAP.join(f"{s.label} {s.text}".replace(" ", _GLUE) for s in scores)
                return [line.replace(_GLUE, " ") for line in self._fit([glued])]
            case b.Table():
                return self._table(block) if block.rows else []
            case b.Warnings(lines):
                told = self._fit([f"Warning: {line}" for line in lines])
                return [x.replace("Warning:", self._style("Warning:", _YELLOW), 1) for x in told]
            case b.Hints(lines):
                return self._fit(lines, style=_FAINT)
            case b.Fold(hint=hint):
                return self._fit([hint], style=_FAINT)
        assert_never(block)

    def _fit(self, texts: Sequence[str], lead: str = "", style: int = 0) -> list[str]:
        return [self._style(fitted(text, self.width, lead), style) for text in texts if text]

    def _style(self, text: str, style: int) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if style and self.styled else text

    def _table(self, table: b.Table) -> list[str]:
        rows = [[inert(cell) for cell in row] for row in (table.heads, *table.rows)]
        for row in rows[1:]:
            row[:] = _INDENT + row[0], *(re.sub(r"(?<=\d) (?=[a-z])", _GLUE, x) for x in row[1:])
        widths = self._widths(rows, table)
        if widths is None:
            return self._stacked(table)
        lines = []
        for row in rows:
            cells = [_wrapped(cell, width) for cell, width in zip(row, widths, strict=True)]
            for parts in zip_longest(*cells, fillvalue=""):
                padded = (_padded(x, widths[k], k in table.numeric) for k, x in enumerate(parts))
                line = _GAP.join(padded).rstrip().replace(_GLUE, " ")
                lines.append(self._style(line, _FAINT) if row is rows[0] else line)
        return lines

    def _widths(self, rows: list[list[str]], table: b.Table) -> list[int] | None:
        """Return the columns' widths, the widest text narrowed first, or None if none fit."""
        columns = list(zip(*rows, strict=True))
        widths = [max(map(_length, column)) for column in columns]
        if self.width is None:
            return widths
        least = [
            width if k in table.numeric else min(width, max(_NARROWEST_COLUMN, _longest(column)))
            for k, (width, column) in enumerate(zip(widths, columns, strict=True))
        ]
        room = self.width - len(_GAP) * (len(widths) - 1)
        if sum(least) > room:
            return None
        while sum(widths) > room:
            spare = (k for k in range(len(widths)) if widths[k] > least[k])
            widths[max(spare, key=widths.__getitem__)] -= 1
        return widths

    def _stacked(self, table: b.Table) -> list[str]:
        """Return each row as a phrase, for a terminal that is too narrow for columns."""
        title, *heads = table.heads
        told = [
            f"{name}: "
            + "; ".join(f"{h} {x}".strip() for h, x in zip(heads, cells, strict=True) if x)
            for name, *cells in table.rows
        ]
        return [*self._fit([title]), *self._fit(told, _INDENT)]


def _length(text: str) -> int:
    """Return how many cells of a terminal the text takes."""
    text = text.replace(_GLUE, " ")
    if text.isascii():
        return len(text)
    return sum(0 if combining(c) else 1 + (east_asian_width(c) in "WF") for c in text)


def _longest(column: Sequence[str]) -> int:
    """Return the room that the longest word needs, in a wrapped and indented cell."""
    return max((_length(word) for cell in column for word in cell.split()), default=0) + 4


def _wrapped(cell: str, width: int) -> list[str]:
    if _length(cell) <= width:
        return [cell]
    lead = _INDENT * cell.startswith(_INDENT)
    return fitted(cell.strip(), width * len(cell) // _length(cell), lead).split("\n")


def _padded(text: str, width: int, right: bool) -> str:
    padding = " " * (width - _length(text))
    return padding + text if right else text + padding
