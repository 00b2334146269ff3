"""Newick and Nexus files, read with no recursion, and what a tree's labels and root mean."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, count, loss, note, quote, routine, some
from posim_nb.orders.forest import Forest
from posim_nb.orders.order import Order
from posim_nb.orders.unnamed import tree_parts
from posim_nb.readers import limits
from posim_nb.readers.content.parts import Content, Trees
from posim_nb.readers.formats.known import BY_WORD
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_COMMENT = r"\[[^\[\]]*+\]"
for _ in range(3):  # comments may hold comments
    _COMMENT = rf"\[(?:[^\[\]]++|{_COMMENT})*+\]"
_QUOTED = r"""'(?:[^'\n]++|'')*+'|"(?:[^"\n]++|"")*+\""""
_GAP = rf"\s*+(?:{_COMMENT}\s*+)*+"

# A quote inside a word, as in O'Brien, opens nothing.
_STATEMENT = re.compile(rf"""(?:[^;'"\[]++|{_COMMENT}|(?<![^\s(),=\]])(?:{_QUOTED})|['"])*+""")
_BARE = r"""[^\s()\[\],:;'"][^\s()\[\],:;]*+(?: ++[^\s()\[\],:;]++)*+"""
_NUMBER = r"[-+]?+(?:(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?+\d++)?+|(?i:nan|inf|na))"
_STEP = re.compile(
    rf"{_GAP}({_QUOTED}|{_BARE})?+{_GAP}((?::{_GAP}(?:{_NUMBER})?+{_GAP})*+)((?s:.)|\Z)"
)
# 95, 95/100, 0.98/-, a star or ASTRAL's [q1=…]; and GTDB's 100: before a name.
_SUPPORT = re.compile(r"(?:[-+*/.\d]|(?<=\d)[eE])++(?::|\Z)|\[.*\]\Z")
_HYBRID = re.compile(r"#(?:H|LGT|R)\d+\Z")
_COMMAND = re.compile(rf"{_GAP}(?:#nexus{_GAP})?+(\w*+){_GAP}", re.IGNORECASE)
_TITLE = re.compile(rf"\*?+{_GAP}({_QUOTED}|[^=\[(]*+){_GAP}=")
_WORD = re.compile(rf"{_COMMENT}|({_QUOTED}|,|[^\s,\[]++)")


class _Span(NamedTuple):
    start: int
    stop: int


class _Parsed(NamedTuple):
    """The nodes as they open, so the root is the first."""

    parents: list[int]
    leaves: dict[int, str]
    inner_labels: dict[int, str]
    has_lengths: bool


def _statements(text: str, start: int = 0) -> Iterator[_Span]:
    """The stretches between semicolons, apart from those in quotes and comments."""
    while start < len(text):
        stop = _STATEMENT.match(text, start).end()  # type: ignore[union-attr]
        if text.startswith("[", stop):
            raise _fault(text, stop, "a comment is never closed")
        yield _Span(start, stop)
        start = stop + 1


def _unquoted(label: str) -> str:
    """A label as it was meant. Underscores stay.

    >>> _unquoted("'Baird''s tapir'"), _unquoted("Tapirus_bairdii")
    ("Baird's tapir", 'Tapirus_bairdii')
    """
    mark = label[0]
    return label[1:-1].replace(2 * mark, mark) if mark in "'\"" else label


