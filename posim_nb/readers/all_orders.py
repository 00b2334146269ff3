"""`read_all`: many orders from one source."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from functools import cache, partial
from typing import Any

import polars as pl

from posim_nb.errors import InputError, warn
from posim_nb.messages import Message, did_you_mean, quote, say, some
from posim_nb.orders.inputs import naming
from posim_nb.orders.order import Order
from posim_nb.readers.building.build import build
from posim_nb.readers.building.hierarchies.from_graphs import read_trees
from posim_nb.readers.choice import choose
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Content, Trees
from posim_nb.readers.content.table import Column, Table, listed
from posim_nb.readers.formats import dataframes, known
from posim_nb.readers.formats.sheets import is_paperwork
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.one_order import (
    FOR_TABLES,
    Readable,
    finished,
    open_source,
    read_content,
)
from posim_nb.readers.request import RANKINGS, Request, checked
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.sources.source import Source, load
from posim_nb.readers.tables.body import as_table
from posim_nb.readers.wide_tables import WideTable

_OPTIONS = [field.name for field in fields(Request) if field.name != "name"]
Columns = Sequence[Column] | Column | None
_MIDNIGHT = r"(?<=\d{4}-\d\d-\d\d)[ T]00:00:00(?:\.0+)?(?![.\d])"


def read_all(
    source: Readable,
    *,
    by: Column | None = None,
    rank: Columns = None,
    score: Columns = None,
    grade: Columns = None,
    grades: Mapping[Any, Sequence[object]] | Sequence[object] | None = None,
    **options: Any,
) -> dict[str, Order]:
    """Read every order in a source, by name, ready for `compare_all`.

    There is one for each value of the column `by`; for each column listed in `rank`, `score`,
    `grade` or `grades={column: [best, ...]}`; for each sheet, or file in an archive; for each
    tree; or for each voter of a PrefLib file. With no columns given, it takes each that holds a
    list, and a warning names the rest. One that cannot be read is skipped with a warning. The
    other options are those of `read`.

    >>> import io
    >>> table = "year,club,points\\n2023,PSV,75\\n2023,AZ,67\\n2024,PSV,91\\n2024,AZ,65\\n"
    >>> list(read_all(io.StringIO(table), by="year"))
    ['2023', '2024']
    """
    for option in options.keys() - _OPTIONS:
        raise InputError(f"{option}= is not an option of read_all.{did_you_mean(option, _OPTIONS)}")
    origin = Origin.of(source)
    with naming(origin.file_name):
        shared = checked(**options)
        wanted = _columns({"rank": rank, "score": score, "grade": grade}, grades)
        requests = [checked(**options, **columns) for columns in wanted] or [shared]
        found = _Collection(origin, requests, by)
        if dataframes.is_frame(source):
            found.add_content(open_source(source, origin, shared))
        elif (file := load(source, origin, shared.encoding)).members and shared.sheet is None:
            found.add_archive(file)
        else:
            found.add_content(known.parse(file, shared))
        if not found.orders:
            raise next(iter(found.failures.values()))
    for caution in found.cautions:
        warn(caution)
    _warn_of_skipped(found.failures)
    return found.orders


def _warn_of_skipped(failures: dict[str, InputError]) -> None:
    """Warn once for each reason, whatever the counts in it, and name those that it held for."""
    alike: dict[str, list[str]] = {}
    for name, error in failures.items():
        alike.setdefault(re.sub(r"\([\d,]+\)", "", str(error)), []).append(name)
    for names in alike.values():
        first = f". As for {quote(names[0])}" * (len(names) > 1)
        warn(f"Skipped {some(names, 30)}{first}: ", failures[names[0]].message)


class _Orders(dict[str, Order]):
    """Orders by name, which also answer to the names that release 30f87ac gave them.

    It spelled a date with the time 00:00:00, called a table's one order as the file, and took
    any column that was headed as a rank. Such an order is read only when it is asked for.
    """

    def __init__(self) -> None:
        self.former: dict[str, Callable[[], Order]] = {}

    def __missing__(self, name: str) -> Order:
        if name in self.former:
            with suppress(InputError):
                return self.former[name]()
        elif isinstance(name, str) and re.search(_MIDNIGHT, name):
            return self[re.sub(_MIDNIGHT, "", name)]
        raise KeyError(name)

    def get(self, name: Any, default: Any = None) -> Any:
        try:
            return self[name]
        except KeyError:
            return default

    def __contains__(self, name: object) -> bool:
        return self.get(name) is not None

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class _Collection:
    """The orders read from a source so far, and the reasons why others could not be."""

    def __init__(self, origin: Origin, requests: list[Request], by: Column | None) -> None:
        self._origin, self._requests, self._by = origin, requests, by
        self.orders = _Orders()
        self.failures: dict[str, InputError] = {}
        self.cautions: list[Message] = []

    def add_archive(self, archive: Source) -> None:
        """Read each file as a workbook's sheet is read, under the name that `sheet` takes."""
        papers = list(filter(is_paperwork, archive.members))
        if 0 < len(papers) < len(archive.members):
            self.cautions.append(say(f"Passed over {some(papers)}, as no data."))
        for name in archive.members:
            if name not in papers or len(papers) == len(archive.members):
                try:
                    request = replace(self._requests[0], sheet=name)
                    self.add_content(known.parse(archive, request), name)
                except InputError as error:
                    self.failures[name] = error

    def add_content(self, content: Content, member: str = "") -> None:
        """Read each order of one file, which may be a `member` of an archive."""
        first, request, origin = content.parts[0], self._requests[0], self._origin
        found: Iterable[tuple[str, Order | InputError]]
        if isinstance(first, Table | Grid):
            found = self._from_tables(content, is_member=bool(member))
        elif isinstance(first, Trees) and self._by in (None, "sheet"):
            found = _within(member, list(read_trees(first, origin, request)))
        elif self._by is not None:
            raise InputError("by= does not apply: this file is not a table. Leave it out.")
        elif isinstance(first, dict):
            unused = [*FOR_TABLES, "item", "label", "aliases", "where", "reverse", "cycles"]
            request.refuse(unused, "a PrefLib file gives its own orders")
            found = _within(member, list(first.items()))
        else:
            whole = read_content(content, origin, replace(request, name=member or request.name))
            self.orders[whole.name or "order"] = whole
            return
        for name, order in found:
            while name in self.orders.keys() or name in self.failures:  # noqa: SIM118
                name += "′"
            if isinstance(order, InputError):
                self.failures[name] = order
            else:
                self.orders[name] = finished(order, name, content, origin)

    def _from_tables(
        self, content: Content, *, is_member: bool
    ) -> Iterator[tuple[str, Order | InputError]]:
        """Yield each order with its name, or the reason why it cannot be read."""
        first, request, by = content.parts[0], self._requests[0], self._by
        if by is None and isinstance(first, Table) and first.preset:
            by = first.preset.by
        for part in content.parts:
            assert isinstance(part, Table | Grid)
            sheet = [str(part.sheet)] if is_member or len(content.parts) > 1 else []
            try:
                table = as_table(part, request)
                is_open = not (request.shape or request.bounds or sheet) and by is None
                lists = self._from_columns(table, content) if is_open else []
                yield from lists or self._from_groups(table, by, sheet)
            except InputError as error:
                yield " ".join(sheet), error

    def _from_columns(self, table: Table, content: Content) -> list[tuple[str, Order]]:
        """Return the lists of a wide table, each without the others' columns."""
        request, origin = self._requests[0], self._origin
        wide, mark = WideTable(table, request, origin), os.urandom(8).hex()
        lists = wide.orders()
        names = [name for name, _ in lists]
        self.cautions += wide.cautions
        offers: dict[str, dict[str, Any]] = {origin.stem or "order": {}, **wide.headed_offers()}
        for name, offer in offers.items():
            reading = partial(read_content, content, origin, replace(request, **offer))
            self.orders.former[name] = cache(reading)
        return [(name, _without(order, names).annotated(table=mark)) for name, order in lists]

    def _from_groups(
        self, table: Table, by: Column | None, sheet: list[str]
    ) -> Iterator[tuple[str, Order | InputError]]:
        """Yield an order for each request and each value of `by`."""
        groups, mark, is_many = _groups(table, by), os.urandom(8).hex(), len(self._requests) > 1
        unfit = [] if by is None else _unfit_headers(table, table.find(by, "by"))
        is_alone = not sheet and by is None
        for request in self._requests:
            column = _column_name(table, request)
            names = sheet + [column] * (is_many or is_alone)
            # Guessed once, on the largest group, so that every group is read in the same way.
            try:
                plan = _plan(max(groups.values(), key=len), request, self._origin)
            except InputError as error:
                yield " ".join(names) or column, error
                continue
            if is_alone and not column and plan.request.shape not in RANKINGS:
                names = [plan.request.shape or ""]
            for value, group in groups.items():
                name = " ".join(filter(None, [*names, value])) or self._origin.stem or "order"
                try:
                    order = _without(build(plan.on(group)), unfit)
                    is_column = is_many and request.duplicates != "apart"
                    yield name, order.annotated(table=f"{mark} {value}") if is_column else order
                except InputError as error:
                    yield name, error


