"""Causal graphs as dagitty and Tetrad write them. A cause is above its effect."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from itertools import product

from posim_nb.messages import quote
from posim_nb.readers import limits
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.faults import check_depth, damaged
from posim_nb.readers.formats.graphs.network import Edge, from_edges
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_R_CALL = r"""(?:library\(\w++\)\s*+)*+(?:[\w.]++ *+(?:<-|=) *+)?dagitty\(\s*+["']\s*+"""
_DAGITTY = re.compile(
    rf"(?:\s++|#.*+)*+(?P<call>{_R_CALL})?(?:dag|pdag|mag|pag)\b\s*+(?:[\w.]++\s*+)?(?=\{{)"
)
_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_TOKEN = re.compile(
    rf"""[\s;,]++ | \#.*+ | \[(?:{_QUOTED}|[^]["])*+\] | \w++\s*+=\s*+(?:{_QUOTED}|[\w.]++)
    | (?P<mark>[<@]?--?[>@]?) | (?P<name>{_QUOTED}|[\w.]++) | (?P<brace>[{{}}]) | (?P<other>.)""",
    re.VERBOSE,
)
_TETRAD_EDGE = re.compile(r"(?:\d+\.\s+)?(\S+)\s+([-<o]-[->o])\s+(\S+)")
_TOO_MANY = (
    "Edges between groups multiply past the limit for a file of this size. "
    "Write the edges out one by one."
)


@dataclass
class _Group:
    """A pair of braces that is still open."""

    members: dict[str, None] = field(default_factory=dict)
    last: list[str] = field(default_factory=list)  # the nodes that an edge would start from
    mark: str | None = None


def is_dagitty(source: Source) -> bool:
    return bool(_DAGITTY.match(source.head))


def parse_dagitty(source: Source, request: Request) -> Content:
    """Return dagitty's graph. An edge to a group in braces is an edge to each node in it."""
    opening = _DAGITTY.match(text := source.text)
    if opening and opening["call"]:
        text = re.sub(r"""(?<=\})\s*+["']\s*+\)\s*+\Z""", "", text)
    groups, budget = [_Group()], limits.Budget(len(text), _TOO_MANY)
    edges: list[Edge] = []
    for token in _TOKEN.finditer(text, opening.end() if opening else 0):
        group = groups[-1]
        is_stray = token[0] == "}" and (group.mark or len(groups) == 1)
        if token["other"] or is_stray or (token["mark"] and (group.mark or not group.last)):
            line = text.count("\n", 0, token.start()) + 1
            raise damaged("dagitty text", f"see {quote(token[0])} in line {line}")
        if token["mark"]:
            group.mark = token["mark"]
        elif token[0] == "{":
            groups.append(_Group())
            check_depth(len(groups) - 1, limits.GRAPH_NESTING)
        elif token["name"] or token["brace"]:
            name = re.sub(r'^"|"$|\\(.)', r"\1", token[0])
            nodes = list(groups.pop().members) if token["brace"] else [name]
            group = groups[-1]
            if group.mark:
                budget.spend(len(group.last) * len(nodes))
                edges += product(group.last, [group.mark], nodes)
            group.members |= dict.fromkeys(nodes)
            group.last, group.mark = nodes, None
    if len(groups) > 1 or groups[0].mark:
        raise damaged("dagitty text", "it ends too soon")
    return Content([replace(from_edges(groups[0].members, edges), is_top_down=True)])


def is_tetrad(source: Source) -> bool:
    return bool(re.search(r"^Graph Nodes:[ \t]*$", source.head[:2000], re.MULTILINE))


def parse_tetrad(source: Source, request: Request) -> Content:
    """Return Tetrad's graph.

    Later sections, and what follows an edge in its line, are statistics of the search.
    """
    nodes: list[str] = []
    edges, section = [], ""
    for number, line in enumerate(map(str.strip, source.text.split("\n")), 1):
        if line.endswith(":") and " " in line:
            section = line
        elif line and section == "Graph Nodes:":
            # A latent variable stands in brackets here, and without them in the edges.
            nodes += [re.sub(r"^\((.+)\)$", r"\1", name) for name in re.findall(r"[^;,\s]+", line)]
        elif line and section == "Graph Edges:":
            if not (found := _TETRAD_EDGE.match(line)):
                raise damaged("Tetrad text", f"line {number}, {quote(line)}, is no edge")
            edges.append((found[1], found[2], found[3]))
    return Content([replace(from_edges(nodes, edges), is_top_down=True)])
