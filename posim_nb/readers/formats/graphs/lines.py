"""Links as lines: arrows, a parent and its children, tagged vertices and edges, or an edge list."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise, takewhile
from typing import TypeAlias

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, loss, note, routine, some
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import clean, shape
from posim_nb.readers.content.parts import Content, Network
from posim_nb.readers.formats import delimited
from posim_nb.readers.formats.graphs.network import from_edges
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_SHORT = 20_000  # bytes
_TAGS = ("v ", "v\t", "e ", "e\t")
_WITH_DATA = re.compile(r"^\s*+(\S++)\s++(\S++)\s++\{.*\}\s*+$")
Chain: TypeAlias = list[str]
"""A line's names, with the mark between each two."""

_TIP = re.compile(r"[<>→⟶⇒➔➜←⟵⇐↔]")
_ARROW = re.compile(r"<-{1,3}+>?|(?<!-)-{1,3}>>?|[–—]>|(?<=\s)={1,2}>|[→⟶⇒➔➜←⟵⇐↔]")
_MARK = re.compile(rf"({_ARROW.pattern}|(?<=\s)(?:---?|o-o)(?=\s))")
_GREATER = re.compile(r"(?<=\s)(>)(?=\s)")
_LABELLED = re.compile(r"(?<=\s)--?(?:\[[^][]*+\]|\([^()]*+\)|[\w.]++)--?>|--?>\|[^|]*+\|")
_NUMBER = r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?%?"
_WEIGHT = re.compile(
    rf"(?:[\s,;:=](?:\w++=)?{_NUMBER}|\s\((?:\w++ ?[=:] ?)?{_NUMBER}\)"
    rf"|(?<=.)\[(?:{_NUMBER}|\w++ ?=[^][]*+)\])$"
)
_REMARK = re.compile(r"(?:^//|\s//|\s#)\s.*")
_LABEL = re.compile(r"\s:\s[^<>]*+$")
_COUNTER = re.compile(r"^(?:\d++[.):,]?\s++|[-*•]\s++)")
_CELLS = re.compile(r"\t|[,;|]\S")
_UNWEIGHTED = "Every link counts alike, whatever its weight or label."


def _lines(text: str) -> list[str]:
    return [line for line in text.split("\n") if line.strip() and line[0] != "#"]


def _links(lines: list[str], *, asked: bool = False) -> Network | None:
    if not lines:
        return None
    found = _from_edge_list(lines) or _from_tagged(lines)
    return found or _from_arrows(lines, asked=asked) or _from_children(lines)


def is_links(source: Source) -> bool:
    """Whether the lines are links, or begin as links do.

    Only the whole of a long file shows whether its lines name each other.
    """
    if len(source.data) <= _SHORT:
        return _links(_lines(source.text)) is not None
    first = _lines(source.head[:_SHORT].rpartition("\n")[0])
    return bool(first and (_links(first) or first[0][:2] in _TAGS or _may_list_children(first)))


def parse_links(source: Source, request: Request) -> Content:
    if found := _links(_lines(source.text), asked=request.format is not None):
        return Content([found])
    if request.format is None:  # it only began as links do
        return delimited.parse_csv(source, request)
    said = "The lines hold no arrows, and are not each a parent and its children."
    raise InputError(f"{said} For links in two columns, leave ", Option("format"), " out.")


def _from_children(lines: list[str]) -> Network | None:
    """Return the links, if each line is a parent and then its children, as in an adjacency list."""
    for rows in _ways_to_split(lines):
        if _list_children(rows, has_colons=_have_colons(lines)):
            edges = ((clean(row[0]), "->", clean(child)) for row in rows for child in row[1:])
            said = "Read each line as a parent and then its children. If the first name is the "
            advice = note(f"{said}lower one, pass ", Option("reverse", True), ".")
            return from_edges((clean(row[0]) for row in rows), edges, advice)
    return None


def _may_list_children(first: list[str]) -> bool:
    """Whether the first lines of a long file are reason enough to split all of it."""
    for rows in _ways_to_split(first):
        parents = {row[0] for row in rows if row}
        is_named = all(map(all, rows)) and any(not parents.isdisjoint(row[1:]) for row in rows)
        if is_named and len(parents) >= 0.9 * len(rows) and len(set(map(len, rows))) > 2:
            return True
    return False


def _ways_to_split(lines: list[str]) -> Iterator[list[list[str]]]:
    """Yield each way to cut the lines into a node and its neighbours."""
    head = lines[:200]
    if _have_colons(lines):
        halves = [(line + " ").partition(":\t" if ":\t" in line else ": ") for line in lines]
        for mark in (",", ";", None):
            yield [[first.strip(), *_fields(rest, mark)] for first, _, rest in halves]
        return
    mark = next((m for m in "\t;," if 3 * sum(m in line for line in head) > len(head)), None)
    if mark and max(line.count(mark) for line in head) < 2:
        return
    rows = [_fields(line, mark) for line in head]
    if any(len(row) > 2 for row in rows) and all(map(all, rows)):
        yield [_fields(line, mark) for line in lines]


