"""The nodes and edges that a graph's statements draw."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise, product

from posim_nb.errors import InputError
from posim_nb.readers.formats.graphviz.grammar import Attributes, Chain, Subgraph

_OF_EDGES = ("style", "constraint", "dir", "arrowhead")  # the attributes that bear on the order


@dataclass
class Scope:
    """A graph or a subgraph. One that is opened again still has its members and its settings."""

    members: dict[str, None] = field(default_factory=dict)
    settings: dict[str, Attributes] = field(default_factory=lambda: defaultdict(dict))
    """Its own attributes under "graph", and its own defaults under "node" and "edge"."""


@dataclass
class Drawing:
    budget: int
    """How many more edges and attributes there may be, since {a b} -> {c d} multiplies."""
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
            self._spend(len(for_nodes) + len(scope.settings["node"]))
            for_nodes = for_nodes | scope.settings["node"]
            for_edges = _bearing(for_edges, scope.settings["edge"])
        for statement in graph.statements:
            if isinstance(statement, Chain):
                for end in self._chain(statement, for_nodes, for_edges):
                    scope.members |= end
                continue
            scope.settings[statement.kind] |= statement.attributes
            if statement.kind == "node":
                self._spend(len(for_nodes))
                for_nodes = for_nodes | statement.attributes
            elif statement.kind == "edge":
                for_edges = _bearing(for_edges, statement.attributes)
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
                self._spend(len(ends[-1]))
                continue
            ends.append(dict.fromkeys(end))
            for node in end:
                if node not in self.nodes:
                    self.nodes[node] = None
                    self._set(node, for_nodes)
                if len(chain.ends) == 1:
                    self._set(node, chain.attributes)
        own = _bearing(for_edges, chain.attributes) if chain.attributes else for_edges
        for tails, heads in pairwise(ends):
            self._spend(len(tails) * len(heads))
            self.edges += product(tails, heads, [own])
        return ends

    def _set(self, node: str, attributes: Attributes) -> None:
        self._spend(len(attributes))
        for name, value in attributes.items():
            self.attributes[name][node] = value

    def _spend(self, amount: int) -> None:
        self.budget -= amount
        if self.budget < 0:
            raise InputError(
                "Edges between subgraphs, or default attributes, multiply past the limit for a "
                "file of this size. Write the edges out one by one."
            )


def _bearing(defaults: Attributes, given: Attributes) -> Attributes:
    return defaults | {name: given[name] for name in _OF_EDGES if name in given}
