"""What the formats that networkx parses have in common."""

from __future__ import annotations

from typing import TYPE_CHECKING

from posim_nb.errors import InputError
from posim_nb.readers.content.parts import Network

if TYPE_CHECKING:
    import networkx as nx

# What the networkx parsers let through from a file that is not as they expect. XML's ParseError
# is a SyntaxError.
MALFORMED = (SyntaxError, ValueError, LookupError, TypeError, AttributeError)


def damaged(format: str, error: Exception) -> InputError:
    return InputError(
        f"The file is truncated or is not valid {format} ({str(error)[:200]}). "
        "Download or export it again."
    )


def from_graph(graph: nx.Graph, remedy: str) -> Network:
    if not graph.is_directed():
        raise InputError(f"The graph is undirected, so no link says which end is on top. {remedy}")
    return Network(graph.nodes, list(graph.edges()))
