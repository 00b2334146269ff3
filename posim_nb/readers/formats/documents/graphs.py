"""Graphs in JSON, as networkx, d3 and Cytoscape write them."""

from __future__ import annotations

from typing import Any

from posim_nb.errors import InputError
from posim_nb.messages import some
from posim_nb.readers.content.parts import Network
from posim_nb.readers.formats.common.faults import undirected
from posim_nb.readers.formats.common.graphs import from_nodes

_LINKS = ("links", "edges", "adjacency")


def is_graph(data: dict[str, Any]) -> bool:
    held = data["elements"] if isinstance(data.get("elements"), dict) else data
    return isinstance(held.get("nodes"), list) and any(key in held for key in _LINKS)


def as_graph(data: dict[str, Any]) -> Network:
    """Return the network that a JSON graph holds.

    Links have a source and a target, or stand in a list for each node under "adjacency".
    """
    if data.get("directed") is False:
        raise undirected('set "directed" to true')
    held = data["elements"] if isinstance(data.get("elements"), dict) else data
    try:
        listed = list(map(_fields, held["nodes"]))
        ids = [node.get("id", str(at)) for at, node in enumerate(listed)]
        nodes = dict(zip(ids, listed, strict=True))
        key = next(key for key in _LINKS if key in held)
        if key == "adjacency":
            rows = zip(ids, held[key], strict=True)
            links = [(upper, lower["id"]) for upper, row in rows for lower in row]
        else:
            links = [(link["source"], link["target"]) for link in map(_fields, held[key])]
        unknown = [end for link in links for end in link if end not in nodes]
    except (KeyError, TypeError, AttributeError, ValueError):
        raise InputError(
            'A graph needs nodes with an "id", and links with a "source" and a "target", or else '
            'an "adjacency" list for each node.'
        ) from None
    if unknown:
        raise InputError(f"Links name {some(unknown)}, which the nodes do not list. Add them.")
    return from_nodes(nodes, links)


def _fields(element: dict[str, Any]) -> dict[str, Any]:
    """Return an element's fields, which Cytoscape keeps under "data"."""
    is_wrapped = isinstance(element.get("data"), dict) and not {"id", "source"} & set(element)
    return element["data"] if is_wrapped else element