def _have_colons(lines: list[str]) -> bool:
    return all(re.search(r":(?:\s|$)", line) for line in lines[:200])


def _fields(line: str, mark: str | None) -> list[str]:
    line = line.rstrip().rstrip(mark)
    return [field.strip().strip('"') for field in line.split(mark)] if line else []


def _list_children(rows: list[list[str]], *, has_colons: bool) -> bool:
    """Whether the rows are parents with their children, and no table.

    Such rows name each other in any position and differ in length, unless a colon shows the parent.
    """
    if len(rows) < 2 or not all(row and all(row) and len(set(row)) == len(row) for row in rows):
        return False
    parents = {row[0] for row in rows}
    named = Counter(child for row in rows for child in row[1:])
    inner = len(parents & named.keys())
    if len(parents) < 0.9 * len(rows) or 2 * inner < len(parents):
        return False
    is_header = rows[0][0] not in named and parents.isdisjoint(rows[0][1:])
    if is_header and any(map(vocabulary.is_familiar, rows[0])):
        return False
    is_numbered = all(shape(name) == "number" for name in parents)
    if is_numbered and any(shape(name) != "number" for name in named):
        return False  # ids beside names
    widths = Counter(map(len, rows))
    if has_colons and max(widths) > 2:
        return True
    positions = {at for row in rows for at, name in enumerate(row) if at and name in parents}
    is_tree = max(named.values()) == 1 and inner == len(parents) - 1
    is_ragged = len(widths) > 2 and max(widths.values()) < 0.9 * len(rows)
    # A row of a table may stop short, but its columns still hold different kinds of thing.
    is_spread = len(positions) > 1 and (len(rows) >= 10 or 3 * inner >= 2 * len(parents))
    is_small = len(widths) > 1 and len(rows) < 10
    return (is_tree and (is_spread or len(widths) > 1)) or (is_spread and (is_ragged or is_small))


def _from_tagged(lines: list[str]) -> Network | None:
    """Return the links, if each line begins with v for a vertex or e for an edge."""
    if not all(line[:2] in _TAGS for line in lines):
        return None
    rows = [line.split() for line in lines]
    nodes = {row[1]: None for row in rows if row[0] == "v" and len(row) > 1}
    edges = [row for row in rows if row[0] == "e"]
    for at in (1, 2):  # the edge's own name may come first
        if edges and all(len(r) > at + 1 and r[at] in nodes and r[at + 1] in nodes for r in edges):
            said = note("Read each e line as a link, with its first vertex on top.")
            return from_edges(nodes, ((row[at], "->", row[at + 1]) for row in edges), said)
    return None


def _from_edge_list(lines: list[str]) -> Network | None:
    """Return the links, if each line is two names and a dict of attributes, as networkx writes."""
    found = list(takewhile(bool, map(_WITH_DATA.findall, lines)))
    said = routine("Read each line as a link, with its first name on top.")
    edges = ((upper, "->", lower) for ((upper, lower),) in found)
    return from_edges((), edges, said) if len(found) == len(lines) else None


def _from_arrows(lines: list[str], *, asked: bool = False) -> Network | None:
    """The links, unless the lines are paths from a root, or a table with arrows in its cells."""
    first = list(filter(_TIP.search, lines[:2000]))
    has_arrows = any(map(_ARROW.search, first))
    if not has_arrows and not any(map(_GREATER.search, first)):
        return None
    notes = [routine("Read each arrow as a link, with its tail on top.")]
    if has_arrows and any(map(_REMARK.search, lines[:2000])):
        remarks = [found[0].strip() for found in map(_REMARK.search, lines) if found]
        lines = list(filter(None, (_REMARK.sub("", line).strip() for line in lines)))
        notes.append(note(f"Left out what seem to be comments: {some(remarks)}."))
    if has_arrows and any(_LABELLED.search(line) or _LABEL.search(line) for line in first):
        lines = [_LABEL.sub("", _LABELLED.sub("->", line)) for line in lines]
        notes.append(note(_UNWEIGHTED))
    rows = [row for line in lines for row in _chains(line, _MARK if has_arrows else _GREATER)]
    chains, alone = [row for row in rows if len(row) > 1], [row[0] for row in rows if len(row) == 1]
    if not chains or not all(map(all, chains)):
        return None
    notes += _take_off_numbers(chains)
    chains = _one_head_each(chains, notes)
    is_table = len(rows[0]) == 1 and _CELLS.search(rows[0][0])
    if not asked and (is_table or not _are_links(chains, alone, has_arrows=has_arrows)):
        return None
    edges = [
        (_name(row[at - 1]), row[at], _name(row[at + 1]))
        for row in _without_heading(chains, notes)
        for at in range(1, len(row), 2)
    ]
    titles = {line: None for line in alone if line.endswith(":")}
    if len(rows[0]) == len(alone) == 1 and all(_name(alone[0]) not in edge for edge in edges):
        titles[alone[0]] = None
    if titles:
        notes.append(loss(f"Left out what seems to be a title: {some(titles)}."))
    return from_edges([_name(line) for line in alone if line not in titles], edges, *notes)


