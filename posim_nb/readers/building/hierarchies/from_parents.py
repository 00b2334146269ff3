"""A table of items and their parents, into a hierarchy, with no Python object for any row."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, Options, count, quote, say, some
from posim_nb.orders.arrays import Ints
from posim_nb.orders.names import TextNames, find
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.linking import linked, linked_ends
from posim_nb.readers.building.hierarchies.obsolete import gathers_obsolete, obsolete_rows, retired
from posim_nb.readers.building.items import item_details, named_rows, same_column
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import MISSING, clean_column, repeated
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.items import labels_beside_parents
from posim_nb.readers.request import Request
from posim_nb.readers.tables.identifiers import check_rounded_ids, folded, names_in, resolved


def read_parents(table: Table, request: Request) -> Order:
    """The hierarchy of the items and their parents, with any parent that has no row on top."""
    item = table.find(request.item, "item")
    parent = table.find(request.parent, "parent")
    if item == parent:
        raise same_column(table, "parent")
    # A program wrote a table whose parents are lists, so a dash there is a name.
    table = named_rows(table, item, has_marks=table.columns[parent].dtype != pl.List)
    check_rounded_ids(table, parent, known=table.text(item))
    table, label = _with_label(table, labels_beside_parents(table, request, item, parent))
    flagged = obsolete_rows(table, request)
    names, (listed, upper) = table.text(item), resolved(table, item, parent)
    first_rows = None if len(listed) == len(names) else names.is_first_distinct().arg_true()

    cells, rows = _parent_cells(table, parent)
    upper = find(cells, listed) if table.columns[parent].dtype == pl.List else upper[rows]
    if flagged is not None:  # such as owl:DeprecatedClass, which goes with its children
        is_kept = (upper >= 0) | ~flagged.to_numpy()[rows]
        cells, rows, upper = cells.filter(is_kept), rows[is_kept], upper[is_kept]
    items = listed
    if (upper < 0).any():
        is_known, unknown = upper >= 0, np.flatnonzero(upper < 0)
        left = pl.DataFrame({"cell": cells.gather(unknown), "row": rows[unknown]})
        unmatched = left["cell"].unique(maintain_order=True)
        meant = _meant_parents(unmatched, listed, table, parent, has_labels=label is not None)
        links = left.join(meant, on="cell", maintain_order="left_right")
        rows, upper = np.append(rows[is_known], links["row"]), upper[is_known]
        if len(links):
            unlisted = meant["parent"].unique(maintain_order=True)
            if len(unlisted := unlisted.filter(find(unlisted, listed) < 0)):
                _check_unlisted(table, item, parent, unlisted)
            items = pl.concat([listed, unlisted])
            upper = np.append(upper, find(links["parent"], items))
    if first_rows is not None:
        _check_repeats(table, item, parent, label, request)
    lower = rows if first_rows is None else find(names, listed)[rows]
    order = linked(items, (upper, lower), table, request)

    if first_rows is None and len(items) > len(listed):
        first_rows = pl.int_range(len(listed), eager=True)
    own = None if first_rows is None else first_rows.extend_constant(None, len(items) - len(listed))
    gone = retired(table, flagged, names, None if label is None else table.text(label))
    details = item_details(table, request, label, own)
    order = order.annotated(notes=tuple(table.notes), retired=gone, **details)
    return _without_retired(order) if gone else order


def _with_label(table: Table, parts: list[int]) -> tuple[Table, int | None]:
    if len(parts) < 2:
        return table, next(iter(parts), None)
    whole = pl.select(pl.concat_str(map(table.text, parts), separator=" ", ignore_nulls=True))
    return table.with_column("full name", whole.to_series()), table.width


def _parent_cells(table: Table, parent: int) -> tuple[pl.Series, Ints]:
    """Every parent that is named, and the row that names it. A list in a cell names several."""
    column = table.columns[parent]
    if isinstance(column.dtype, pl.List):
        each = column.to_frame("cell").with_row_index("row").explode("cell")
        cells, rows = clean_column(each["cell"]), each["row"].to_numpy().astype(np.int64)
    else:
        cells, rows = table.text(parent), np.arange(len(table))
    return cells.drop_nulls(), rows[cells.is_not_null().to_numpy()]


def _without_retired(order: Order) -> Order:
    """The order without its obsolete items. What lay under one stays under its parents."""
    assert order.text is not None
    had_child = linked_ends(order.structure)[1]
    live = np.flatnonzero(~order.text.is_in(list(order.details.retired)).to_numpy())
    order = order.take(live)
    is_emptied = had_child[live] & ~linked_ends(order.structure)[1]
    return order.take(np.flatnonzero(~(is_emptied & gathers_obsolete(order.labels()).to_numpy())))


def _meant_parents(
    unmatched: pl.Series, listed: pl.Series, table: Table, parent: int, *, has_labels: bool
) -> pl.DataFrame:
    """For the cells that are no item's name as they stand, a row for each `cell` and `parent`."""
    # In a bare list of links, 0 is as likely the root's own id.
    nobody = [*MISSING, "-1", *["0"] * has_labels]
    is_mark = unmatched.str.to_lowercase().is_in(nobody)
    near = pl.Series([None] * len(unmatched), dtype=pl.String)
    if not is_mark.all():
        loose, names = folded(unmatched).str.replace(r"^(-?\d+)[.,]0+$", "${1}"), folded(listed)
        is_mark |= loose.is_in(nobody) & ~loose.is_in(names.implode())
        at = find(loose, names.set(names.is_duplicated(), None))
        near = listed.gather(pl.Series(at).replace(-1, None))
    cells = pl.DataFrame({"cell": unmatched, "near": near, "parts": names_in(unmatched)})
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
        is_plural = vocabulary.says(table.headers[parent], vocabulary.CHILDREN)
        is_several |= pl.col("cell").str.contains("[,;|]") & (has_lists | is_plural)
    meant = cells.select(
        "cell",
        parent=pl.when("is_mark")
        .then(pl.concat_list(pl.lit(None, pl.String)))
        .when(pl.col("near").is_not_null() | ~is_several)
        .then(pl.concat_list(pl.coalesce("near", "cell")))
        .otherwise(parts),
    ).explode("parent")
    if marks := meant.filter(pl.col("parent").is_null())["cell"].to_list():
        table.note(f"Took {some(marks)} to mean no parent.")
    if len(others := meant.filter(pl.col("cell") != pl.col("parent"))):
        first = others.filter(pl.col("cell") == others["cell"][0])
        table.note(
            f"Matched {count(others['cell'].n_unique(), 'parent cell')} to listed items, "
            f"such as {quote(first['cell'][0])} to {some(first['parent'].to_list())}."
        )
    return meant.drop_nulls()


