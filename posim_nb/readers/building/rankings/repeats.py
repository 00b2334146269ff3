"""Items that a table ranks more than once."""

from __future__ import annotations

from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.messages import Option, Options, Part, caution, count, loss, quote, routine, say, some
from posim_nb.readers.building.rankings.namesakes import telling_columns
from posim_nb.readers.building.rankings.pooling import one_group
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import are_distinct
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import Request
from posim_nb.readers.tables.profile import profile, trend

_LEADERS = 10
_OFTEN = 0.2  # of the rows, from which on a second column is a part of every name


def one_row_each(
    table: Table,
    item: int,
    columns: list[int],
    keys: list[NDArray[Any]],
    ranked: NDArray[np.bool_],
    request: Request,
    is_guessed: bool,
) -> NDArray[np.int64] | None:
    """The row that stands for each item, or None where that is every row. Low keys are better.

    If the reading `is_guessed`, it refuses to drop a leader.
    """
    names, policy = table.text(item), request.duplicates or "drop"
    if are_distinct(names):
        return None if ranked.all() else np.flatnonzero(ranked)
    values = {f"key {at}": key + 0.0 for at, key in enumerate(keys)}  # + 0.0 makes −0 plain 0
    rows = pl.DataFrame({"item": names, **values}).with_row_index("row").filter(pl.Series(ranked))
    distinct = rows.unique(["item", *values], keep="first", maintain_order=True)
    disputed = distinct.filter(pl.col("item").is_duplicated())["item"].unique(maintain_order=True)
    is_disputed = pl.col("item").is_in(disputed.implode())
    agreed = rows.filter(~is_disputed, pl.col("item").is_duplicated())["item"]
    if len(agreed := agreed.unique(maintain_order=True)):
        table.notes.append(
            routine(
                f"Counted once {count(len(agreed), 'item')} repeated with the same value: "
                f"{some(agreed.to_list())}."
            )
        )
    if len(disputed):
        clashes = rows.filter(is_disputed)
        shown = "; ".join(
            f"{quote(name)} ({table.at(clashes.filter(item=name)['row'])})" for name in disputed[:3]
        ) + (f"; and {len(disputed) - 3:,} more" if len(disputed) > 3 else "")
        what = f"{count(len(disputed), 'item')} repeated with different values"
        if policy == "best":
            table.notes.append(loss(f"Kept the best row of {what}: {shown}."))
            distinct = distinct.sort(*values, "row").unique("item", keep="first").sort("row")
        else:
            total, first = rows["item"].n_unique(), rows["key 0"]
            is_sorted = abs(trend(first.to_numpy())) > 0.8
            remedy = _remedy(table, item, columns, clashes, request, is_sorted)
            leads = (first < clashes["key 0"].min()).sum() < _LEADERS
            what += ", leaders among them" * bool(leads)
            if policy != "drop" or len(disputed) > total / 10:
                raise InputError(f"Found {what}, out of {total:,}: {shown}. ", remedy)
            if leads and is_guessed and request.duplicates is None:
                drop = say(" To leave them out, pass ", Option("duplicates", "drop"), ".")
                raise InputError(f"Found {what}, out of {total:,}: {shown}. ", remedy, drop)
            table.notes.append(
                caution(f"Dropped {what}: {shown}. ", remedy, set_aside=len(disputed))
            )
            distinct = distinct.filter(~is_disputed)
    return distinct["row"].cast(pl.Int64).to_numpy()


def _remedy(
    table: Table,
    item: int,
    columns: list[int],
    clashes: pl.DataFrame,
    request: Request,
    is_sorted: bool,
) -> Part:
    """The likeliest remedy first: one edition, a longer name or an id, or the best row of each."""
    share = len(clashes) / len(table)
    part = table.take(clashes.sort("item").head(5000)["row"])
    telling = telling_columns(part, item, columns)
    best = say(Option("duplicates", "best"), " to keep the best row of each.")
    apart = say(Option("duplicates", "apart"), " if they are namesakes, or ")
    first = profile(table, telling[0]) if telling else None
    # One column of a few sizes may be part of a name. Measures that differ are only results.
    if first is None or (
        first.is_measure and (first.variety >= 0.5 or not _parts(part, item, telling))
    ):
        return say(
            "No name or date tells them apart: pass ",
            Option("duplicates", "best"),
            " to keep the best row of each, or ",
            Option("duplicates", "apart"),
            " if they are namesakes.",
        )
    own = request.item_columns
    longer: dict[str, object] = {"item": [*own, *map(table.reference, telling)]}
    is_of_person = first.says(vocabulary.PART_OF_A_NAME) and "name" in first.header.lower()
    longer |= {"label": own[0]} if request.label is None and not is_of_person else {}
    named = say(Options(longer), " to name each item by all of them, or ")
    said = f"They differ in {' and '.join(map(table.title, telling))}: pass "
    # The rows of one ranking are sorted as a whole. Editions come in blocks, or repeat every name.
    groups = [c for c in telling if 2 * profile(table, c).kinds <= len(table)]
    for group in sorted(groups, key=lambda c: not profile(table, c).is_time):
        kinds = profile(table, group).kinds
        is_blocks = kinds <= 4 and len(table.text(group).rle()) == kinds
        if share >= 0.9 or (not is_sorted and (share >= 0.5 or is_blocks)):
            return say(said, one_group(table, group, request, 2), " to pick one, or ", named, best)
    if first.says_id and first.variety > 0.99:
        named = say(Options({"item": table.reference(telling[0])}), " to go by that, or ")
    is_part_of_all = share >= _OFTEN and not first.says_id and len(clashes) > 4
    return say(said, *((named, apart) if is_part_of_all or is_of_person else (apart, named)), best)


def _parts(rows: Table, item: int, columns: list[int]) -> bool:
    """Whether these columns give nearly every row a name of its own."""
    cells = pl.DataFrame({str(column): rows.text(column) for column in (item, *columns)})
    return cells.n_unique() >= 0.9 * len(rows)
