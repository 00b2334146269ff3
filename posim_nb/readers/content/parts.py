"""What a format finds in a source."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from posim_nb.messages import Note
from posim_nb.orders.order import Order
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.table import Table


@dataclass
class Nested:
    """A tree as a table: a row for each node, with its path and its parent's row."""

    table: Table
    paths: list[tuple[str, ...]]
    parents: list[int]


@dataclass
class Network:
    nodes: Mapping[Any, Mapping[str, Any]]
    links: list[tuple[Any, Any]]
    notes: list[Note] = field(default_factory=list)
    is_top_down: bool = False  # the format says which end is on top


Ballots: TypeAlias = dict[str, Order]
Piece: TypeAlias = Table | Grid | Nested | Network | Ballots


@dataclass
class Content:
    parts: Sequence[Piece]  # several only for tables among which `sheet` did not choose
    has_sheets: bool = False  # the source holds several tables, whether or not one was named
    notes: list[Note] = field(default_factory=list)
