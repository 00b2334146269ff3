"""What is meant by a parent cell that is not an item's name as it stands."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Options, caution, count, note, quote, some
from posim_nb.orders.names import TextNames, find
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import MISSING
from posim_nb.readers.content.table import Table
from posim_nb.readers.tables.references import folded, several


def meant_parents(
    unmatched: pl.Series, listed: pl.Series, table: Table, header: str, *, describes_items: bool
) -> pl.DataFrame:
    """A row for each `cell` and `parent` that it means, which is null if it means none."""
    # In a bare list of links, 0 is as likely the root's own id.
    nobody = [*MISSING, "-1", *["0"] * describes_items]
    is_mark = unmatched.str.to_lowercase().is_in(nobody)
    near = pl.Series([None] * len(unmatched), dtype=pl.String)
    if not is_mark.all():
        loose, names = folded(unmatched).str.replace(r"^(-?\d+)[.,]0+$", "${1}"), folded(listed)
        is_mark |= loose.is_in(nobody) & ~loose.is_in(names.implode())
        at = find(loose, names.set(names.is_duplicated(), None))
        near = listed.gather(pl.Series(at).replace(-1, None))
    cells = pl.DataFrame({"cell": unmatched, "near": near, "parts": several(unmatched)})
    cells = cells.with_columns(is_mark=is_mark | unmatched.is_in(["[]", "{}"]))
    words = pl.col("cell").str.split(" ")
    are_names = words.list.eval(pl.element().is_in(listed.implode())).list.all()
    cells = cells.with_columns(parts=pl.when(are_names).then(words).otherwise("parts"))
    parts = pl.col("parts")
    is_listed = parts.list.eval(pl.element().is_in(listed.implode()))
    is_whole = is_listed.list.all() & (parts.list.len() > 0)
    # A name may hold a comma or "and". These part off a parent with no row only in a column
    # that has other such lists.
    has_lists = (is_whole & (parts.list.len() > 1)).any()
    is_marked = ~pl.col("cell").str.contains(r"(?i),| (and|or|[&+/]) ")
    is_several = is_whole | (is_listed.list.any() & (is_marked | has_lists))
    if not listed.str.contains("[,;|]").any():  # then no name with no row holds such a mark either
        is_plural = vocabulary.says(header, vocabulary.CHILDREN)
        is_several |= pl.col("cell").str.contains("[,;|]") & (has_lists | is_plural)
    meant = cells.select(
        "cell",
        parent=pl.when("is_mark")
        .then(pl.concat_list(pl.lit(None, pl.String)))
        .when(pl.col("near").is_not_null() | ~is_several)
        .then(pl.concat_list(pl.coalesce("near", "cell")))
        .otherwise(parts),
    ).explode("parent")
    _note_meant(meant, table)
    return meant


def _note_meant(meant: pl.DataFrame, table: Table) -> None:
    if marks := meant.filter(pl.col("parent").is_null())["cell"].to_list():
        table.notes.append(note(f"Took {some(marks)} to mean no parent."))
    if len(others := meant.filter(pl.col("cell") != pl.col("parent"))):
        first = others.filter(pl.col("cell") == others["cell"][0])
        table.notes.append(
            note(
                f"Matched {count(others['cell'].n_unique(), 'parent cell')} to listed items, "
                f"such as {quote(first['cell'][0])} to {some(first['parent'].to_list())}."
            )
        )


def check_unlisted(table: Table, item: int, parent: int, unlisted: pl.Series) -> None:
    """Note the parents that have no row, and refuse those that belong to another column."""
    shown, wanted = some(TextNames(unlisted)), folded(unlisted)
    wanted = wanted.filter(wanted != "0") if (wanted != "0").any() else wanted  # the roots' mark
    others = sorted(set(range(table.width)) - {item, parent})
    if others and len(unlisted) > table.text(parent).drop_nulls().n_unique() / 2:
        for column in others:
            held = table.text(column)
            if np.all(find(wanted, folded(held)) >= 0) and held.n_unique() > len(held) / 2:
                raise InputError(
                    f"The parents, such as {shown}, are not in {table.title(item)} but in "
                    f"{table.title(column)}. Pass ",
                    Options({"item": table.reference(column)}),
                    ".",
                )
    said = f"Added at the top {count(len(unlisted), 'parent')} with no row: {shown}."
    names = table.text(item)
    padded = names.filter(
        names.str.strip_chars_start("0").is_in(unlisted.str.strip_chars_start("0").implode())
    )
    if len(padded):
        table.notes.append(
            caution(f"{said} Zeros may have been lost: the table lists {quote(padded[0])}.")
        )
    else:
        table.notes.append(note(said))
