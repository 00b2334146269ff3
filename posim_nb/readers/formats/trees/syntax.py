"""The Newick grammar, read with no recursion. Nexus has the same quotes and comments."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from posim_nb.errors import InputError
from posim_nb.messages import count, quote

MAX_NODES = 5_000_000  # of one tree

COMMENT = r"\[[^\[\]]*+\]"
for _ in range(3):  # comments may hold comments
    COMMENT = rf"\[(?:[^\[\]]++|{COMMENT})*+\]"
QUOTED = r"""'(?:[^'\n]++|'')*+'|"(?:[^"\n]++|"")*+\""""
GAP = rf"\s*+(?:{COMMENT}\s*+)*+"

# A quote inside a word, as in O'Brien, opens nothing.
_STATEMENT = re.compile(rf"""(?:[^;'"\[]++|{COMMENT}|(?<![^\s(),=\]])(?:{QUOTED})|['"])*+""")
_BARE = r"""[^\s()\[\],:;'"][^\s()\[\],:;]*+(?: ++[^\s()\[\],:;]++)*+"""
_NUMBER = r"[-+]?+(?:(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?+\d++)?+|(?i:nan|inf|na))"
_STEP = re.compile(rf"{GAP}({QUOTED}|{_BARE})?+{GAP}((?::{GAP}(?:{_NUMBER})?+{GAP})*+)((?s:.)|\Z)")


class Span(NamedTuple):
    start: int
    stop: int


class Parsed(NamedTuple):
    """The nodes as they open, so the root is the first."""

    parents: list[int]
    leaves: dict[int, str]
    inner_labels: dict[int, str]
    has_lengths: bool


def statements(text: str, start: int = 0) -> Iterator[Span]:
    """The stretches between semicolons, apart from those in quotes and comments."""
    while start < len(text):
        stop = _STATEMENT.match(text, start).end()  # type: ignore[union-attr]
        if text.startswith("[", stop):
            raise fault(text, stop, "a comment is never closed")
        yield Span(start, stop)
        start = stop + 1


def unquoted(label: str) -> str:
    """A label as it was meant. Underscores stay.

    >>> unquoted("'Baird''s tapir'"), unquoted("Tapirus_bairdii")
    ("Baird's tapir", 'Tapirus_bairdii')
    """
    mark = label[0]
    return label[1:-1].replace(2 * mark, mark) if mark in "'\"" else label


def parse(text: str, span: Span) -> Parsed:
    """One tree. Each step reads a label, a length and the mark after them.

    >>> parse("((a:1,b)90,c)", Span(0, 13))[:3]
    ([-1, 0, 1, 1, 0], {2: 'a', 3: 'b', 4: 'c'}, {1: '90'})
    """
    _check_size(text, span)
    parents: list[int] = []
    leaves: dict[int, str] = {}
    labels: dict[int, str] = {}
    within, closed, has_lengths = -1, -1, False  # the open node, and one that has just closed
    for step in _STEP.finditer(text, *span):
        label, length, mark = step.groups()
        if mark == "(" and closed < 0 and not label and not length:
            parents.append(within)
            within = len(parents) - 1
            continue
        if mark not in (",", ")", "") or (within < 0) != (not mark):
            raise fault(text, step.start(3), _misplaced(mark, within, parents))
        if closed >= 0:
            if label:
                labels[closed] = unquoted(label)
        elif label and (name := unquoted(label)).strip():
            leaves[len(parents)] = name
            parents.append(within)
        else:
            raise fault(text, step.start(3), "a leaf has no name")
        has_lengths = has_lengths or bool(length)
        if not mark:
            break
        closed, within = (within, parents[within]) if mark == ")" else (-1, within)
    return Parsed(parents, leaves, labels, has_lengths)


def fault(text: str, at: int, cause: str) -> InputError:
    line, start = text.count("\n", 0, at) + 1, text.rfind("\n", 0, at) + 1
    near = " ".join(text[max(at - 25, 0) : at + 15].split())
    return InputError(
        f"At line {line:,}, column {at - start + 1:,}, near {quote(near)}, {cause}. Mend it, or "
        "export the tree again if the file is cut short."
    )


def _misplaced(mark: str, within: int, parents: list[int]) -> str:
    if not mark:
        depth = 0
        while within >= 0:
            depth, within = depth + 1, parents[within]
        return f"the tree ends with {count(depth, 'bracket')} still open"
    if mark in ",)":
        return f'a {quote(mark)} stands outside the tree, so a "(" is missing'
    if mark in "'\"":
        return "a quote is never closed, or follows a name"
    expected = '"," or ")"' if within >= 0 else '";"'
    return f"{expected} was expected, and not {quote(mark)}"


def _check_size(text: str, span: Span) -> None:
    if text.count("(", *span) + text.count(",", *span) > MAX_NODES:  # comments have commas too
        bare = re.sub(COMMENT, "", text[slice(*span)])
        if (nodes := bare.count("(") + bare.count(",") + 1) > MAX_NODES:
            raise InputError(
                f"The tree has {nodes:,} nodes, more than the limit of {MAX_NODES:,}. "
                "Prune it to the leaves that you need."
            )
