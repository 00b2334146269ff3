"""DOT's published grammar, for Lark's LALR parser, which takes linear time and never recurses.

pydot's time doubles with each level of subgraphs, and pygraphviz brings all of Graphviz.
"""

from __future__ import annotations

import html
import re
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from lark import Lark, Token, Transformer, UnexpectedInput

from posim_nb.readers import limits
from posim_nb.readers.formats.common.faults import damaged, too_deep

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
_BRACES = {"LBRACE": 1, "RBRACE": -1}
Attributes: TypeAlias = dict[str, str]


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


class Graph(NamedTuple):
    is_directed: bool
    body: Subgraph


class _Statements(Transformer[Token, list[Graph]]):
    """A method for each rule, which is given what the rule matched."""

    def start(self, graphs: list[Graph]) -> list[Graph]:
        return graphs

    def graph(self, found: list[Any]) -> Graph:
        return Graph(found[0].type == "DIGRAPH", found[-1])

    def body(self, found: list[Any]) -> Subgraph:
        return Subgraph(None, found)

    def subgraph(self, found: list[Any]) -> Subgraph:
        return found[-1]._replace(name=found[0] if len(found) > 1 else None)

    def defaults(self, found: list[Any]) -> Defaults:
        return Defaults(found[0].lower(), found[1])

    def setting(self, found: list[str]) -> Defaults:
        return Defaults("graph", self.attributes(found))

    def chain(self, found: list[Any]) -> Chain:
        return Chain(found[:-1:2], found[-1] or {})

    def nodes(self, names: list[str]) -> list[str]:
        return names

    def node(self, name_and_port: list[str]) -> str:
        return name_and_port[0]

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
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=_Statements())


def graphs(text: str) -> list[Graph]:
    parsing, depth = _parser().parse_interactive(text), 0
    try:
        for token in parsing.iter_parse():
            depth += _BRACES.get(token.type, 0)
            if depth > limits.GRAPH_NESTING:
                raise too_deep(limits.GRAPH_NESTING)
        return parsing.feed_eof()  # type: ignore[no-untyped-call]
    except UnexpectedInput as error:
        is_cut = getattr(getattr(error, "token", None), "type", None) == "$END"
        place = f"see line {error.line}, column {error.column}"
        raise damaged("DOT", "it ends too soon" if is_cut else place) from None
