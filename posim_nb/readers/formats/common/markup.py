"""HTML as the text that a reader sees, without the marks that point to footnotes."""

from __future__ import annotations

import re
from functools import cache
from typing import TYPE_CHECKING, Any

from posim_nb.readers.content.cells import shape
from posim_nb.readers.formats.common.faults import damaged, too_deep
from posim_nb.readers.formats.common.runs import LINE_BREAK, Place, Run, joined
from posim_nb.readers.formats.common.styles import Style, is_invisible, styled

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

_MARKED = re.compile(r"[*_`\[<\\&~]")
_MOST_NESTING = 256  # libxml2's own
_BLOCKS = {"br", "p", "div", "li", "td", "th", "tr", "hr", "dt", "dd", "center", "pre", "summary"}
_BLOCKS |= {"h1", "h2", "h3", "h4", "h5", "h6", "blockquote", "section", "figcaption"}
_PLACES = {"sup": Place.RAISED, "sub": Place.LOWERED}
# Whole rows and tables are hidden behind tabs and pages, and are still data. They keep their names.
_NEVER_HIDDEN = {"table", "thead", "tbody", "tfoot", "tr", "caption", "summary"}
_NEVER_HIDDEN |= {"h1", "h2", "h3", "h4", "h5", "h6"}
_FOR_SCREEN_READERS = {"sr-only", "visually-hidden", "visuallyhidden", "screen-reader-text"}


def parsed(page: str) -> Any:
    """The root element, with its styles applied. A cell that takes no place is marked `hidden`."""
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
    try:
        styles = list(styled(root))
    except RecursionError:
        raise damaged("HTML", "a style is nested too deeply") from None
    for element, style in styles:
        _apply(element, style)
    etree.strip_elements(root, "script", "style", "template", "rt", "rp", with_tail=False)
    for element in [*root.xpath("//*[@class]"), *root.iter("title")]:
        is_spoken = not _FOR_SCREEN_READERS.isdisjoint(element.get("class", "").split())
        if (is_spoken or element.tag == "title") and _is_in_cell(element):
            _as_description(element)
    for element in list(root.iter("s", "del", "strike")):
        if shape(shown_text(element).strip()) == "number":  # the one beside it replaces it
            _as_description(element)
    return root


def _apply(element: Any, style: Style) -> None:
    """Rewrite an element's style as the tags that have the same effect."""
    display = style.get("display", "")
    if element.tag in _NEVER_HIDDEN or element.find(".//table") is not None:
        return
    if element.tag in ("td", "th"):
        element.attrib.pop("hidden", None)
        if display == "none":
            element.set("hidden", "")
        elif style.get("visibility") == "hidden":
            element[:], element.text = [], None
    elif display == "none" or is_invisible(style, has_children=len(element) > 0):
        element.clear(keep_tail=True)
        element.tag = "span"
    elif element.tag != "img":
        shifted = {"super": "sup", "sub": "sub"}.get(style.get("vertical-align", ""))
        element.tag = shifted or ("div" if display in ("block", "flex") else element.tag)


def _is_in_cell(element: Any) -> bool:
    is_inner = element.tag not in ("td", "th", *_NEVER_HIDDEN)
    return is_inner and next(element.iterancestors("td", "th"), None) is not None


def _as_description(element: Any) -> None:
    """Make the element count as a picture does: only in a cell that has no other text."""
    if element.find(".//table") is None:
        text = " ".join(shown_text(element).split())
        element.clear(keep_tail=True)
        element.tag = "img"
        element.set("alt", re.sub(r"[\x00-\x1f\ufffe\uffff]", "", text))


def shown_text(element: Any) -> str:
    """An element's text. A picture stands for its description, where there is no text beside it."""
    if not len(element):
        return element.text or ""
    runs: list[Run] = []
    _gather(element, Place.PLAIN, runs)
    text = joined(runs)
    return text if text.strip() else " ".join(img.get("alt", "") for img in element.iter("img"))


def _gather(element: Any, place: Place, runs: list[Run]) -> None:
    if element.text:
        runs.append((element.text, place))
    for child in element:
        gap = [(LINE_BREAK, Place.PLAIN)] if child.tag in _BLOCKS else []
        runs += gap
        _gather(child, _PLACES.get(child.tag, place) if place is Place.PLAIN else place, runs)
        runs += gap
        if child.tail:
            runs.append((child.tail, place))


@cache
def markdown_parser() -> MarkdownIt:
    """Return a parser of GitHub's dialect, in which an indented table is a table, and not code."""
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark").enable(["table", "strikethrough"]).disable("code")


def without_shortcuts(markdown: str) -> str:
    """Return the text without GitHub's footnote marks, and with its names for medals as medals.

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
