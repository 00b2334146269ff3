"""What a format finds in a source."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import polars as pl

from posim_nb.messages import Note
from posim_nb.orders.arrays import Ints
from posim_nb.orders.details import Retired
from posim_nb.orders.order import Order
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.table import Table


@dataclass(eq=False, repr=False)
class Nested:
    """A tree as a table: a row for each node, with its path and its parent's row."""

    table: Table
    paths: list[tuple[str, ...]]
    parents: list[int]


@dataclass(eq=False, repr=False)
class Network:
    """Nodes, and links between their positions."""

    ids: pl.Series
    attributes: dict[str, pl.Series]  # text, or lists of text, with an entry for each node
    upper: Ints
    lower: Ints
    notes: list[Note] = field(default_factory=list)
    is_top_down: bool = False  # the format says which end is on top
    permanent_ids: bool = False
    retired: Mapping[Hashable, Retired] = field(default_factory=dict)
    uncompared: Mapping[str, frozenset[int]] = field(default_factory=dict)


class Trees(NamedTuple):
    """The trees of a Newick or Nexus file, or a saved dendrogram."""

    by_name: dict[str, Callable[[], Order]]
    """Each is parsed when it is asked for, since a file may hold thousands."""


Ballots: TypeAlias = dict[str, Order]
Piece: TypeAlias = Table | Grid | Nested | Network | Ballots | Trees


@dataclass(eq=False, repr=False)
class Content:
    parts: Sequence[Piece]  # several only for tables among which `sheet` did not choose
    has_sheets: bool = False  # the source holds several tables, whether or not one was named
    notes: list[Note] = field(default_factory=list)
    sha256: Callable[[], str] | None = None  # of the source's bytes, before unpacking