def _check_unlisted(table: Table, item: int, parent: int, unlisted: pl.Series) -> None:
    """Note the parents that have no row, and refuse those that belong to another column."""
    shown, wanted = some(TextNames(unlisted)), folded(unlisted)
    wanted = wanted.filter(wanted != "0") if (wanted != "0").any() else wanted  # the roots' mark
    others = sorted(set(range(table.width)) - {item, parent})
    are_most = others and len(unlisted) > table.text(parent).drop_nulls().n_unique() / 2
    for column in others if are_most else ():
        cells = table.text(column)
        if np.all(find(wanted, folded(cells)) >= 0) and cells.n_unique() > len(cells) / 2:
            said = f"The parents, such as {shown}, are not in {table.title(item)} but in "
            remedy = Options({"item": table.reference(column)})
            raise InputError(f"{said}{table.title(column)}. Pass ", remedy, ".")
    said = f"Added at the top {count(len(unlisted), 'parent')} with no row: {shown}."
    names = table.text(item)
    own, added = (cells.str.strip_chars_start("0") for cells in (names, unlisted))
    if len(padded := names.filter(own.is_in(added.implode()))):
        table.caution(f"{said} Zeros may have been lost: the table lists {quote(padded[0])}.")
    else:
        table.note(said)


def _check_repeats(
    table: Table, item: int, parent: int, label: int | None, request: Request
) -> None:
    """Note the items that are listed in several rows, or refuse them if that was asked."""
    names = table.text(item)
    rows = pl.DataFrame({"item": names, "parent": table.text(parent)})
    distinct = rows.unique(maintain_order=True)
    multiple = repeated(distinct["item"])
    if len(multiple) and request.duplicates == "error":
        raise InputError(
            f"{quote(multiple[0])} is listed with different parents "
            f"({table.at((names == multiple[0]).arg_true())}). Pass ",
            say(Option("where"), " to pick one version, or leave "),
            say(Option("duplicates"), " out to keep every link."),
        )
    if len(multiple):
        table.note(
            f"Kept every link of {count(len(multiple), 'item')} listed with several parents: "
            f"{some(multiple.to_list())}."
        )
    if len(distinct) < len(rows):
        table.routine(f"Counted once {count(len(rows) - len(distinct), 'repeated link')}.")
    if label is not None:
        check_labels(table, names, table.text(label))


def check_labels(table: Table, names: pl.Series, labels: pl.Series) -> None:
    """Warn of an item whose rows give it different labels."""
    named = pl.DataFrame({"item": names, "label": labels}).drop_nulls().unique(maintain_order=True)
    if len(clashes := named.filter(pl.col("item").is_duplicated())["item"]):
        table.caution(
            f"{quote(clashes[0])} has different labels "
            f"({table.at((names == clashes[0]).arg_true())}) and was read as one item. If "
            "the file holds several versions, pick one with ",
            Option("where"),
            ".",
        )
