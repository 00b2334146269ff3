"""Items that a table of a hierarchy lists in several rows."""

from __future__ import annotations

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, caution, count, note, quote, routine, some
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import Request


def check_repeats(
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
        check_labels(table, names, table.text(label))


def check_labels(table: Table, names: pl.Series, labels: pl.Series) -> None:
    named = pl.DataFrame({"item": names, "label": labels}).drop_nulls().unique(maintain_order=True)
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
