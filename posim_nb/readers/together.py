"""Files that are to be compared, each read with the others' readings as evidence."""

from __future__ import annotations

import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from posim_nb.errors import InputError
from posim_nb.orders.order import Order
from posim_nb.readers.choice import choose
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Ballots, Content, Trees
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.evidence import PLAIN
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.one_order import chosen_part, open_source, read_plan, read_structured
from posim_nb.readers.request import Request, checked
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.tables.body import as_table

_COLUMNS = ("item", "label", "parent", "path", "levels", "code")
_MANNER = ("path_separator", "namesakes", "relations", "reverse")


@dataclass
class Outcome:
    """An order or an error, and as much of the file as could be opened, for showing."""

    order: Order | None = None
    """Its `details.options` read the file alone in the same way."""
    error: InputError | None = None
    table: Table | None = None
    """With all its rows. Where the sheet is in doubt, the first sheet's."""
    sheets: list[str] = field(default_factory=list)
    """Those that could be meant, if the options named none."""
    are_trees: bool = False
    """Whether the `sheets` are the trees of a Newick or Nexus file."""
    ballots: Ballots = field(default_factory=dict)


def read_together(wanted: Sequence[tuple[object, Mapping[str, Any]]]) -> list[Outcome]:
    """Read each source with its options. What `read` would find plain is read no differently.

    >>> import io
    >>> old = "Journal,IF(2021)\\nOak,9.5\\nElm,7.5\\n"
    >>> new = "Journal,Issues,IF(2022)\\nOak,12,6.5\\nElm,4,8.5\\n"
    >>> read_together([(io.StringIO(old), {}), (io.StringIO(new), {})])[1].order.details.options
    {'item': 'Journal', 'score': 'IF(2022)'}
    """
    files = [_File(source, options) for source, options in wanted]
    plans = [file.plan for file in files if file.plan]
    firmest = max(plans, key=lambda plan: plan.weight, default=None)
    for file in files:
        is_open = file.plan is None or (file.plan is not firmest and file.plan.weight < PLAIN)
        if firmest and is_open:
            file.choose(firmest)
    return [file.finished() for file in files]


class _File:
    """A source with its plan, not yet finished. `content` spares it a second parsing."""

    def __init__(
        self, source: object, options: Mapping[str, Any], content: Content | None = None
    ) -> None:
        self.outcome, self.origin = Outcome(), Origin.of(source)
        self.content = content
        self.plan: Plan | None = None
        self._table: Table | None = None
        self._name = options.get("name") or self.origin.file_name
        with self._keeping_errors():
            self._request = checked(**options)
            self.content = content or open_source(source, self.origin, self._request)
            self._open(self.content, self._request)
        self.choose(None)

    def choose(self, other: Plan | None) -> None:
        if self._table is not None:
            with self._keeping_errors():
                self.plan = choose(self._table, self._request, self.origin, other)
                self.outcome.error = None

    def finished(self) -> Outcome:
        if self.plan and self.content:
            with self._keeping_errors():
                self.outcome.order = read_plan(self.plan, self.content, self.origin)
                self.outcome.error = None
        return self.outcome

    def _open(self, content: Content, request: Request) -> None:
        """Keep what a widget could show of the file, and read it now if it is no table."""
        first = content.parts[0]
        if isinstance(first, dict):
            self.outcome.ballots = first
        if isinstance(first, Trees) and len(first.by_name) > 1:
            self.outcome.sheets, self.outcome.are_trees = list(first.by_name), True
        if len(content.parts) > 1:
            self.outcome.sheets = [str(getattr(part, "sheet", "")) for part in content.parts]
        try:
            part = chosen_part(content, self.origin, request)
        except InputError:
            if isinstance(first, Table | Grid):
                with suppress(InputError):
                    self.outcome.table = as_table(first, replace(request, where=None))
            raise
        if isinstance(part, Table):
            self._table, self.outcome.table = part, part.whole or part
        else:
            self.outcome.order = read_structured(part, content, self.origin, request)

    @contextmanager
    def _keeping_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.outcome.error = type(error)(error.message.about(self._name))


def read_candidate(source: Any, given: Mapping[str, Any], reference: Order) -> Outcome:
    """Read a hierarchy that is to be scored against a reference, with its cycles kept.

    Unless `given` names columns, it takes the reference's options where they fit. They fit if they
    give an order that holds as many of the reference's items as the file's own reading does.
    Positions do not fit a file whose header says which column is which.
    """
    if hasattr(source, "read") or Path(source).is_fifo():  # these can be read only once
        given = {"name": "standard input" if hasattr(source, "read") else "pipe", **given}
        source = source.read() if hasattr(source, "read") else Path(source).read_bytes()
    own, options = _with_cycles(source, given), reference.details.options
    taken = {key: options[key] for key in (*_COLUMNS, *_MANNER) if key in options}
    if not taken or given.keys() & {*_COLUMNS} - {"label"}:
        return own
    if own.order is not None and (
        taken.items() <= own.order.details.options.items()
        or (_names_columns(own.order) and not _names_columns(reference))
    ):
        return own
    alike = _with_cycles(source, taken | dict(given))
    return alike if _shared(alike, reference) >= max(_shared(own, reference), 0) else own


def _with_cycles(source: Any, options: Mapping[str, Any]) -> Outcome:
    """The source read with its cycles kept, or plainly if its shape can have none."""
    content = None
    for tried in ({"cycles": "keep", **options}, options):
        file = _File(io.BytesIO(source) if type(source) is bytes else source, tried, content)
        if file.finished().order is not None:
            break
        content = file.content
    return file.outcome


def _names_columns(order: Order) -> bool:
    return any(isinstance(order.details.options.get(key), str) for key in _COLUMNS)


def _shared(outcome: Outcome, reference: Order) -> int:
    """How many of the reference's items it holds, or −1 if it is no order."""
    if outcome.order is None:
        return -1
    return len(reference.numbers.keys() & outcome.order.numbers.keys())
