"""A table of items and their parents, into a hierarchy, with no Python object for any row."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option
from posim_nb.orders.arrays import Ints
from posim_nb.orders.names import find
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.links import linked, linked_ends
from posim_nb.readers.building.hierarchies.obsolete import gathers_obsolete, obsolete_rows, retired
from posim_nb.readers.building.hierarchies.parent_cells import check_unlisted, meant_parents
from posim_nb.readers.building.hierarchies.repeats import check_repeats
from posim_nb.readers.building.items import item_details, named_rows
from posim_nb.readers.content.cells import clean_column
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.items import labels_beside_parents
from posim_nb.readers.request import Request
from posim_nb.readers.tables.identifiers import check_rounded_ids
from posim_nb.readers.tables.references import resolved


def read_parents(table: Table, request: Request) -> Order:
    item = table.find(request.item, "item")  # type: ignore[arg-type]
    parent = table.find(request.parent, "parent")  # type: ignore[arg-type]
    if item == parent:
        raise InputError(
            Option("item"), " and ", Option("parent"), " are the same column. ", table.listing()
        )
    # A program wrote a table whose parents are lists, so a dash there is a name.
    table = named_rows(table, item, has_marks=table.columns[parent].dtype != pl.List)
    check_rounded_ids(table, item)
    check_rounded_ids(table, parent, known=table.text(item))
    table, label = _with_label(table, labels_beside_parents(table, request, item, parent))
    flagged = obsolete_rows(table, request)
    names, (listed, upper) = table.text(item), resolved(table, item, parent)
    first_rows = None if len(listed) == len(names) else names.is_first_distinct().arg_true()

    cells, rows = _parent_cells(table, parent)
    upper = find(cells, listed) if table.columns[parent].dtype == pl.List else upper[rows]
    if flagged is not None:  # such as owl:DeprecatedClass, which goes with its children
        is_kept = (upper >= 0) | ~flagged.to_numpy()[rows]
        cells, rows, upper = cells.filter(pl.Series(is_kept)), rows[is_kept], upper[is_kept]
    items = listed
    if (upper < 0).any():
        items, rows, upper = _with_unlisted(
            table, parent, listed, cells, rows, upper, label is not None
        )
        if len(items) > len(listed):
            check_unlisted(table, item, parent, items[len(listed) :])
    if first_rows is not None:
        check_repeats(table, item, parent, label, request)
    lower = rows if first_rows is None else find(names, listed)[rows]
    order = linked(items, upper, lower, request, table.notes)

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
    columns = [*table.columns, whole.to_series()]
    return replace(table, headers=[*table.headers, "full name"], columns=columns), table.width


def _parent_cells(table: Table, parent: int) -> tuple[pl.Series, Ints]:
    """Every parent that is named, and the row that names it. A list in a cell names several."""
    column = table.columns[parent]
    if isinstance(column.dtype, pl.List):
        each = column.to_frame("cell").with_row_index("row").explode("cell")
        cells, rows = clean_column(each["cell"]), each["row"].to_numpy().astype(np.int64)
    else:
        cells, rows = table.text(parent), np.arange(len(table))
    return cells.drop_nulls(), rows[cells.is_not_null().to_numpy()]


def _with_unlisted(
    table: Table,
    parent: int,
    listed: pl.Series,
    cells: pl.Series,
    rows: Ints,
    upper: Ints,
    has_labels: bool,
) -> tuple[pl.Series, Ints, Ints]:
    """The items and each link's row and upper end, once the cells that are no item are settled."""
    is_known = upper >= 0
    left = pl.DataFrame({"cell": cells.filter(pl.Series(~is_known)), "row": rows[~is_known]})
    unmatched = left["cell"].unique(maintain_order=True)
    meant = meant_parents(
        unmatched, listed, table, table.headers[parent], describes_items=has_labels
    ).drop_nulls()
    links = left.join(meant, on="cell", maintain_order="left_right")
    if links.is_empty():
        return listed, rows[is_known], upper[is_known]
    parents = meant["parent"].unique(maintain_order=True)
    items = pl.concat([listed, parents.filter(pl.Series(find(parents, listed) < 0))])
    return (
        items,
        np.append(rows[is_known], links["row"].to_numpy()),
        np.append(upper[is_known], find(links["parent"], items)),
    )


def _without_retired(order: Order) -> Order:
    """The order without its obsolete items. What lay under one stays under its parents."""
    assert order.text is not None
    had_child = linked_ends(order.structure)[1]
    live = np.flatnonzero(~order.text.is_in(list(order.details.retired)).to_numpy())
    order = order.take(live)
    is_emptied = had_child[live] & ~linked_ends(order.structure)[1]
    return order.take(np.flatnonzero(~(is_emptied & gathers_obsolete(order.labels()).to_numpy())))
