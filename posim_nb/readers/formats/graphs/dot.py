"""Graphviz's DOT. An edge runs from upper to lower, as `dot` lays it out.

Lark's LALR parser reads the published grammar in linear time, and never recurses. pydot's time
doubles with each level of subgraphs, and pygraphviz brings all of Graphviz.
"""

from __future__ import annotations

import html
import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise, product
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias

from lark import Lark, Token, Transformer, UnexpectedInput

from posim_nb.errors import InputError
from posim_nb.messages import Option, caution, note, some
from posim_nb.readers import limits
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.faults import check_depth, damaged, undirected
from posim_nb.readers.formats.graphs.network import PassedOver, network
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_GRAMMAR = r"""
start: graph+
graph: "strict"i? (DIGRAPH | GRAPH) [name] body
body: "{" (_statement ";"?)* "}"
_statement: chain | defaults | setting
defaults: (GRAPH | NODE | EDGE) attributes
setting: name "=" name
chain: _end (ARROW _end)* [attributes]
_end: nodes | subgraph
nodes: node ("," node)*
node: name (":" name)~0..2
subgraph: ("subgraph"i name?)? body
attributes: ("[" (name "=" name (";" | ",")?)* "]")+
name: WORD | HTML | QUOTED ("+" QUOTED)*

DIGRAPH: "digraph"i
GRAPH: "graph"i
NODE: "node"i
EDGE: "edge"i
ARROW: "->" | "--"
WORD: /[A-Za-z_\x80-\U0010ffff][\w\x80-\U0010ffff]*|-?(\.[0-9]+|[0-9]+(\.[0-9]*)?)(?!\w)/
QUOTED: /"(?:[^"\\]++|\\.)*+"/s
HTML: /<(?:[^<>]++|<[^<>]*+>)*+>/
%ignore /[ \t\n\f]+|\/\/.*|#.*|\/\*[\s\S]*?\*\//
"""
_TOO_MANY = (
    "Edges between subgraphs, or default attributes, multiply past the limit for a file of this "
    "size. Write the edges out one by one."
)
_BRACES = {"LBRACE": 1, "RBRACE": -1}
Attributes: TypeAlias = dict[str, str]
_OF_EDGES = ("style", "constraint", "dir", "arrowhead")  # the attributes that bear on the order
_GAP = r"(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
_OPENING = re.compile(
    rf'{_GAP}(?:strict\s++)?(?:di)?graph\b{_GAP}(?:"(?:[^"\\]|\\.)*+"|[\w.-]++)?{_GAP}\{{',
    re.IGNORECASE,
)


class Defaults(NamedTuple):
    kind: str
    attributes: Attributes


class Chain(NamedTuple):
    """Nodes or subgraphs with an edge from each to the next. One alone only declares itself."""

    ends: list[list[str] | Subgraph]
    attributes: Attributes


class Subgraph(NamedTuple):
    name: str | None
    statements: list[Chain | Defaults]


class _DotStatements(Transformer[Token, list[Any]]):
    """A method for each rule, which is given what the rule matched."""

    start = nodes = body = staticmethod(list[Any])
    node = staticmethod(itemgetter(0))  # without its port

    def graph(self, found: list[Any]) -> tuple[bool, Subgraph]:
        return found[0].type == "DIGRAPH", Subgraph(None, found[-1])

    def subgraph(self, found: list[Any]) -> Subgraph:
        return Subgraph(found[0] if len(found) > 1 else None, found[-1])

    def defaults(self, found: list[Any]) -> Defaults:
        return Defaults(found[0].lower(), found[1])

    def setting(self, found: list[str]) -> Defaults:
        return Defaults("graph", self.attributes(found))

    def chain(self, found: list[Any]) -> Chain:
        return Chain(found[:-1:2], found[-1] or {})

    def attributes(self, found: list[str]) -> Attributes:
        return dict(zip(found[::2], found[1::2], strict=True))

    def name(self, tokens: list[Token]) -> str:
        if tokens[0].type == "WORD":
            return str(tokens[0])
        text = "".join(token[1:-1] for token in tokens)
        if tokens[0].type == "HTML":
            breaks = re.sub(r"(?i)<(?:br|/td)\b[^>]*>", " ", text)
            return html.unescape(re.sub(r"<[^>]*>", "", breaks))
        return text.replace('\\"', '"').replace("\\\n", "")


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=_DotStatements())


def graphs(text: str) -> list[tuple[bool, Subgraph]]:
    """Return whether each graph of the text is directed, and its statements."""
    parsing, depth = _parser().parse_interactive(text), 0
    try:
        for token in parsing.iter_parse():
            depth += _BRACES.get(token.type, 0)
            check_depth(depth, limits.GRAPH_NESTING)
        return parsing.feed_eof()  # type: ignore[no-untyped-call]
    except UnexpectedInput as error:
        is_cut = getattr(getattr(error, "token", None), "type", None) == "$END"
        place = f"see line {error.line}, column {error.column}"
        raise damaged("DOT", "it ends too soon" if is_cut else place) from None


@dataclass
class Scope:
    """A graph or a subgraph. One that is opened again still has its members and its settings."""

    members: dict[str, None] = field(default_factory=dict)
    settings: dict[str, Attributes] = field(default_factory=lambda: defaultdict(dict))
    """Its own attributes under "graph", and its own defaults under "node" and "edge"."""


