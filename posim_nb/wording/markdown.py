"""An answer laid out as Markdown, in which no name can become a link, a mention or markup."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import assert_never

from posim_nb.messages.phrases import inert
from posim_nb.wording import blocks as b

# An underscore inside a word is no emphasis, and is left so that codes can be searched for.
_MARKUP = re.compile(r"[\\`*\[\]|~$#]|(?<![^\W_])_|_(?![^\W_])")
_OPENS_A_BLOCK = re.compile(r"^(\d+(?=[.)](?:\s|$))|(?=[-+=](?![\w.])))")
# A forge links addresses, @names and #numbers after it has read the escapes, but not in code.
_LINKED = re.compile(
    r"((?:\b(?:https?|ftp)://|\bwww\.|[\w.+-]*@|(?<!\w)#(?=\d))[\w/#@.:%=?&~+-]*\w)"
)
_ENTITIES = str.maketrans({"<": "&lt;", ">": "&gt;"})


def as_markdown(blocks: Iterable[b.Block]) -> str:
    return "\n\n".join(filter(None, map(_block, blocks))) + "\n"


def escaped(text: str) -> str:
    r"""Return Markdown that shows the text as it is.

    >>> print(escaped("1. A* [x](y) <b> snake_case @oak"))
    1\. A\* \[x\](y) &lt;b&gt; snake_case `@oak`
    """
    parts = _LINKED.split(inert(text).strip())
    for k, part in enumerate(parts):
        plain = _MARKUP.sub(r"\\\g<0>", re.sub(r"&(?=#?\w+;)", "&amp;", part))
        gap = " " * (0 < k < len(parts) - 1)  # two code spans must not touch
        parts[k] = f"`{part}`" if k % 2 else plain.translate(_ENTITIES) or gap
    return _OPENS_A_BLOCK.sub(r"\1\\", "".join(parts))


def _block(block: b.Block) -> str:
    match block:
        case b.Verdict(sentence, besides):
            return "\n\n".join([f"**{escaped(sentence)}**", *map(escaped, besides)])
        case b.Heading(text):
            return f"## {escaped(text)}"
        case b.Paragraph(text, lines):
            return _list(text, lines)
        case b.Bullets(title, lines):
            return _list(title, lines) if lines else ""
        case b.Scores(scores):
            heads, row = [s.label for s in scores], [s.text for s in scores]
            return _table(b.Table(heads, [row], range(len(row)))) if scores else ""
        case b.Table():
            return _table(block) if block.rows else ""
        case b.Warnings(lines):
            return "\n\n".join(f"> **Warning:** {escaped(line)}" for line in lines)
        case b.Hints(lines):
            return "\n\n".join(map(escaped, lines))
        case b.Fold(title, blocks):
            return as_markdown([b.Heading(title), *blocks]).rstrip()
    assert_never(block)


def _list(title: str, lines: Sequence[str]) -> str:
    items = "\n".join(f"- {escaped(line)}" for line in lines)
    return "\n\n".join(filter(None, [escaped(title), items]))


def _table(table: b.Table) -> str:
    rule = ["--:" if k in table.numeric else "---" for k in range(len(table.heads))]
    head, *rows = ([*map(escaped, row)] for row in (table.heads, *table.rows))
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, rule, *rows))
