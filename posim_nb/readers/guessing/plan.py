"""What choosing hands to building."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from posim_nb.messages import Note
from posim_nb.orders.order import Order
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import IMPLIED, Request


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """How to read a table: the options that were asked for, and those picked for the rest."""

    table: Table
    asked: Request
    picked: Mapping[str, Any] = field(default_factory=dict)
    weight: float = math.inf
    """How firm the evidence is."""
    notes: Sequence[Note] = ()
    built: Order | None = None
    """The order without these notes, if it was built to try the plan."""

    @cached_property
    def request(self) -> Request:
        """What was asked and what was picked. A list of names, alone, has no shape."""
        return replace(self.asked, **self.picked)

    def on(self, rows: Table) -> Plan:
        """The same plan for other rows of the table."""
        return replace(self, table=rows, built=None)

    def header(self, option: str | None) -> str:
        """The header of the one column that an option names, or nothing."""
        column = getattr(self.request, option or "", None)
        is_one = isinstance(column, str | int) and column not in IMPLIED
        return self.table.headers[self.table.find(column, str(option))] if is_one else ""