@dataclass
class Drawing:
    """The nodes and edges that a graph's statements draw."""

    budget: limits.Budget  # of edges and attributes, since {a b} -> {c d} multiplies
    nodes: dict[str, None] = field(default_factory=dict)
    attributes: dict[str, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    edges: list[tuple[str, str, Attributes]] = field(default_factory=list)
    subgraphs: dict[str, Scope] = field(default_factory=dict)
    rows: list[Scope] = field(default_factory=list)
    """The subgraphs whose nodes are drawn side by side."""

    def draw(self, graph: Subgraph, for_nodes: Attributes, for_edges: Attributes) -> Scope:
        """Add the statements' nodes and edges. Defaults hold for what is first named after them."""
        scope = Scope() if graph.name is None else self.subgraphs.setdefault(graph.name, Scope())
        if scope.settings:
            self.budget.spend(len(for_nodes) + len(scope.settings["node"]))
            for_nodes = for_nodes | scope.settings["node"]
            for_edges = _edge_attributes(for_edges, scope.settings["edge"])
        for statement in graph.statements:
            if isinstance(statement, Chain):
                for end in self._chain(statement, for_nodes, for_edges):
                    scope.members |= end
                continue
            scope.settings[statement.kind] |= statement.attributes
            if statement.kind == "node":
                self.budget.spend(len(for_nodes))
                for_nodes = for_nodes | statement.attributes
            elif statement.kind == "edge":
                for_edges = _edge_attributes(for_edges, statement.attributes)
            elif "rank" in statement.attributes:
                self.rows.append(scope)
        return scope

    def _chain(
        self, chain: Chain, for_nodes: Attributes, for_edges: Attributes
    ) -> list[dict[str, None]]:
        ends = []
        for end in chain.ends:
            if isinstance(end, Subgraph):
                ends.append(self.draw(end, for_nodes, for_edges).members)
                self.budget.spend(len(ends[-1]))
                continue
            ends.append(dict.fromkeys(end))
            for node in end:
                if node not in self.nodes:
                    self.nodes[node] = None
                    self._set(node, for_nodes)
                if len(chain.ends) == 1:
                    self._set(node, chain.attributes)
        own = _edge_attributes(for_edges, chain.attributes) if chain.attributes else for_edges
        for tails, heads in pairwise(ends):
            self.budget.spend(len(tails) * len(heads))
            self.edges += product(tails, heads, [own])
        return ends

    def _set(self, node: str, attributes: Attributes) -> None:
        self.budget.spend(len(attributes))
        for name, value in attributes.items():
            self.attributes[name][node] = value


def _edge_attributes(defaults: Attributes, given: Attributes) -> Attributes:
    return defaults | {name: given[name] for name in _OF_EDGES if name in given}


def is_dot(source: Source) -> bool:
    return bool(_OPENING.match(source.head))


def parse_dot(source: Source, request: Request) -> Content:
    (is_directed, body), *others = graphs(source.text)
    if others:
        raise InputError(f"The file holds {len(others) + 1:,} graphs. Save one to a file.")
    if not is_directed:
        raise undirected('write "digraph" for "graph", and -> for --')
    drawing = Drawing(limits.Budget(len(source.text), _TOO_MANY))
    settings = drawing.draw(body, {}, {}).settings["graph"]
    if written := drawing.attributes.get("label"):
        shapes = drawing.attributes.get("shape", {})
        drawing.attributes["label"] = {
            node: _label(written.get(node, ""), node, shapes.get(node, ""))
            for node in drawing.nodes
        }
    drawing.attributes.pop("id", None)  # it names the node's element in an SVG file
    passed = PassedOver()
    found = network(drawing.nodes, _links(drawing, passed), drawing.attributes, *passed.notes())
    if clusters := [name for name in drawing.subgraphs if name.startswith("cluster")]:
        found.notes.append(note(f"Read only the edges. Clusters are no items: {some(clusters)}."))
    if settings.get("rankdir", "").upper() == "BT" and not request.reverse:
        said = "The file has rankdir=BT, which draws an edge's head on top. To read it so, pass "
        found.notes.append(caution(said, Option("reverse", True), "."))
        found.is_top_down = True  # one warning is enough
    return Content([found])


def _links(drawing: Drawing, passed: PassedOver) -> list[tuple[str, str]]:
    """The edges that put one end above the other. An arrow within a row still says which."""
    rows = {node: at for at, row in enumerate(drawing.rows) for node in row.members}
    links = []
    for tail, head, attributes in drawing.edges:
        has_arrow = not {"none", "both"} & {attributes.get("dir"), attributes.get("arrowhead")}
        if "invis" in attributes.get("style", ""):
            passed.add("invisible edge", "", f"{tail} -> {head}")
        elif attributes.get("constraint", "").lower() in ("false", "no", "0"):
            passed.add("edge", "with constraint=false", f"{tail} -> {head}")
        elif not has_arrow and rows.get(tail, -1) == rows.get(head):
            passed.add("edge", "of no direction within one rank", f"{tail} -> {head}")
        else:
            links.append((tail, head))
    return links


def _label(written: str, node: str, shape: str = "") -> str:
    r"""A label as it is drawn, on one line. Of a record, its fields with no braces or ports.

    >>> _label(r"\N:\nhand &amp; power", "Saws"), _label("{<f0> Saws|{3|4}}", "n1", "record")
    ('Saws: hand & power', 'Saws 3 4')
    """
    if shape in ("record", "Mrecord"):
        bare = re.sub(r"(\\.)|<[^<>]*>|[{}|]", lambda found: found[1] or " ", written)
        written = " ".join(bare.split())
    if "\\" in written:
        meanings = {"N": node, "n": " ", "l": " ", "r": " "}
        written = re.sub(r"\\(.)", lambda found: meanings.get(found[1], found[1]), written)
    return html.unescape(written) or node