def _parse(text: str, span: _Span) -> _Parsed:
    """Return one tree. Each step reads a label, a length and the mark after them.

    >>> _parse("((a:1,b)90,c)", _Span(0, 13))[:3]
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
            raise _fault(text, step.start(3), _misplaced(mark, within, parents))
        if closed >= 0:
            if label:
                labels[closed] = _unquoted(label)
        elif label and (name := _unquoted(label)).strip():
            leaves[len(parents)] = name
            parents.append(within)
        else:
            raise _fault(text, step.start(3), "a leaf has no name")
        has_lengths = has_lengths or bool(length)
        if not mark:
            break
        closed, within = (within, parents[within]) if mark == ")" else (-1, within)
    return _Parsed(parents, leaves, labels, has_lengths)


def _fault(text: str, at: int, cause: str) -> InputError:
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


def _check_size(text: str, span: _Span) -> None:
    if (
        text.count("(", *span) + text.count(",", *span) > limits.TREE_NODES
    ):  # comments have commas too
        bare = re.sub(_COMMENT, "", text[slice(*span)])
        if (nodes := bare.count("(") + bare.count(",") + 1) > limits.TREE_NODES:
            raise InputError(
                f"The tree has {nodes:,} nodes, more than the limit of {limits.TREE_NODES:,}. "
                "Prune it to the leaves that you need."
            )


def is_newick(source: Source) -> bool:
    """Whether one pair of brackets holds all else, up to a semicolon or the end of the head."""
    head = source.head[_start(source.head) :]
    if not head.startswith("(", _gap_end(head, _Span(0, len(head)))):
        return False
    tree, end, rest = re.sub(f"{_COMMENT}|{_QUOTED}", "", head).partition(";")
    depths = list(accumulate(1 if mark == "(" else -1 for mark in re.findall("[()]", tree)))
    is_whole = bool(end) and not rest.partition("\n")[0].strip() and depths[-1] == 0
    is_one = 0 not in depths[:-1] and (len(depths) > 2 or (is_whole and "," in tree))
    return is_one or BY_WORD.get(source.origin.extension) is BY_WORD["newick"]


def _start(text: str) -> int:
    """Return where the trees begin: after their count, which PHYLIP and PAML write first."""
    found = re.match(r"\s*+\d++(?: ++\d++)?+ *+\n\s*+(?=\()", text)
    return found.end() if found else 0


def parse_newick(source: Source, request: Request) -> Content:
    text = source.text
    spans = [span for span in _statements(text, _start(text)) if _gap_end(text, span) < span.stop]
    if not spans:
        raise InputError("The file holds no tree. Export it again.")
    trees = (partial(_tree_order, text, span, {}, request.rooted) for span in spans)
    return Content([Trees({f"tree {k}": tree for k, tree in enumerate(trees, 1)})])


def _tree_order(text: str, span: _Span, translate: Mapping[str, str], rooted: bool | None) -> Order:
    """The tree in a stretch of text. `translate` has the names that its leaves stand for."""
    tree = _parse(text, span)
    leaves = {node: translate.get(label, label) for node, label in tree.leaves.items()}
    _check_leaves(leaves)
    inner, notes = _inner_names(tree.inner_labels, leaves)
    if tree.has_lengths:
        notes.append(routine("Branch lengths are not scored."))
    forest = Forest(np.array(tree.parents))
    items, structure, details = tree_parts(forest, leaves | inner, np.array(list(leaves)))
    if rooted is None:
        mark = re.search(r"\[&([RU])\]", text[span.start : _gap_end(text, span)].upper())
        is_taxonomy = details.unnamed is None and bool(inner)
        rooted = mark[1] == "R" if mark else is_taxonomy or tree.parents.count(0) != 3
        if not (rooted or mark):
            guess = "Taken as unrooted, since the top has three branches. If it is a root, pass "
            notes.append(note(guess, Option("rooted", True), "."))
    read_as = "a rooted tree" if rooted else "an unrooted tree"
    details = replace(details, rooted=rooted, notes=tuple(notes), read_as=read_as)
    return Order.build(items, structure, details)


def _gap_end(text: str, span: _Span) -> int:
    return re.compile(_GAP).match(text, *span).end()  # type: ignore[union-attr]


def _check_leaves(leaves: dict[int, str]) -> None:
    if hybrids := [name for name in leaves.values() if "#" in name and _HYBRID.search(name)]:
        raise InputError(
            f"{quote(hybrids[0])} marks a node with two parents, so this is a network and no "
            "tree. Export one of its trees, or its links as a table of nodes and parents."
        )
    if len(set(leaves.values())) < len(leaves):
        repeated = [name for name, times in Counter(leaves.values()).items() if times > 1]
        raise InputError(
            f"Trees are compared by their leaves' names, and these repeat: {some(repeated)}. "
            "Give each leaf a name of its own."
        )


def _inner_names(
    labels: dict[int, str], leaves: dict[int, str]
) -> tuple[dict[int, str], list[Note]]:
    """The labels that are names: no support value, and borne by one node alone."""
    names, supports, notes = {}, [], []
    for node, label in labels.items():
        if support := _SUPPORT.match(label):
            supports.append(support[0].rstrip(":"))
        if name := label[support.end() if support else 0 :].strip():
            names[node] = name
    if supports:
        notes.append(routine(f"Inner labels such as {quote(supports[0])} are support values."))
    times = Counter([*names.values(), *leaves.values()] if names else ())
    if repeated := list(dict.fromkeys(name for name in names.values() if times[name] > 1)):
        names = {node: name for node, name in names.items() if times[name] == 1}
        what = count(len(repeated), "inner label")
        notes.append(loss(f"Passed over {what} that several nodes bear: {some(repeated)}."))
    return names, notes


def parse_nexus(source: Source, request: Request) -> Content:
    """Return a Nexus file's trees by name. Each is parsed only when asked for."""
    text, block = source.text, ""
    trees: dict[str, Callable[[], Order]] = {}
    taxa: list[str] = []
    translate: dict[str, str] = {}
    for start, stop in _statements(text):
        found = _COMMAND.match(text, start, stop)
        assert found
        command, rest = found[1].lower(), _Span(found.end(), stop)
        if command == "begin":
            block = "".join(_words(text, rest)).lower()
            # With no table, a number that is no taxon's name is a taxon's position.
            names = set(taxa)
            translate = {str(k): x for k, x in enumerate(taxa, 1) if str(k) not in names}
        elif command == "taxlabels":
            taxa = list(map(_unquoted, _words(text, rest)))
        elif block == "trees" and command == "translate":
            translate = _table(text, rest)
        elif block == "trees" and command in ("tree", "utree"):
            if not (title := _TITLE.match(text, *rest)):
                raise _fault(text, rest.start, 'a name and "=" were expected')
            name = _unquoted(title[1].strip() or f"tree {len(trees) + 1}")
            while name in trees:
                name += f" ({len(trees) + 1})"
            rooted = False if command == "utree" and request.rooted is None else request.rooted
            trees[name] = partial(_tree_order, text, _Span(title.end(), stop), translate, rooted)
    if not trees:
        raise InputError(
            "This Nexus file holds no tree, and its sequences or characters are not read. "
            "Pass the file of trees that was inferred from it."
        )
    return Content([Trees(trees)])


def _words(text: str, span: _Span) -> list[str]:
    return [word for word in _WORD.findall(text, *span) if word]


def _table(text: str, span: _Span) -> dict[str, str]:
    """Return the TRANSLATE table, whose pairs are separated by commas."""
    words = _words(text, span)
    keys, names = list(map(_unquoted, words[::3])), list(map(_unquoted, words[1::3]))
    if len(keys) != len(names) or set(words[2::3]) - {","} or "," in words[::3] + words[1::3]:
        raise _fault(text, span.start, "TRANSLATE needs a key and a name between its commas")
    if len(set(keys)) < len(keys) or not all(map(str.strip, names)):
        raise _fault(text, span.start, "TRANSLATE has a key twice, or an empty name")
    return dict(zip(keys, names, strict=True))
