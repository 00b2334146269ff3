"""What a page's own styles do to the text of its cells: hide it, raise it or give it a line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

_ZERO, _OFF_SCREEN = r"0*\.?0+[a-z%]*", r"-\d{3,}[a-z]+"
_INVISIBLE = {
    "visibility": "hidden|collapse",
    "opacity": _ZERO,
    "left": _OFF_SCREEN,
    "clip": r"rect\((?:[01](?:px)?[, ]*){4}\)",
}
_INVISIBLE_ALONE = {"font-size": _ZERO, "color": "transparent"}  # a child can undo these
_PROPERTIES = (
    "display",
    "vertical-align",
    "background-clip",
    "animation",
    *_INVISIBLE,
    *_INVISIBLE_ALONE,
)
_MATTERS = re.compile(r"display|visibility|super|sub|transparent|clip|:\s*(?:0|-\d{3})", re.I)
_NOT_A_DESK = re.compile(r"\b(?:print|speech|not|max-(?:device-)?width)\b|width\s*<", re.I)
# A saved page has lost its linked style sheets, but these classes mean the same everywhere.
_HIDING = {"sortkey", "sort-key", "hidden", "d-none"}
_SHOWN_WHEN_WIDE = re.compile(r"\bd-(?:sm|md|x*lg?)-|\b(?:sm|md|x*lg?):")

Style = dict[str, str]
Declaration = tuple[bool, str, str]  # whether it is important, the property and its value


def styled(root: Any) -> Iterator[tuple[Any, Style]]:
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


def is_invisible(style: Style, *, has_children: bool) -> bool:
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
    import cssselect2
    import tinycss2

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
    import tinycss2

    for node in nodes:
        if node.type == "qualified-rule":
            yield node
        elif node.type == "at-rule" and node.content and depth:
            is_group = node.lower_at_keyword in ("media", "layer", "supports")
            if is_group and not _NOT_A_DESK.search(tinycss2.serialize(node.prelude)):
                yield from _rules(tinycss2.parse_rule_list(node.content), depth - 1)


def _declarations(block: Any) -> list[Declaration]:
    import tinycss2

    return [
        (
            each.important,
            each.lower_name.removeprefix("-webkit-"),
            tinycss2.serialize(each.value).strip().lower(),
        )
        for each in tinycss2.parse_declaration_list(block)
        if each.type == "declaration" and each.lower_name.removeprefix("-webkit-") in _PROPERTIES
    ]
