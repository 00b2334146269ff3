"""A table of items and their parents, into a hierarchy."""

from __future__ import annotations

import re
from collections import defaultdict

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, Options, caution, count, note, quote, routine, some
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.links import linked
from posim_nb.readers.building.items import item_details, named_rows
from posim_nb.readers.content.cells import MISSING, comparable
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.names import label_column
from posim_nb.readers.request import Request


def read_parents(table: Table, request: Request) -> Order:
    item = table.find(request.item, "item")  # type: ignore[arg-type]
    parent = table.find(request.parent, "parent")  # type: ignore[arg-type]
    if item == parent:
        raise InputError(
            Option("item"), " and ", Option("parent"), " are the same column. ", table.listing()
        )
    table = named_rows(table, item)
    names, cells = table.text(item), table.text(parent)
    first_rows = names.is_first_distinct().arg_true()
    listed = names.gather(first_rows).to_list()
    label = label_column(table, request, item, {parent})

    strangers = cells.filter(~cells.is_in(names.implode())).unique(maintain_order=True).to_list()
    meant = _resolve(strangers, listed, table, describes_items=label is not None)
    unlisted = [cell for cell in strangers if cell not in meant]
    if unlisted:
        _check_unlisted(table, item, parent, unlisted)
    links = [
        (upper, name)
        for name, cell in zip(names.to_list(), cells.to_list(), strict=True)
        if cell is not None
        for upper in meant.get(cell, (cell,))
    ]
    if len(listed) < len(names):
        _check_repeats(table, item, parent, label, request)
    number = {name: at for at, name in enumerate(listed + unlisted)}
    ends = np.array([number[end] for link in links for end in link], dtype=np.int64)
    order = linked(pl.Series(list(number)), ends[0::2], ends[1::2], request, table.notes)
    details = item_details(table, request, label, first_rows.extend_constant(None, len(unlisted)))
    return order.annotated(notes=tuple(table.notes), **details)


def _resolve(
    strangers: list[str], listed: list[str], table: Table, *, describes_items: bool
) -> dict[str, tuple[str, ...]]:
    """The listed items that are meant by parent cells which are not items themselves."""
    if not strangers:
        return {}
    known, folded = set(listed), defaultdict(list)
    for name, loose in zip(listed, comparable(pl.Series(listed)), strict=True):
        folded[loose.casefold()].append(name)
    # In a bare list of links, 0 is as likely the root's own id.
    nobody = MISSING | {"-1"} | ({"0"} if describes_items else set())
    meant: dict[str, tuple[str, ...]] = {}
    for cell in strangers:
        parts = tuple(filter(None, re.split(r"\s*[,;|]\s*", cell)))
        loose = re.sub(r"^(-?\d+)[.,]0+$", r"\1", cell).casefold()
        near = folded.get(loose, [])
        if cell.lower() in nobody or (loose in nobody and not near):
            meant[cell] = ()
        elif len(near) == 1:
            meant[cell] = (near[0],)
        elif parts and known.issuperset(parts):
            meant[cell] = parts
    if marks := [cell for cell, parents in meant.items() if not parents]:
        table.notes.append(note(f"Took {some(marks)} to mean no parent."))
    if others := [cell for cell, parents in meant.items() if parents]:
        table.notes.append(
            note(
                f"Matched {count(len(others), 'parent cell')} to listed items, such as "
                f"{quote(others[0])} to {some(meant[others[0]])}."
            )
        )
    return meant


def _check_unlisted(table: Table, item: int, parent: int, unlisted: list[str]) -> None:
    """A root need not have a row. Parents that belong to another column are a mistake."""
    cells, wanted = table.text(parent), set(comparable(pl.Series(unlisted)))
    wanted = wanted - {"0"} or wanted  # the roots' mark, which no column need hold
    if len(unlisted) > cells.drop_nulls().n_unique() / 2:
        for column in sorted(set(range(table.width)) - {item, parent}):
            held = table.text(column)
            if wanted.issubset(comparable(held)) and held.n_unique() > len(held) / 2:
                raise InputError(
                    f"The parents, such as {some(unlisted)}, are not in {table.title(item)} but in "
                    f"{table.title(column)}. Pass ",
                    Options({"item": table.reference(column)}),
                    ".",
                )
    said = f"Added at the top {count(len(unlisted), 'parent')} with no row: {some(unlisted)}."
    padded = table.text(item).filter(
        table.text(item).str.strip_chars_start("0").is_in([cell.lstrip("0") for cell in unlisted])
    )
    if len(padded):
        table.notes.append(
            caution(f"{said} Zeros may have been lost: the table lists {quote(padded[0])}.")
        )
    else:
        table.notes.append(note(said))


def _check_repeats(
    table: Table, item: int, parent: int, label: int | None, request: Request
) -> None:
    names = table.text(item)
    rows = pl.DataFrame({"item": names, "parent": table.text(parent)})
    distinct = rows.unique(maintain_order=True)
    several = distinct.filter(pl.col("item").is_duplicated())["item"].unique(maintain_order=True)
    if len(several) and request.duplicates == "error":
        raise InputError(
            f"{quote(several[0])} is listed with different parents "
            f"({table.at((names == several[0]).arg_true())}). Pass ",
            Option("where"),
            " to pick one version, or leave ",
            Option("duplicates"),
            " out to keep every link.",
        )
    if len(several):
        table.notes.append(
            note(
                f"Kept every link of {count(len(several), 'item')} listed with several parents: "
                f"{some(several.to_list())}."
            )
        )
    if len(distinct) < len(rows):
        table.notes.append(
            routine(f"Counted once {count(len(rows) - len(distinct), 'repeated link')}.")
        )
    if label is not None:
        named = (
            pl.DataFrame({"item": names, "label": table.text(label)})
            .drop_nulls()
            .unique(maintain_order=True)
        )
        if len(clashes := named.filter(pl.col("item").is_duplicated())["item"]):
            table.notes.append(
                caution(
                    f"{quote(clashes[0])} has different labels "
                    f"({table.at((names == clashes[0]).arg_true())}) and was read as one item. If "
                    "the file holds several versions, pick one with ",
                    Option("where"),
                    ".",
                )
            )
