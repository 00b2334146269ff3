"""The trees of a Nexus file. Its other blocks are passed over."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

from posim_nb.errors import InputError
from posim_nb.orders.order import Order
from posim_nb.readers.content.parts import Content
from posim_nb.readers.content.trees import Trees
from posim_nb.readers.formats.trees.newick import tree_order
from posim_nb.readers.formats.trees.syntax import (
    COMMENT,
    GAP,
    QUOTED,
    Span,
    fault,
    statements,
    unquoted,
)
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_COMMAND = re.compile(rf"{GAP}(?:#nexus{GAP})?+(\w*+){GAP}", re.IGNORECASE)
_TITLE = re.compile(rf"\*?+{GAP}({QUOTED}|[^=\[(]*+){GAP}=")
_WORD = re.compile(rf"{COMMENT}|({QUOTED}|,|[^\s,\[]++)")


def parse_nexus(source: Source, request: Request) -> Content:
    text, block = source.text, ""
    trees: dict[str, Callable[[], Order]] = {}
    taxa: list[str] = []
    translate: dict[str, str] = {}
    for start, stop in statements(text):
        found = _COMMAND.match(text, start, stop)
        assert found
        command, rest = found[1].lower(), Span(found.end(), stop)
        if command == "begin":
            block = "".join(_words(text, rest)).lower()
            # With no table, a number that is no taxon's name is a taxon's position.
            names = set(taxa)
            translate = {str(k): x for k, x in enumerate(taxa, 1) if str(k) not in names}
        elif command == "taxlabels":
            taxa = list(map(unquoted, _words(text, rest)))
        elif block == "trees" and command == "translate":
            translate = _table(text, rest)
        elif block == "trees" and command in ("tree", "utree"):
            if not (title := _TITLE.match(text, *rest)):
                raise fault(text, rest.start, 'a name and "=" were expected')
            name = unquoted(title[1].strip() or f"tree {len(trees) + 1}")
            while name in trees:
                name += f" ({len(trees) + 1})"
            rooted = False if command == "utree" and request.rooted is None else request.rooted
            trees[name] = partial(tree_order, text, Span(title.end(), stop), translate, rooted)
    if not trees:
        raise InputError(
            "This Nexus file holds no tree, and its sequences or characters are not read. "
            "Pass the file of trees that was inferred from it."
        )
    return Content([Trees(trees)])


def _words(text: str, span: Span) -> list[str]:
    return [word for word in _WORD.findall(text, *span) if word]


def _table(text: str, span: Span) -> dict[str, str]:
    """TRANSLATE's pairs, which commas part."""
    words = _words(text, span)
    keys, names = list(map(unquoted, words[::3])), list(map(unquoted, words[1::3]))
    if len(keys) != len(names) or set(words[2::3]) - {","} or "," in words[::3] + words[1::3]:
        raise fault(text, span.start, "TRANSLATE needs a key and a name between its commas")
    if len(set(keys)) < len(keys) or not all(map(str.strip, names)):
        raise fault(text, span.start, "TRANSLATE has a key twice, or an empty name")
    return dict(zip(keys, names, strict=True))
