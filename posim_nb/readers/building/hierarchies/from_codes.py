"""A column of codes whose prefixes are the hierarchy, such as 11, 111 and 1111."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, count, quote, say, some
from posim_nb.orders.arrays import Ints
from posim_nb.orders.names import find
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.from_parents import check_labels
from posim_nb.readers.building.hierarchies.linking import linked, parents_by_depth
from posim_nb.readers.building.hierarchies.obsolete import obsolete_rows, retired
from posim_nb.readers.building.items import item_details, named_rows
from posim_nb.readers.content.cells import repeated
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.code_trees import code_tree
from posim_nb.readers.guessing.codes import split_titles
from posim_nb.readers.guessing.items import label_column, title_column
from posim_nb.readers.guessing.levels import depth_column, named_depths
from posim_nb.readers.request import Request

_LAST_PART = r"^(.*[^\W_])[.\-_/: ]+[^\W_]+\.?$"


def read_codes(table: Table, request: Request) -> Order:
    """The hierarchy of the codes, or of the items that item= names, which may have several."""
    column = table.find(request.code, "code")
    item = column if request.item is None else table.find(request.item, "item")
    table = _without_remarks(named_rows(named_rows(table, column), item), column)
    table = _without_damaged(table, column)
    codes, titles = split_titles(table.text(column))
    if item != column:
        label, titles = label_column(table, request, item, {column}), None
    else:
        is_titled = titles is not None and request.label is None
        label = None if is_titled else title_column(table, request, {column})
    names = codes if item == column else table.text(item)
    labels = titles if label is None else table.text(label)
    flagged = obsolete_rows(table, request)
    gone = retired(table, flagged, names, labels)
    if flagged is not None:
        live = (~flagged).arg_true()
        table, codes, names = table.take(live), codes.gather(live), names.gather(live)
        labels = None if labels is None else labels.gather(live)

    first_rows = names.is_first_distinct().arg_true()
    if len(first_rows) < len(names):
        _check_repeats(table, names, labels, request, are_codes=item == column)
    distinct, parents = _tree(codes.unique(maintain_order=True), table, column, item == column)
    if len(distinct) == len(table):
        parents = _by_depths(table, column, parents)
    if item == column:
        items, lower = distinct, np.flatnonzero(parents >= 0)
        upper = parents[lower]
    else:
        items = names.gather(first_rows)
        upper, lower = _links_by_code(find(codes, distinct), parents, find(names, items))
    order = linked(items, (upper, lower), table, request, is_top_down=True)
    own = first_rows.extend_constant(None, len(items) - len(first_rows))
    details = item_details(table, request, label, own)
    if labels is not None:
        details["labels"] = labels.gather(own)
    return order.annotated(notes=tuple(table.notes), retired=gone, **details)


def _without_remarks(table: Table, column: int) -> Table:
    """The table without the footnotes and legends that are typed among the codes."""
    cells = split_titles(table.text(column))[0]
    is_remark = cells.str.contains(r"\p{L}{3}\S* \S*\p{L}{2}")
    if not 0 < is_remark.sum() < len(cells) / 4:
        return table
    rows, shown = table.at(is_remark.arg_true()), some(cells.filter(is_remark).to_list(), 2)
    table = table.take((~is_remark).arg_true())
    table.loss(f"Left out {rows}, with text in place of a code: {shown}.")
    return table


def _without_damaged(table: Table, column: int) -> Table:
    """The table without codes such as 03E02, which a spreadsheet saved as 300 or 3.00E+02."""
    cells = table.text(column)
    is_number = cells.str.contains(r"^\d+0$|^\d([.,]\d+)?[eE]\+\d+$")
    heading = cells.set(is_number, None).forward_fill().str.extract(r"^(\d+)E")
    digits = cells.str.replace_all(r"[eE].*|[.,]", "").str.strip_chars("0")
    is_damaged = is_number & (digits == heading.str.strip_chars("0")) & (cells != heading)
    rows = is_damaged.arg_true()
    if rows.is_empty():
        return table
    said = f"{count(len(rows), 'code')} such as {quote(f'{heading[rows[0]]}E02')} into numbers"
    shown = f"{some(cells.gather(rows).to_list())} ({table.at(rows)})"
    table = table.take((~is_damaged.fill_null(False)).arg_true())
    table.caution(
        f"A spreadsheet seems to have turned {said}, which were left out: {shown}. Get the "
        "file as it was first published, or import that column as text.",
        set_aside=len(rows),
    )
    return table


def _by_depths(table: Table, column: int, parents: Ints) -> Ints:
    """The parents, corrected by a column of levels where a prefix misleads."""
    stated = depth_column(table, [c for c in table.distinct_columns() if c != column])
    if stated is None or (depths := named_depths(table.text(stated))).has_nulls():
        return parents
    listed, level = parents_by_depth(depths), depths.to_numpy()
    moved = np.flatnonzero((listed != parents) & ((parents < 0) | (level[parents] != level - 1)))
    if not 0 < len(moved) <= len(table) / 4:
        return parents
    codes, first = table.text(column), int(moved[0])
    if listed[first] >= 0:
        said = f"Placed {count(len(moved), 'code')} by {table.title(stated)}"
        example = f"{quote(codes[first])} lies under {quote(codes[int(listed[first])])}"
        table.note(f"{said}, where the prefix says otherwise: {example}.")
        parents[moved] = listed[moved]
    return parents


def _check_repeats(
    table: Table, names: pl.Series, labels: pl.Series | None, request: Request, *, are_codes: bool
) -> None:
    again = repeated(names).to_list()
    if request.duplicates == "error":
        said = f"{quote(again[0])} is listed again ({table.at((names == again[0]).arg_true())})."
        raise InputError(said, " Leave ", Option("duplicates"), " out to read it as one item.")
    said = count(len(again), "code" if are_codes else "item")
    table.routine(f"Counted once {said} listed in several rows: {some(again)}.")
    if labels is not None:
        check_labels(table, names, labels)


def _tree(codes: pl.Series, table: Table, column: int, may_add: bool) -> tuple[pl.Series, Ints]:
    """The codes, with any that had to be added after them, and the parent of each."""
    parents, by_sequence, is_padded = code_tree(codes.to_list())
    if may_add and parents.count(-1) == len(codes) and len(implied := _implied(codes)):
        said = f"{count(len(implied), 'code')} with no row, which others begin with"
        table.note(f"Added {said}: {some(implied.to_list())}.")
        codes = pl.concat([codes, implied])
        parents, by_sequence, is_padded = code_tree(codes.to_list())
    if parents.count(-1) == len(codes):
        raise InputError(
            Option("code"),
            f": no code in {table.title(column)} begins another, as 11 begins 111. It holds "
            f"{some(codes.to_list())}. If other columns hold the upper levels, pass ",
            say(Option("levels"), " or ", Option("parent"), "."),
        )
    if is_padded:
        first = next(at for at, parent in enumerate(parents) if parent >= 0)
        example = f"{quote(codes[first])} lies under {quote(codes[parents[first]])}"
        table.note(f"Took the zeros that end a code for filling, so {example}.")
    if by_sequence:
        first = by_sequence[0]
        table.note(
            f"Put {count(len(by_sequence), 'code')} under the letter listed above, "
            f"such as {quote(codes[first])} under {quote(codes[parents[first]])}."
        )
    return codes, np.array(parents, dtype=np.int64)


def _implied(codes: pl.Series) -> pl.Series:
    """The unlisted codes that the listed ones imply, as 1.2.1 does 1.2 and 1."""
    found = [codes]
    while len(found[-1]) and len(found) < 50:
        found.append(found[-1].str.extract(_LAST_PART).drop_nulls().unique(maintain_order=True))
    implied = pl.concat(found).unique(maintain_order=True)[len(codes) :]
    return implied if len(found[1]) < len(codes) else implied.clear()  # unless each is alone


def _links_by_code(code: Ints, parents: Ints, item: Ints) -> tuple[Ints, Ints]:
    """The links to each row's item from the items that bear the parent of its code."""
    rows = pl.DataFrame({"code": code, "above": parents[code], "item": item})
    rows = rows.unique(maintain_order=True)
    links = rows.join(rows, left_on="above", right_on="code", maintain_order="left")
    return links["item_right"].to_numpy(), links["item"].to_numpy()
