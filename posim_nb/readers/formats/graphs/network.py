"""Nodes and links into a network, with a count of the statements that were not followed."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Note, count, loss, quote
from posim_nb.readers import limits
from posim_nb.readers.content.parts import Network

Links: TypeAlias = Collection[tuple[Any, Any]]  # each as (upper, lower)
Attributes: TypeAlias = Mapping[str, Mapping[Any, Any]]
"""For each attribute, the text or the list of texts of every node that has it."""
Edge: TypeAlias = tuple[str, str, str]
"""Two names, and between them the mark that they were written with."""
_DOWN = re.compile(r"[-–—=]*>+|[→⟶⇒➔➜]")
_UP = re.compile(r"<[-=]+|[←⟵⇐]")


def network(
    ids: Collection[Hashable], links: Links, attributes: Attributes, *notes: Note
) -> Network:
    """Return the network of these nodes and links. Both ends of every link must be among them."""
    check_attributes(len(ids), len(attributes))
    position = dict(zip(ids, range(len(ids)), strict=True))
    ends = np.fromiter(map(position.__getitem__, chain.from_iterable(links)), np.int64)
    columns = {name: _column(values, ids) for name, values in attributes.items() if values}
    names = pl.Series(list(map(str, ids)), dtype=pl.String)
    return Network(names, columns, ends[0::2].copy(), ends[1::2].copy(), list(notes))


def from_nodes(nodes: Mapping[Any, Mapping[str, Any]], links: Links, *notes: Note) -> Network:
    """Return the network of nodes with attributes of any type, but for inner objects."""
    attributes: dict[str, dict[Any, Any]] = defaultdict(dict)
    for node, held in nodes.items():
        for name, value in held.items():
            if isinstance(value, list):
                attributes[name][node] = list(map(str, value))
            elif value is not None and not isinstance(value, Mapping):
                attributes[name][node] = str(value)
    attributes.pop("id", None)
    return network(nodes, links, attributes, *notes)


def from_edges(nodes: Iterable[str], edges: Iterable[Edge], *notes: Note) -> Network:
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
    return network(ids, links, {}, *notes, *passed.notes())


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


class PassedOver:
    """The statements that were not followed, counted by kind.

    >>> passed = PassedOver()
    >>> passed.add("union", "of classes", "Tool")
    >>> print(*passed.notes())
    Did not follow 1 union of classes ("Tool").
    """

    def __init__(self) -> None:
        self._examples: dict[tuple[str, str], list[str]] = defaultdict(list)

    def add(self, noun: str, which: str, *examples: str) -> None:
        """Count a statement for each example. `noun` takes a plural s, and `which` follows it."""
        if examples:
            self._examples[noun, which] += examples

    def notes(self) -> list[Note]:
        kinds = [
            f"{count(len(each), noun)} {which}".rstrip()
            + f" ({'such as ' * (len(each) > 1)}{quote(each[0])})"
            for (noun, which), each in sorted(self._examples.items(), key=lambda k: -len(k[1]))
        ]
        return [loss(f"Did not follow {'; '.join(kinds)}.")] if kinds else []


def boxed(members: Iterable[str]) -> list[Note]:
    """Return the note on the members of yEd's groups, which are no links."""
    passed = PassedOver()
    passed.add("membership", "in a group that is drawn as a box", *members)
    return passed.notes()
