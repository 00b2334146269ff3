"""Edges with the mark that each was written with, into a network of the directed ones."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from posim_nb.readers.content.parts import Network
from posim_nb.readers.formats.common.graphs import network
from posim_nb.readers.formats.common.statements import PassedOver

_DOWN = re.compile(r"[-–—=]*>+|[→⟶⇒➔➜]")
_UP = re.compile(r"<[-=]+|[←⟵⇐]")


class Edge(NamedTuple):
    left: str
    mark: str
    right: str


def from_edges(nodes: Iterable[str], edges: Iterable[Edge]) -> Network:
    """Return the network with each arrow's tail on top. Marks such as <-> and o-> give no link."""
    ids, passed = dict.fromkeys(nodes), PassedOver()
    links = []
    for left, mark, right in edges:
        ids[left] = ids[right] = None
        if _DOWN.fullmatch(mark):
            links.append((left, right))
        elif _UP.fullmatch(mark):
            links.append((right, left))
        else:
            passed.add("edge", "of no single direction", f"{left} {mark} {right}")
    found = network(ids, links, {})
    found.notes += passed.notes()
    return found
