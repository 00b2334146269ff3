"""The tables of a Markdown document, whether they are written with bars or in HTML."""

from __future__ import annotations

import re

from markdown_it import MarkdownIt
from markdown_it.token import Token

from posim_nb.errors import InputError
from posim_nb.messages import Note, caution, count, some
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats import delimited
from posim_nb.readers.formats.pages.html import as_content, page_tables
from posim_nb.readers.formats.pages.markup import parsed, shown_text
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_RULE = r"[ \t]*+(?=[:| \t-]*?\|)\|?(?:[ \t]*+:?-++:?[ \t]*+(?:\||$))++[ \t]*+$"
_TABLE = re.compile(rf"\n{_RULE}|\n[ \t]*+<table[ >]", re.MULTILINE)
# Empty lines between rows would end the table, unless another table begins there.
_GAP = re.compile(rf"\|[ \t]*+\n\s*\n(?=[ \t]*+\|.*+(?!\s*\n{_RULE}))", re.MULTILINE)
# GitHub's dialect, in which an indented table is a table, and not code.
_PARSER = MarkdownIt("commonmark").enable(["table", "strikethrough"]).disable("code")
_BAR = re.compile(r"(?<!\\)\|")


def is_markdown(source: Source) -> bool:
    """Whether the text is Markdown with a table.

    Only a file that is named so is searched to its end.
    """
    is_named = source.origin.extension in ("md", "markdown")
    found = _TABLE.search(source.text if is_named else source.head)
    return bool(found and (is_named or "|" in found[0] or source.head.startswith("#")))


def parse_markdown(source: Source, request: Request) -> Content:
    text = _without_shortcuts(_GAP.sub("|\n", source.text))
    tokens = _PARSER.parse(text)
    grids = page_tables(_PARSER.renderer.render(tokens, _PARSER.options, {}), request.headings())
    if not grids and "|" in text and request.sheet is None:  # bars, but not as Markdown has them
        return delimited.parse_csv(source, request)
    if not grids:
        raise InputError("The file is Markdown with no table that has rows. Check the file.")
    content = as_content(grids, request.sheet)
    content.notes += _unread(tokens, text.split("\n"))
    return content


def _unread(tokens: list[Token], lines: list[str]) -> list[Note]:
    """Return notes on what a table leaves out.

    Markdown drops the cells past a header's last, and shows a row outside a table as prose.
    """
    overlong, stray, width = [], [], 0
    for token in tokens:
        first, end = token.map or (0, 0)
        if token.type == "table_open":
            width = len(_cells(lines[first]))
        elif token.type == "tr_open" and any(map(str.strip, _cells(lines[first])[width:])):
            overlong.append(lines[first])
        elif token.type == "paragraph_open":
            stray += [line for line in lines[first:end] if re.match(r"\s*\|.*\|", line)]
    notes = []
    if overlong:
        said = f"the cells past the header's last in {count(len(overlong), 'row')}"
        notes.append(caution(f"Left out {said}: {some(overlong, 2)}. Write a cell's bar as \\|."))
    if stray:
        said = f"{count(len(stray), 'row')} that no table holds: {some(stray, 2)}"
        notes.append(caution(f"Left out {said}. Mend the table's header, or the rule under it."))
    return notes


def _cells(line: str) -> list[str]:
    return _BAR.split(line.lstrip("> \t").rstrip().removeprefix("|").removesuffix("|"))


def _without_shortcuts(markdown: str) -> str:
    """Return the text without GitHub's footnote marks, and with its names for medals as medals.

    >>> _without_shortcuts(":1st_place_medal: Oak[^a]")
    '🥇 Oak'
    """
    markdown = re.sub(r"\[\^[\w-]{1,40}\](?!:)", "", markdown)
    return re.sub(r":([123])(?:st|nd|rd)_place_medal:", lambda m: "🥇🥈🥉"[int(m[1]) - 1], markdown)


def plain_line(line: str) -> str:
    """Return a line of Markdown without its emphasis and links."""
    page = _PARSER.renderInline(_without_shortcuts(line))
    return shown_text(parsed(f"<p>{page}</p>")).strip() or line
