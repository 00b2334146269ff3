"""HTML as the text that a reader sees, without the marks that point to footnotes."""

from __future__ import annotations

import re
from functools import cache
from typing import TYPE_CHECKING, Any

from posim_nb.readers.formats.common.faults import damaged, too_deep

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

_MARKED = re.compile(r"[*_`\[<\\&~]")
_MOST_NESTING = 256  # libxml2's own
_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_APART = ("br", "p", "div", "li", "td", "th", "hr")
_POWER_OF_TEN = re.compile(r"\s*[×x·*]\s*10$")


def parsed(page: str) -> Any:
    """The root element, from which what is not shown in a table has been taken."""
    from lxml import etree

    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(page.encode(), parser)
    except etree.LxmlError as error:
        raise damaged("HTML", error) from None
    for fault in parser.error_log.filter_from_fatals():
        raise (
            too_deep(_MOST_NESTING) if "depth" in fault.message else damaged("HTML", fault.message)
        )
    if root is None:
        return etree.Element("html")
    etree.strip_elements(root, "script", "style", "template", with_tail=False)
    # Whole rows and tables are hidden behind tabs and pages, and are still data.
    for element in root.iter("span", "small", "b", "i", "a"):
        if "hidden" in element.attrib or _HIDDEN.search(element.get("style", "")):
            element.clear(keep_tail=True)
    return root


def shown_text(element: Any) -> str:
    """A picture stands for its description, where there is no text beside it."""
    if not len(element):
        return element.text or ""
    pieces: list[str] = []
    _gather(element, pieces)
    text = "".join(pieces)
    return text if text.strip() else " ".join(img.get("alt", "") for img in element.iter("img"))


def _gather(element: Any, pieces: list[str]) -> None:
    if element.text:
        pieces.append(element.text)
    for child in element:
        gap = [" "] if child.tag in _APART else []
        pieces += gap
        if child.tag == "sup":
            _raised("".join(child.itertext()).strip(), child.tail or "", pieces)
        else:
            _gather(child, pieces)
        pieces += gap + [child.tail] * bool(child.tail)


def _raised(text: str, after: str, pieces: list[str]) -> None:
    """Raised text is a footnote mark, except in 1st, in 2×10³, in R² and inside a word."""
    before = pieces[-1] if pieces else ""
    if re.fullmatch(r"[+−-]?\d+", text) and _POWER_OF_TEN.search(before[-20:]):
        pieces[-1] = before[:-20] + _POWER_OF_TEN.sub("", before[-20:]) + "e"
        pieces.append(text.replace("−", "-"))
    elif text.isalnum() and (
        text in ("st", "nd", "rd", "th")
        or re.fullmatch(r"[^\W\d]", before.rpartition(" ")[2])
        or (before[-1:].isalpha() and re.match(r"-?[^\W\d]", after))
    ):
        pieces.append(text)


@cache
def markdown_parser() -> MarkdownIt:
    """GitHub's dialect, except that an indented table is still a table, and not code."""
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark").enable(["table", "strikethrough"]).disable("code")


def without_shortcuts(markdown: str) -> str:
    """GitHub's footnote marks go, and its names for medals become the medals.

    >>> without_shortcuts(":1st_place_medal: Oak[^a]")
    '🥇 Oak'
    """
    markdown = re.sub(r"\[\^[\w-]{1,40}\](?!:)", "", markdown)
    return re.sub(r":([123])(?:st|nd|rd)_place_medal:", lambda m: "🥇🥈🥉"[int(m[1]) - 1], markdown)


def plain_lines(lines: list[str]) -> list[str]:
    """Lines of Markdown without their emphasis and links. Most have none, and are not parsed."""
    marked = [at for at, line in enumerate(lines) if _MARKED.search(line)]
    plain = list(lines)
    for at in marked:
        page = markdown_parser().renderInline(without_shortcuts(lines[at]))
        plain[at] = shown_text(parsed(f"<p>{page}</p>")).strip() or lines[at]
    return plain
