"""One of the two files: what it is, what was chosen for it, and what came of reading it."""

from __future__ import annotations

import io
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from posim_nb.errors import InputError, PosimWarning
from posim_nb.messages import Options, joined
from posim_nb.orders.order import Order
from posim_nb.readers.together import Outcome, read_together
from posim_nb.widgets.picker.choices import Json, changed
from posim_nb.widgets.picker.implied_options import completed
from posim_nb.widgets.picker.voice import HOLDS, column_text

_MENUS_OWN = ("voter", "column")


@dataclass
class FileSlot:
    name: str = ""
    source: io.BytesIO | str | None = None
    """The file that was sent, or the name of one in the notebook's folder."""
    options: dict[str, Any] = field(default_factory=dict)
    """Those of `read`, and the menus' own: a "voter", or a "column" that holds who knows what."""
    outcome: Outcome = field(default_factory=Outcome)

    @property
    def order(self) -> Order | None:
        return self.outcome.order

    @property
    def used(self) -> dict[str, Any]:
        """The options chosen, with those that reading picked."""
        return {**(self.order.details.options if self.order else {}), **self.options}

    @property
    def was_sent(self) -> bool:
        return isinstance(self.source, io.BytesIO)

    def has_file_of(self, other: FileSlot) -> bool:
        if isinstance(self.source, io.BytesIO) and isinstance(other.source, io.BytesIO):
            return self.source.getvalue() == other.source.getvalue()
        return self.source == other.source

    def choose(self, change: Json, *, whole: bool) -> None:
        options = changed(self.options, change, whole=whole)
        table = self.outcome.table
        self.options = options if table is None else completed(options, table)
        self.outcome = replace(self.outcome, order=None, error=None)

    def take(self, outcome: Outcome) -> None:
        """Store what reading gave, with the menus' own options applied."""
        # Once a sheet is named, reading opens no other.
        if not outcome.sheets:
            outcome = replace(outcome, sheets=self.outcome.sheets, are_trees=self.outcome.are_trees)
        if (voter := self.options.get("voter")) in outcome.ballots:
            outcome = replace(outcome, order=outcome.ballots[voter], error=None)
        elif len(outcome.ballots) > 1:
            ask = f"The file holds the orders of {len(outcome.ballots):,} voters. Choose one."
            outcome = replace(outcome, order=None, error=InputError(ask))
        elif (column := self.options.get("column")) is not None:
            ways = joined("\n", (Options({shape: column}) for shape in HOLDS))
            error = InputError(f"Say what {column_text(column)} holds:\n", ways)
            outcome = replace(outcome, order=None, error=error)
        self.outcome = outcome


def read_sides(sides: Sequence[FileSlot]) -> None:
    """Read the files that there are, each with the other's reading as evidence."""
    present = [side for side in sides if side.source is not None]
    wanted = [
        (side.source, {key: value for key, value in side.options.items() if key not in _MENUS_OWN})
        for side in present
    ]
    with warnings.catch_warnings(action="ignore", category=PosimWarning):  # shown as notes
        outcomes = read_together(wanted)
    for side, outcome in zip(present, outcomes, strict=True):
        side.take(outcome)
