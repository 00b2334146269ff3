"""Lines such as `rain -> mud`, which may be numbered and weighted."""

from __future__ import annotations

import re
from itertools import pairwise

from posim_nb.messages import Note, loss, note, routine, some
from posim_nb.readers.content.cells import clean
from posim_nb.readers.content.parts import Network
from posim_nb.readers.formats.links.edges import Edge, from_edges

_HEAD = re.compile(r"[<>→⟶⇒➔➜←⟵⇐↔]")
_ARROW = re.compile(r"(<-{1,3}+>|<-{1,3}+|(?<!-)-{1,3}>|(?<=\s)={1,2}>|[→⟶⇒➔➜←⟵⇐↔])")
_MARK = re.compile(rf"({_ARROW.pattern[1:-1]}|(?<=\s)(?:---?|o-o)(?=\s))")
_GREATER = re.compile(r"(?<=\s)(>)(?=\s)")
_NUMBER = r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?%?"
_WEIGHT = re.compile(
    rf"(?:[\s,;:=](?:\w++=)?{_NUMBER}|\s\((?:\w++ ?[=:] ?)?{_NUMBER}\)|\[[^][]*+\])$"
)
_COUNTER = re.compile(r"^(?:\d++[.):,]?\s++|[-*•]\s++)")
_CELLS = re.compile(r"\t|[,;|]\S")


def from_arrows(lines: list[str], *, asked: bool = False) -> Network | None:
    """The links, unless the lines are paths from a root, or a table with arrows in its cells."""
    first = [line for line in lines[:2000] if _HEAD.search(line)]
    has_arrows = any(map(_ARROW.search, first))
    if not has_arrows and not any(map(_GREATER.search, first)):
        return None
    split = (_MARK if has_arrows else _GREATER).split
    rows = [[part.strip() for part in split(line.strip().rstrip(";"))] for line in lines]
    rows = [row if row[-1] else row[:-2] or row for row in rows]  # an arrow to no children
    chains = [row for row in rows if len(row) > 1]
    if not chains or not all(all(row) for row in chains):
        return None
    notes = _take_off_numbers(chains)
    alone = [row[0] for row in rows if len(row) == 1]
    if not asked and not _are_links(chains, alone, has_arrows=has_arrows):
        return None
    tails = {row[0] for row in chains}
    is_listed = any(tails.intersection(row[-1].split(", ")) for row in chains if ", " in row[-1])
    edges = [
        Edge(_name(row[at - 1]), row[at], _name(head))
        for row in chains
        for at in range(1, len(row), 2)
        for head in _heads(row[at + 1], tails, is_listed=is_listed)
    ]
    if is_listed:
        notes.append(note("Read the names after an arrow, parted by commas, as several items."))
    named = {name for edge in edges for name in edge[::2]}
    titles = {line: None for line in alone if line.endswith(":")}
    if len(rows[0]) == 1 and len(alone) == 1 and _name(alone[0]) not in named:
        titles[alone[0]] = None
    if titles:
        notes.append(loss(f"Left out what seems to be a title: {some(titles)}."))
    found = from_edges([_name(line) for line in alone if line not in titles], edges)
    found.notes[:0] = [routine("Read each arrow as a link, with its tail on top."), *notes]
    return found


def _heads(written: str, tails: set[str], *, is_listed: bool) -> list[str]:
    return written.split(", ") if is_listed and written not in tails else [written]


def _name(written: str) -> str:
    is_quoted = len(written) > 2 and written[0] == written[-1] and written[0] in "\"'"
    return clean(written[1:-1] if is_quoted else written)


def _take_off_numbers(chains: list[list[str]]) -> list[Note]:
    """Take a counter off the start of each line, and a weight off its end.

    In `Step 1 -> Step 2` the numbers belong to the names, since fewer names meet without them.
    """
    notes = []
    for end, pattern in ((0, _COUNTER), (-1, _WEIGHT)):
        written = [row[end] for row in chains]
        bare = [pattern.sub("", name).strip(" \t,;:=") for name in written]
        others = {row[-1 - end] for row in chains}
        if not all(bare) or not any(map(pattern.search, written)):
            continue
        if end == 0:  # the weights are still on
            others |= {_WEIGHT.sub("", name).strip(" \t,;:=") for name in others}
        gain = len(others.intersection(bare)) - len(others.intersection(written))
        is_everywhere = all(map(pattern.search, written)) and not any(map(pattern.search, others))
        if gain > 0 or (gain == 0 and is_everywhere and len(set(bare)) > 1 + end):
            for row, name in zip(chains, bare, strict=True):
                row[end] = name
            if end:
                notes.append(note("Every link counts alike, whatever its weight or attributes."))
    return notes


def _are_links(chains: list[list[str]], alone: list[str], *, has_arrows: bool) -> bool:
    """A path begins at a root, but a link may begin where another ends."""
    if 2 * sum(any(map(_CELLS.search, row)) for row in chains) > len(chains):
        return False
    tails = {row[0] for row in chains}
    heads = {name for row in chains for name in row[2::2]}
    if len(set(alone) - tails - heads) > len(chains):
        return False
    inner = tails & (heads | {name for head in heads for name in head.split(", ")})
    longer = [row for row in chains if len(row) > 3]
    if not longer:
        lists_roots = tails <= set(alone) and heads.isdisjoint(alone)
        return not lists_roots if has_arrows else 2 * len(inner) >= len(tails)
    shared = sum(one[:3] == other[:3] for one, other in pairwise(chains))
    is_mixed = len({mark for row in chains for mark in row[1::2]}) > 1
    return has_arrows and (is_mixed or (3 * len(inner) >= len(tails) and not shared))
