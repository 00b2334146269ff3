"""HTML as the text that a reader sees: with the page's own styles, and with no footnote marks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import cssselect2
import tinycss2
from lxml import etree

from posim_nb.readers.content.cells import shape
from posim_nb.readers.formats.faults import damaged, too_deep
from posim_nb.readers.formats.rich_text import LINE_BREAK, Place, Run, joined

_MOST_NESTING = 256  # libxml2's own
_BLOCKS = {"br", "p", "div", "li", "td", "th", "tr", "hr", "dt", "dd", "center", "pre", "summary"}
_BLOCKS |= {"h1", "h2", "h3", "h4", "h5", "h6", "blockquote", "section", "figcaption"}
_PLACES = {"sup": Place.RAISED, "sub": Place.LOWERED}
# Whole rows and tables are hidden behind tabs and pages, and are still data. They keep their names.
_NEVER_HIDDEN = {"table", "thead", "tbody", "tfoot", "tr", "caption", "summary"}
_NEVER_HIDDEN |= {"h1", "h2", "h3", "h4", "h5", "h6"}
_FOR_SCREEN_READERS = {"sr-only", "visually-hidden", "visuallyhidden", "screen-reader-text"}
_ZERO, _OFF_SCREEN = r"0*\.?0+[a-z%]*", r"-\d{3,}[a-z]+"
_INVISIBLE = {
    "visibility": "hidden|collapse",
    "opacity": _ZERO,
    "left": _OFF_SCREEN,
    "clip": r"rect\((?:[01](?:px)?[, ]*){4}\)",
}
_INVISIBLE_ALONE = {"font-size": _ZERO, "color": "transparent"}  # a child can undo these
_PROPERTIES = {"display", "vertical-align", "background-clip", "animation"}
_PROPERTIES |= {*_INVISIBLE, *_INVISIBLE_ALONE}
_MATTERS = re.compile(r"display|visibility|super|sub|transparent|clip|:\s*(?:0|-\d{3})", re.I)
_NOT_A_DESK = re.compile(r"\b(?:print|speech|not|max-(?:device-)?width)\b|width\s*<", re.I)
# A saved page has lost its linked style sheets, but these classes mean the same everywhere.
_HIDING = {"sortkey", "sort-key", "hidden", "d-none"}
_SHOWN_WHEN_WIDE = re.compile(r"\bd-(?:sm|md|x*lg?)-|\b(?:sm|md|x*lg?):")

Style = dict[str, str]
Declaration = tuple[bool, str, str]  # whether it is important, the property and its value


def parsed(page: str) -> Any:
    """The root element, with its styles applied. A cell that takes no place is marked `hidden`."""
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(page.encode(), parser)
    except etree.LxmlError as error:
        raise damaged("HTML", error) from None
    for fault in parser.error_log.filter_from_fatals():
        is_deep = "depth" in fault.message
        raise too_deep(_MOST_NESTING) if is_deep else damaged("HTML", fault.message)
    if root is None:
        return etree.Element("html")
    try:
        styles = list(_styled(root))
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
    elif display == "none" or _is_invisible(style, has_children=len(element) > 0):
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


def _styled(root: Any) -> Iterator[tuple[Any, Style]]:
    """The elements whose text a style may change, each with the values that win the cascade."""
    from_sheets = _from_sheets(root)
    inline = root.xpath("//*[@style or @hidden or @class]")
    known: dict[str, list[Declaration]] = {}
    for element in dict.fromkeys([*inline, *from_sheets]):
        classes, text = element.get("class", ""), element.get("style", "")
        is_hidden = "hidden" in element.attrib or (
            not _HIDING.isdisjoint(classes.split()) and not _SHOWN_WHEN_WIDE.search(classes)
        )
        if text not in known:
            known[text] = _declarations(text) if _MATTERS.search(text) else []
        usual = [(False, "display", "none")] * is_hidden
        if declared := [*usual, *from_sheets.get(element, ()), *known[text]]:
            declared.sort(key=lambda each: each[0])  # the important ones last, and so on top
            yield element, {name: value for _, name, value in declared}


def _is_invisible(style: Style, *, has_children: bool) -> bool:
    """Whether the element shows nothing. Transparent text may show its background."""
    if "animation" in style:  # it fades in
        return False
    is_alone = not has_children and style.get("background-clip") != "text"
    signs = _INVISIBLE | _INVISIBLE_ALONE if is_alone else _INVISIBLE
    return any(re.fullmatch(signs[name], value) for name, value in style.items() if name in signs)


def _from_sheets(root: Any) -> dict[Any, list[Declaration]]:
    """The declarations that apply to each element of a table, the weakest first."""
    sheets = [s.text for s in root.iter("style") if not _NOT_A_DESK.search(s.get("media", ""))]
    if not _MATTERS.search(css := "\n".join(filter(None, sheets))):
        return {}
    matcher = cssselect2.Matcher()
    for rule in _rules(tinycss2.parse_stylesheet(css), 3):
        if declarations := _declarations(rule.content):
            with suppress(cssselect2.SelectorError, RecursionError):  # as a browser skips it
                for selector in cssselect2.compile_selector_list(rule.prelude):
                    if not selector.pseudo_element:
                        matcher.add_selector(selector, declarations)
    inside = {each for row in root.iter("tr") for each in row.iterdescendants()}
    found = {}
    for each in cssselect2.ElementWrapper.from_html_root(root).iter_subtree():
        if each.etree_element in inside and (matches := matcher.match(each)):
            found[each.etree_element] = [one for *_, declared in matches for one in declared]
    return found


def _rules(nodes: list[Any], depth: int) -> Iterator[Any]:
    """The rules that hold on a wide screen."""
    for node in nodes:
        if node.type == "qualified-rule":
            yield node
        elif node.type == "at-rule" and node.content and depth:
            is_group = node.lower_at_keyword in ("media", "layer", "supports")
            if is_group and not _NOT_A_DESK.search(tinycss2.serialize(node.prelude)):
                yield from _rules(tinycss2.parse_rule_list(node.content), depth - 1)


def _declarations(block: Any) -> list[Declaration]:
    found = (each for each in tinycss2.parse_declaration_list(block) if each.type == "declaration")
    return [
        (each.important, name, tinycss2.serialize(each.value).strip().lower())
        for each in found
        if (name := each.lower_name.removeprefix("-webkit-")) in _PROPERTIES
    ]
