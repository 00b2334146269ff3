"""Newick files, and what a parsed tree means: which labels are names, and whether it has a root."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import accumulate

import numpy as np

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, count, loss, note, quote, routine, some
from posim_nb.orders.clades import tree_parts
from posim_nb.orders.forest import Forest
from posim_nb.orders.order import Order
from posim_nb.readers.content.parts import Content
from posim_nb.readers.content.trees import Trees
from posim_nb.readers.formats.known import BY_WORD
from posim_nb.readers.formats.trees.syntax import COMMENT, GAP, QUOTED, Span, parse, statements
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_GAP = re.compile(GAP)
# 95, 95/100, 0.98/-, a star or ASTRAL's [q1=…]; and GTDB's 100: before a name.
_SUPPORT = re.compile(r"(?:[-+*/.\d]|(?<=\d)[eE])++(?::|\Z)|\[.*\]\Z")
_HYBRID = re.compile(r"#(?:H|LGT|R)\d+\Z")


def is_newick(source: Source) -> bool:
    """Whether one pair of brackets holds all else, up to a semicolon or the end of the head."""
    head = source.head[_start(source.head) :]
    if not head.startswith("(", _gap_end(head, Span(0, len(head)))):
        return False
    tree, end, rest = re.sub(f"{COMMENT}|{QUOTED}", "", head).partition(";")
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
    spans = [span for span in statements(text, _start(text)) if _gap_end(text, span) < span.stop]
    if not spans:
        raise InputError("The file holds no tree. Export it again.")
    trees = (partial(tree_order, text, span, {}, request.rooted) for span in spans)
    return Content([Trees({f"tree {k}": tree for k, tree in enumerate(trees, 1)})])


def tree_order(text: str, span: Span, translate: Mapping[str, str], rooted: bool | None) -> Order:
    """The tree in a stretch of text. `translate` has the names that its leaves stand for."""
    tree = parse(text, span)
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


def _gap_end(text: str, span: Span) -> int:
    return _GAP.match(text, *span).end()  # type: ignore[union-attr]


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
