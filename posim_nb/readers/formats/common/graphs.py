"""Nodes with their attributes, and links between them, into a network."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.readers import limits
from posim_nb.readers.content.parts import Network

Attributes: TypeAlias = Mapping[str, Mapping[Any, Any]]
"""For each attribute, the text or the list of texts of every node that has it."""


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
