"""`read_all`: many orders from one source."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from typing import Any

import polars as pl

from posim_nb.errors import InputError, warn
from posim_nb.messages import Message, did_you_mean, quote
from posim_nb.orders.inputs import naming
from posim_nb.orders.order import Order
from posim_nb.readers.building.build import build
from posim_nb.readers.building.finish import finished, from_source
from posim_nb.readers.building.hierarchies.trees import read_trees
from posim_nb.readers.choice import choose
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Content
from posim_nb.readers.content.table import Column, Table
from posim_nb.readers.content.trees import Trees
from posim_nb.readers.one import Readable
from posim_nb.readers.opening import open_source
from posim_nb.readers.request import Request, checked
from posim_nb.readers.route import FOR_TABLES, read_content
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.tables.body import as_table
from posim_nb.readers.wide import WideTable

_OPTIONS = [field.name for field in fields(Request) if field.name != "name"]
Columns = Sequence[Column] | Column | None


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
    `grade` or `grades={column: [best, ...]}`; for each sheet; or for each voter of a PrefLib
    file. With no columns given, it takes each that holds a list, and a warning names the rest.
    One that cannot be read is skipped with a warning. The other options are those of `read`.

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
        content = open_source(source, origin, shared)
        first = content.parts[0]
        if not isinstance(first, Table | Grid):
            if isinstance(first, Trees) and by in (None, "sheet"):
                trees = read_trees(first, origin, requests[0])
                return {
                    name: finished(from_source(tree, content, origin), name, content.notes)
                    for name, tree in trees
                }
            if by is not None:
                raise InputError("by= does not apply: this file is not a table. Leave it out.")
            if not isinstance(first, dict):
                order = read_content(content, origin, requests[0])
                return {order.name or "order": order}
            unused = [*FOR_TABLES, "item", "label", "aliases", "where", "reverse", "cycles"]
            requests[0].refuse(unused, "a PrefLib file gives its own orders")
            return {
                name: finished(from_source(order, content, origin), name, content.notes)
                for name, order in first.items()
            }

        if by is None and isinstance(first, Table) and first.preset:
            by = first.preset.by
        orders: dict[str, Order] = {}
        failures: dict[str, InputError] = {}
        cautions: list[Message] = []
        for name, found in _attempts(content, origin, requests, by, cautions):
            while name in orders or name in failures:
                name += "′"
            if isinstance(found, InputError):
                failures[name] = found
            else:
                orders[name] = finished(from_source(found, content, origin), name, content.notes)
        if not orders:
            raise next(iter(failures.values()))
    for caution in cautions:
        warn(caution)
    for name, error in failures.items():
        warn(f"Skipped {quote(name)}: ", error.message)
    return orders


def _columns(given: dict[str, Any], grades: Any) -> list[dict[str, Any]]:
    """The options that are each column's own."""
    scales = grades if isinstance(grades, Mapping) else {}
    common = None if isinstance(grades, Mapping) else grades
    listed = {option: _listed(value) for option, value in given.items()}
    graded = [*listed["grade"], *(column for column in scales if column not in listed["grade"])]
    found = [{option: column} for option in ("rank", "score") for column in listed[option]]
    found += [{"grade": column, "grades": scales.get(column, common)} for column in graded]
    return found + [{"grades": common}] * (common is not None and not graded)


def _listed(value: Any) -> list[Any]:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return list(value)
    return [] if value is None else [value]


def _attempts(
    content: Content,
    origin: Origin,
    requests: list[Request],
    by: Column | None,
    cautions: list[Message],
) -> Iterator[tuple[str, Order | InputError]]:
    """Each order with its name, or the reason why it cannot be read."""
    for part in content.parts:
        assert isinstance(part, Table | Grid)
        sheet = [str(part.sheet)] if len(content.parts) > 1 else []
        mark = os.urandom(8).hex()
        try:
            table = as_table(part, requests[0])
            groups = _groups(table, by)
            if not (requests[0].shape or requests[0].bounds or sheet) and by is None:
                wide = WideTable(table, requests[0], origin)
                if columns := wide.orders():
                    cautions += wide.cautions
                    lists = [name for name, _ in columns]
                    yield from ((n, _without(o, lists).annotated(table=mark)) for n, o in columns)
                    continue
        except InputError as error:
            yield " ".join(sheet), error
            continue
        idle = [] if by is None else _idle_headers(table, table.find(by, "by"))
        for request in requests:
            column = _column_name(table, request)
            names = sheet + [column] * (len(requests) > 1 or (not sheet and by is None))
            # Guessed once, on the largest group, so that every group is read in the same way.
            try:
                plan = choose(max(groups.values(), key=len), request, origin)
            except InputError as error:
                yield " ".join(names) or column, error
                continue
            for value, group in groups.items():
                name = " ".join(filter(None, [*names, value])) or origin.stem or "order"
                try:
                    order = _without(build(plan.on(group)), idle)
                    is_column = len(requests) > 1 and request.duplicates != "apart"
                    yield name, order.annotated(table=f"{mark} {value}") if is_column else order
                except InputError as error:
                    yield name, error


def _idle_headers(table: Table, by: int) -> list[str]:
    """Return the headers of the columns that cannot tell who is who within a group."""
    return [
        header
        for column, header in enumerate(table.headers)
        if table.preset
        or column == by
        or vocabulary.is_only(header, vocabulary.RANK | vocabulary.SCORE)
        or table.columns[column].n_unique() == 1
    ]


def _without(order: Order, idle: list[str]) -> Order:
    """Return the order without some columns. One with none left is paired far sooner."""
    if not idle or order.details.columns is None:
        return order
    kept = order.details.columns.select(c for c in order.details.columns if c.name not in idle)
    return order.annotated(columns=kept if kept.width else None)


def _groups(table: Table, by: Column | None) -> dict[str, Table]:
    if by is None:
        return {"": table}
    cells = table.text(table.find(by, "by")).fill_null("(empty)")
    groups = cells.to_frame("value").with_row_index().group_by("value", maintain_order=True)
    return {value: table.take(pl.Series(rows)) for value, rows in groups.agg("index").iter_rows()}


def _column_name(table: Table, request: Request) -> str:
    if request.shape not in ("rank", "score", "grade"):
        return request.shape or ""
    column = getattr(request, request.shape)
    if isinstance(column, int) and 0 <= column < table.width:
        return table.headers[column] or str(column)
    return str(column)
