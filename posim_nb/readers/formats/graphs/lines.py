"""Links as lines: arrows, a parent and its children, tagged vertices and edges, or an edge list."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import takewhile

from posim_nb.errors import InputError
from posim_nb.messages import Option, note, routine
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import clean, shape
from posim_nb.readers.content.parts import Content, Network
from posim_nb.readers.formats import delimited
from posim_nb.readers.formats.graphs.arrows import from_arrows
from posim_nb.readers.formats.graphs.network import from_edges
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_SHORT = 20_000  # bytes
_TAGS = ("v ", "v\t", "e ", "e\t")
_WITH_DATA = re.compile(r"^\s*+(\S++)\s++(\S++)\s++\{.*\}\s*+$")


def _lines(text: str) -> list[str]:
    return [line for line in text.split("\n") if line.strip() and line[0] != "#"]


def _links(lines: list[str], *, asked: bool = False) -> Network | None:
    if not lines:
        return None
    found = _from_edge_list(lines) or _from_tagged(lines)
    return found or from_arrows(lines, asked=asked) or _from_children(lines)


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
