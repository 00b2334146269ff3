"""A file on the Picker: its arrival, the options chosen for it, and what came of reading it."""

from __future__ import annotations

import io
import itertools
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from posim_nb.errors import InputError, PosimWarning
from posim_nb.messages import PYTHON, Message, Options, Reading, joined, quote
from posim_nb.messages.voice import literal
from posim_nb.orders.order import Order
from posim_nb.readers.content.table import Table
from posim_nb.readers.formats.known import BY_WORD
from posim_nb.readers.guessing.survey import options_for
from posim_nb.readers.request import Request
from posim_nb.readers.together import Outcome, read_together
from posim_nb.widgets.picker.voice import HOLDS, Json, changed, column_text, said

_TICKETS = itertools.count(1)
_ENDINGS = {f".{word}" for word in (*BY_WORD, "txt", "gz", "bz2", "xz", "zip")}
READ_OPTIONS = {option.name for option in fields(Request)}
_MENUS_OWN = ("voter", "column")
LEVELS = -1
"""In place of a column: several of them, one for each level."""
MOST_VALUES = 500


def nearby() -> list[str]:
    """Return the names of the files beside the notebook that could be read."""
    found = (path for path in Path().glob("[!.]*") if path.suffix.lower() in _ENDINGS)
    return sorted(path.name for path in found if path.is_file())


class Upload:
    """A file that arrives in pieces, from js/src/picker/upload.ts."""

    def __init__(self, name: str, size: int) -> None:
        self.name, self.size = name, size
        self.ticket = next(_TICKETS)
        """Tells its pieces from those of a file that was dropped in the same place before."""
        self._file = io.BytesIO()

    def add(self, piece: bytes) -> None:
        self._file.write(piece)

    def file(self) -> io.BytesIO:
        """The whole file, with its name."""
        if self._file.tell() != self.size:
            raise InputError(
                f"{self._file.tell():,} bytes of {quote(self.name)} arrived, and it has "
                f"{self.size:,}. Drop it again."
            )
        self._file.name = self.name
        return self._file


@dataclass
class FileSlot:
    """One file: what it is, what was chosen for it, and what came of reading it."""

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

    def code(self, path: str) -> str:
        """Return the Python that reads the file at `path` as it was read here."""
        options = dict(self.used)
        if (voter := options.pop("voter", None)) is not None:
            return f"{PYTHON.reading(Reading(path, options, 'read_all'))}[{literal(voter)}]"
        if self.order and options != self.options:  # a column that is passed would join the name
            options["name"] = self.order.name
        return PYTHON.reading(Reading(path, options))

    def said(self, message: Message) -> list[str | Json]:
        """Return a message about the file in pieces, with a button for each new way to read it."""
        pieces = said(message, READ_OPTIONS, self.used)
        for button in (x for x in pieces if isinstance(x, dict) and self.outcome.are_trees):
            button["text"] = button["text"].removeprefix("sheet ")  # a tree's option is `sheet`
        return pieces

    def choose(self, change: Json, *, whole: bool) -> None:
        options = changed(self.options, change, whole=whole)
        table = self.outcome.table
        self.options = options if table is None else _completed(options, table)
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


def _completed(options: dict[str, Any], table: Table) -> dict[str, Any]:
    """Turn the menus' own "filter" and "column" into options of `read`.

    "column" stays if the data does not say what it holds: bare numbers have no better end.
    """
    options = dict(options)
    if (column := options.pop("filter", None)) is not None:
        values = values_in(table, table.find(column, "where"))
        options["where"] = {column: values[-1] if values else ""}
    if (column := options.get("column")) == LEVELS:
        every = [table.reference(at) for at in range(table.width)]
        known = options_for(table, None) or {"levels": every}
    else:
        known = {} if column is None else options_for(table, table.find(column, "column"))
    if known:
        del options["column"]
    return options | known


def values_in(table: Table, column: int) -> list[str]:
    return table.text(column).drop_nulls().unique().sort().head(MOST_VALUES).to_list()