def _plan(group: Table, request: Request, origin: Origin) -> Plan:
    """Return how to read a group. A question offers only what holds within the group."""
    try:
        return choose(group, request, origin)
    except InputError:
        if group.whole is not None:
            choose(replace(group, whole=None), request, origin)
        raise


def _within(member: str, orders: list[tuple[str, Order]]) -> list[tuple[str, Order]]:
    """Return the orders named after their file in an archive, if they come from one."""
    if not member:
        return orders
    return [(f"{member}/{name}" if len(orders) > 1 else member, order) for name, order in orders]


def _columns(given: dict[str, Any], grades: Any) -> list[dict[str, Any]]:
    """Return the options that are each listed column's own."""
    scales = grades if isinstance(grades, Mapping) else {}
    common = None if isinstance(grades, Mapping) else grades
    named = {option: [] if value is None else listed(value) for option, value in given.items()}
    graded = [*named["grade"], *(column for column in scales if column not in named["grade"])]
    found = [{option: column} for option in ("rank", "score") for column in named[option]]
    found += [{"grade": column, "grades": scales.get(column, common)} for column in graded]
    return found + [{"grades": common}] * (common is not None and not graded)


def _unfit_headers(table: Table, by: int) -> list[str]:
    """Return the headers of the columns that cannot tell who is who within a group."""
    return [
        header
        for column, header in enumerate(table.headers)
        if table.preset
        or column == by
        or vocabulary.is_only(header, vocabulary.RANK | vocabulary.SCORE)
        or table.columns[column].n_unique() == 1
    ]


def _without(order: Order, unfit: list[str]) -> Order:
    """Return the order without some columns. One with none left is paired far sooner."""
    if not unfit or order.details.columns is None:
        return order
    kept = order.details.columns.select(c for c in order.details.columns if c.name not in unfit)
    return order.annotated(columns=kept if kept.width else None)


def _groups(table: Table, by: Column | None) -> dict[str, Table]:
    if by is None:
        return {"": table}
    cells = table.text(table.find(by, "by")).fill_null("(empty)")
    groups = cells.to_frame("value").with_row_index().group_by("value", maintain_order=True)
    return {value: table.take(pl.Series(rows)) for value, rows in groups.agg("index").iter_rows()}


def _column_name(table: Table, request: Request) -> str:
    """Return what to call an order that a request reads: its column, or the kind of hierarchy."""
    if request.shape not in RANKINGS:
        return request.shape or ""
    column = getattr(request, request.shape)
    if isinstance(column, int) and 0 <= column < table.width:
        return table.headers[column] or str(column)
    return str(column)
