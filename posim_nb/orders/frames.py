"""An order as a table, from which `read` gives the same order."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from posim_nb.errors import InputError
from posim_nb.messages import quote
from posim_nb.orders.names import TextNames
from posim_nb.orders.rankings import Intervals, Ranking
from posim_nb.orders.stored import Stored

if TYPE_CHECKING:
    import polars as pl


def as_frame(order: Stored) -> pl.DataFrame:
    import polars as pl

    structure, items = order.structure, _items(order)
    frame = pl.DataFrame({"item": items, "label": order.labels(), "level": structure.levels})
    if isinstance(structure, Intervals):
        ranks = (
            pl.Series(structure.above + 1) if isinstance(structure, Ranking) else _bands(structure)
        )
        return frame.with_columns(rank=ranks)[np.argsort(structure.above, kind="stable")]
    upper, lower = structure.links()
    links = pl.DataFrame({"row": lower, "upper": upper, "parents": items.gather(upper)})
    parents = links.sort("upper").group_by("row").agg("parents")
    rows = pl.DataFrame({"row": np.arange(len(order))}, schema={"row": links["row"].dtype})
    listed = rows.join(parents, on="row", how="left", maintain_order="left")["parents"]
    return frame.with_columns(listed.fill_null(pl.Series([[]], dtype=pl.List(pl.String))))


def _items(order: Stored) -> pl.Series:
    if order.text is not None:
        return order.text
    items = TextNames.of(map(str, order.names)).column
    if len(twice := items.filter(items.is_duplicated())):
        raise InputError(
            f"Two items are both {quote(twice[0])} as text, so a table cannot tell them apart. "
            "Give the items one type."
        )
    return items


def _bands(order: Intervals) -> pl.Series:
    """From an item's best place to just before the best place of anything that it precedes."""
    import polars as pl

    first = order.above + 1
    listing, _, start, _ = order.ranges
    last = np.append(first[listing], order.n + 1)[start] - 1
    ends = pl.DataFrame({"first": first, "last": last})
    band = pl.when(pl.col("first") < pl.col("last")).then(pl.format("{}–{}", "first", "last"))
    return ends.select(band.otherwise(pl.col("first").cast(pl.String))).to_series()
