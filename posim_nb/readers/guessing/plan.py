"""What guessing hands to building."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from posim_nb.messages import Note
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.candidate import Basis
from posim_nb.readers.request import Request


@dataclass(frozen=True)
class Plan:
    table: Table
    asked: Request
    picked: Mapping[str, Any] = field(default_factory=dict)
    basis: Basis = Basis.PLAIN
    notes: Sequence[Note] = ()

    @cached_property
    def request(self) -> Request:
        """With every column that is needed. A list of names, alone, has no shape."""
        return replace(self.asked, **self.picked)

    def on(self, rows: Table) -> Plan:
        """The same plan for other rows of the table."""
        return replace(self, table=replace(rows, notes=list(rows.notes)))

    def header(self, option: str) -> str | None:
        """The header of the column that an option names, if it names one."""
        column = getattr(self.request, option)
        return None if column is None else self.table.headers[self.table.find(column, option)]
