"""Nodes and links into a network, with a count of the statements that were not followed."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Note, count, loss, quote
from posim_nb.readers import limits
from posim_nb.readers.content.parts import Network

Attributes: TypeAlias = Mapping[str, Mapping[Any, Any]]
"""For each attribute, the text or the list of texts of every node that has it."""
_DOWN = re.compile(r"[-–—=]*>+|[→⟶⇒➔➜]")
_UP = re.compile(r"<[-=]+|[←⟵⇐]")


def network(
    ids: Collection[Hashable], links: Collection[tuple[Any, Any]], attributes: Attributes
) -> Network:
    """Return the network of these nodes and links.

    Both ends of every (upper, lower) link must be among the ids.
    """
    check_attributes(len(ids), len(attributes))
    position = dict(zip(ids, range(len(ids)), strict=True))
    ends = np.fromiter(map(position.__getitem__, chain.from_iterable(links)), np.int64)
    columns = {name: _column(values, ids) for name, values in attributes.items() if values}
    names = pl.Series(list(map(str, ids)), dtype=pl.String)
    return Network(names, columns, ends[0::2].copy(), ends[1::2].copy())


def from_nodes(
    nodes: Mapping[Any, Mapping[str, Any]], links: Collection[tuple[Any, Any]]
) -> Network:
    """Return the network of nodes with attributes of any type, but for inner objects."""
    attributes: dict[str, dict[Any, Any]] = defaultdict(dict)
    for node, held in nodes.items():
        for name, value in held.items():
            if isinstance(value, list):
                attributes[name][node] = list(map(str, value))
            elif value is not None and not isinstance(value, Mapping):
                attributes[name][node] = str(value)
    attributes.pop("id", None)
    return network(nodes, links, attributes)


def check_attributes(nodes: int, attributes: int) -> None:
    if attributes > limits.ATTRIBUTES or nodes * attributes > limits.CELLS:
        raise InputError(
            f"The {nodes:,} nodes have {attributes:,} different attributes. The limits are "
            f"{limits.ATTRIBUTES:,} attributes and {limits.CELLS:,} cells. Export only those that "
            "you need."
        )


def _column(values: Mapping[Any, Any], ids: Collection[Hashable]) -> pl.Series:
    cells = list(map(values.get, ids))
    if list not in set(map(type, values.values())):
        return pl.Series(cells, dtype=pl.String)
    return text_lists([[cell] if isinstance(cell, str) else cell for cell in cells])


def text_lists(cells: list[Any]) -> pl.Series:
    """Return lists of texts as a series.

    Polars takes a Python list of lists one row at a time, and splits text far faster.
    """
    joined = pl.Series(["\0".join(cell) if cell else None for cell in cells], dtype=pl.String)
    return joined.str.split("\0").fill_null([])


@dataclass
class PassedOver:
    """The statements that were not followed, counted by kind.

    >>> passed = PassedOver()
    >>> passed.add("union", "of classes", "Tool")
    >>> print(*passed.notes())
    Did not follow 1 union of classes ("Tool").
    """

    _counts: Counter[tuple[str, str]] = field(default_factory=Counter)
    _examples: dict[tuple[str, str], str] = field(default_factory=dict)

    def add(self, noun: str, which: str, example: str, times: int = 1) -> None:
        """Count one statement. `noun` takes a plural s, and `which` follows it."""
        if times:
            self._counts[noun, which] += times
            self._examples.setdefault((noun, which), example)

    def notes(self) -> list[Note]:
        kinds = [
            f"{count(times, noun)} {which}".rstrip()
            + f" ({'such as ' * (times > 1)}{quote(self._examples[noun, which])})"
            for (noun, which), times in self._counts.most_common()
        ]
        return [loss(f"Did not follow {'; '.join(kinds)}.")] if kinds else []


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
