"""Items that a table ranks more than once."""

from __future__ import annotations

from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.messages import Option, Options, Part, caution, count, loss, quote, routine, say, some
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table


def one_row_each(
    table: Table,
    item: int,
    columns: list[int],
    keys: list[NDArray[Any]],
    ranked: NDArray[np.bool_],
    policy: str,
) -> NDArray[np.int64] | None:
    """The row that stands for each item, or None where that is every row. Low keys are better."""
    names = table.text(item)
    # Distinct hashes prove distinct names, in a tenth of the time.
    hashes = np.sort(names.hash().to_numpy())
    if (hashes[1:] != hashes[:-1]).all():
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
            remedy = _remedy(table, item, columns, clashes)
            total = rows["item"].n_unique()
            if policy != "drop" or len(disputed) > total / 10:
                raise InputError(f"Found {what}, out of {total:,}: {shown}. ", remedy)
            table.notes.append(
                caution(f"Dropped {what}: {shown}. ", remedy, set_aside=len(disputed))
            )
            distinct = distinct.filter(~is_disputed)
    return distinct["row"].cast(pl.Int64).to_numpy()


def _remedy(table: Table, item: int, columns: list[int], clashes: pl.DataFrame) -> Part:
    """Point to the column that tells the rows apart: a year to pick, or an id to use."""
    share = clashes["item"].n_unique() / table.text(item).n_unique()
    clashes = clashes.sort("item").head(5000)
    part = table.take(clashes["row"])
    groups, ids = [], []
    for column in sorted(set(range(table.width)) - {item, *columns}):
        cells = part.text(column)
        pairs = pl.DataFrame({"item": clashes["item"], "cell": cells}).n_unique()
        if pairs < 0.95 * len(clashes) or cells.has_nulls():
            continue
        sample, header = table.sample(column), table.headers[column]
        kinds = sample.n_unique()
        if kinds <= len(sample) / 2 or vocabulary.says(header, vocabulary.TIME):
            groups.append((not vocabulary.says(header, vocabulary.TIME), kinds, column))
        elif header.lower().endswith(tuple(vocabulary.ID)) and kinds > 0.99 * len(sample):
            ids.append(column)
    best = say(Option("duplicates", "best"), " to keep the best row of each.")
    apart = say(Option("duplicates", "apart"), " if they are namesakes, or ", best)
    # Picking one group only helps where the groups overlap throughout, as years do.
    editions = [group for group in groups if share >= 0.5 or group[1] <= len(table) / 3]
    if editions and (not ids or share > 0.1):
        column = min(editions)[2]
        where = Options({"where": {table.reference(column): _latest(table.text(column))}})
        said = f"They differ in {table.title(column)}: pass "
        return say(said, where, " to pick one, or ", best if share >= 0.5 else apart)
    if ids:
        return say(
            "Pass ", Options({"item": table.reference(ids[0])}), " to tell them apart, or ", apart
        )
    return say("Pass an ", Option("item"), " column that tells them apart, or ", apart)


def _latest(cells: pl.Series) -> object:
    cells = cells.drop_nulls().unique(maintain_order=True)
    if cells.str.contains(r"^[1-9]\d{0,8}$").all():
        return cells.cast(pl.Int64).max()
    return cells.max() if cells.str.contains(r"^\d{4}-\d\d").all() else cells[0]