def _chains(line: str, mark: re.Pattern[str]) -> list[Chain]:
    """Return a line's chains: `a -> b, b -> c` holds two. An arrow may point to nothing."""
    line = line.strip().rstrip(";")
    parts = re.split("[,;]", line)
    rows = [mark.split(part) for part in (parts if all(map(mark.search, parts)) else [line])]
    rows = [[part.strip() for part in row] for row in rows]
    return [row if row[-1] else row[:-2] or row for row in rows]


def _name(written: str) -> str:
    is_quoted = len(written) > 2 and written[0] == written[-1] and written[0] in "\"'"
    return clean(written[1:-1] if is_quoted else written)


def _take_off_numbers(chains: list[Chain]) -> list[Note]:
    """Take a counter off the start of each line, and a weight off its end.

    In `Step 1 -> Step 2` the numbers belong to the names, since fewer names meet without them.
    """
    notes = []
    for end, pattern in ((0, _COUNTER), (-1, _WEIGHT)):
        written = [row[end] for row in chains]
        found = list(map(pattern.search, written))
        # Where only some lines have one, a bare number after a name is another name.
        if not all(found) and not any(each and each[0][-1] in ")]" for each in found):
            continue
        bare = [pattern.sub("", name).strip(" \t,;:=") for name in written]
        others = {row[-1 - end] for row in chains}
        is_one_sided = not any(map(pattern.search, others))
        if end == 0:  # the weights are still on
            others |= {_WEIGHT.sub("", name).strip(" \t,;:=") for name in others}
        gain = len(others.intersection(bare)) - len(others.intersection(written))
        is_likely = gain == 0 and all(found) and is_one_sided and len(set(bare)) > 1
        is_bracketed = gain == 0 and all(each[0][-1] == "]" for each in found if each)
        if all(bare) and (gain > 0 or is_likely or (is_bracketed and is_one_sided)):
            for row, name in zip(chains, bare, strict=True):
                row[end] = name
            notes += [note(_UNWEIGHTED)] if end else []
    return notes


def _one_head_each(chains: list[Chain], notes: list[Note]) -> list[Chain]:
    """Split `a -> b, c` in two, if such a part is the tail of an arrow and no tail has the mark."""
    tails = {row[0] for row in chains}
    for mark in (",", " "):
        if any(mark in tail for tail in tails) or not any(mark in row[-1] for row in chains):
            continue
        heads = [[name.strip() for name in row[-1].strip("[]{} ").split(mark)] for row in chains]
        pairs = list(zip(chains, heads, strict=True))
        met = {name for row, names in pairs if len(names) > 1 for name in names if name != row[0]}
        # A word of a longer name is easily another name, so spaces need more evidence.
        if len(met & tails) >= (1 if mark == "," else len(tails) / 2):
            notes.append(note("Read the names after an arrow as several items."))
            return [[*row[:-1], name] for row, names in pairs for name in names if name]
    return chains


def _without_heading(chains: list[Chain], notes: list[Note]) -> list[Chain]:
    """Skip a first line such as `parent -> child`. After `child -> parent`, arrows point up."""
    first, *rest = chains
    is_heading = len(first) == 3 and rest and all(map(vocabulary.is_familiar, first[::2]))
    if not is_heading or any(name in first[::2] for row in rest for name in row[::2]):
        return chains
    if not vocabulary.says(first[2], vocabulary.PARENT):
        notes.append(note(f"Skipped the heading {some([' '.join(first)])}."))
        return rest
    notes[0] = note(f"Put each arrow's head on top, as the heading {some([' '.join(first)])} says.")
    return [row[::-1] for row in rest]


def _are_links(chains: list[Chain], alone: list[str], *, has_arrows: bool) -> bool:
    """Whether the chains are links, and not paths.

    A path begins at a root, but a link may begin where another ends.
    """
    if 2 * sum(any(map(_CELLS.search, row)) for row in chains) > len(chains):
        return False
    tails = {row[0] for row in chains}
    heads = {name for row in chains for name in row[2::2]}
    if len(set(alone) - tails - heads) > len(chains):
        return False
    inner = tails & heads
    if all(len(row) == 3 for row in chains):
        lists_roots = tails <= set(alone) and heads.isdisjoint(alone)
        return not lists_roots if has_arrows else 2 * len(inner) >= len(tails)
    shared = sum(one[:3] == other[:3] for one, other in pairwise(chains))
    is_mixed = len({mark for row in chains for mark in row[1::2]}) > 1
    return has_arrows and (is_mixed or (3 * len(inner) >= len(tails) and not shared))
