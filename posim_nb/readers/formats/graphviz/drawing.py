"""The nodes and edges that a graph's statements draw."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise, product

from posim_nb.errors import InputError
from posim_nb.readers.formats.graphviz.grammar import Attributes, Chain, Subgraph


@dataclass
class Drawing:
    budget: int
    """How many more edges and attributes there may be, since {a b} -> {c d} multiplies."""
    nodes: dict[str, None] = field(default_factory=dict)
    attributes: dict[str, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    links: list[tuple[str, str]] = field(default_factory=list)
    invisible: int = 0
    subgraphs: dict[str, dict[str, None]] = field(default_factory=dict)

    def draw(self, graph: Subgraph, for_nodes: Attributes, edge_style: str) -> dict[str, None]:
        """Returns the subgraph's nodes. Defaults hold for what is first named after them."""
        members = {} if graph.name is None else self.subgraphs.setdefault(graph.name, {})
        for statement in graph.statements:
            if isinstance(statement, Chain):
                for end in self._chain(statement, for_nodes, edge_style):
                    members |= end
            elif statement.kind == "node":
                self._spend(len(for_nodes))
                for_nodes = for_nodes | statement.attributes
            elif statement.kind == "edge":
                edge_style = statement.attributes.get("style", edge_style)
        return members

    def _chain(self, chain: Chain, for_nodes: Attributes, style: str) -> list[dict[str, None]]:
        ends = []
        for end in chain.ends:
            if isinstance(end, Subgraph):
                ends.append(self.draw(end, for_nodes, style))
                self._spend(len(ends[-1]))
                continue
            ends.append(dict.fromkeys(end))
            for node in end:
                if node not in self.nodes:
                    self.nodes[node] = None
                    self._set(node, for_nodes)
                if len(chain.ends) == 1:
                    self._set(node, chain.attributes)
        for tails, heads in pairwise(ends):
            self._spend(len(tails) * len(heads))
            if "invis" in chain.attributes.get("style", style):
                self.invisible += len(tails) * len(heads)
            else:
                self.links += product(tails, heads)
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
