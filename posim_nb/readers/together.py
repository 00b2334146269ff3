"""Files that are to be compared, each read with the others' readings as evidence."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from typing import Any

from posim_nb.errors import InputError
from posim_nb.orders.order import Order
from posim_nb.readers.choice import choose
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Ballots, Content
from posim_nb.readers.content.table import Table
from posim_nb.readers.content.trees import Trees
from posim_nb.readers.guessing.evidence import PLAIN
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.opening import open_source
from posim_nb.readers.request import Request, checked
from posim_nb.readers.route import chosen_part, read_plan, read_whole
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.tables.body import as_table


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
        if firmest and (
            file.plan is None or (file.plan is not firmest and file.plan.weight < PLAIN)
        ):
            file.choose(firmest)
    return [file.finished() for file in files]


class _File:
    def __init__(self, source: object, options: Mapping[str, Any]) -> None:
        self.outcome, self.origin = Outcome(), Origin.of(source)
        self.plan: Plan | None = None
        self._table: Table | None = None
        self._name = options.get("name") or self.origin.file_name
        with self._keeping_errors():
            self._request = checked(**options)
            self._content = open_source(source, self.origin, self._request)
            self._open(self._content, self._request)
        self.choose(None)

    def choose(self, other: Plan | None) -> None:
        if self._table is not None:
            with self._keeping_errors():
                self.plan = choose(self._table, self._request, self.origin, other)
                self.outcome.error = None

    def finished(self) -> Outcome:
        if self.plan is not None:
            with self._keeping_errors():
                self.outcome.order = read_plan(self.plan, self._content, self.origin)
                self.outcome.error = None
        return self.outcome

    def _open(self, content: Content, request: Request) -> None:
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
            self.outcome.order = read_whole(part, content, self.origin, request)

    @contextmanager
    def _keeping_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.outcome.error = type(error)(error.message.about(self._name))
