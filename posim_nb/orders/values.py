"""Users' items and orders as the values and tables that polars and JSON can hold."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import quote
from posim_nb.orders.names import TextNames
from posim_nb.orders.rankings import Intervals, Ranking
from posim_nb.orders.stored import Stored


def plain(value: Any) -> Any:
    """Text, a finite number or None: NaN becomes None, and anything else its text."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if isinstance(value, str | int | None) else str(value)


def json_rows(table: pl.DataFrame) -> list[dict[str, object]]:
    """A table's rows, with each value made `plain`."""
    return [{key: plain(value) for key, value in row.items()} for row in table.to_dicts()]


def item_column(items: Sequence[Hashable]) -> pl.Series:
    """The items as they are if all are integers or all are floats, else as text."""
    kinds = set(map(type, items))
    if kinds and all(issubclass(kind, int | np.integer | float) for kind in kinds):
        numbers = np.array(items)
        if numbers.dtype.kind == "i" or all(issubclass(kind, float) for kind in kinds):
            return pl.Series("item", numbers)
    return pl.Series("item", items if kinds == {str} else list(map(str, items)), pl.String)


def links_frame(order: Stored) -> pl.DataFrame:
    """The table of `Order.links`."""
    items = item_column(order.names) if order.text is None else order.text
    upper, lower = order.structure.written_links()
    return pl.DataFrame({"upper": items.gather(upper), "lower": items.gather(lower)})


def items_frame(order: Stored) -> pl.DataFrame:
    """The table of `Order.to_frame`, from which `read` gives the same order."""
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
    """Return each item's band, from its best place to just before that of any that it precedes."""
    first = order.above + 1
    listing, _, start, _ = order.ranges
    last = np.append(first[listing], order.n + 1)[start] - 1
    ends = pl.DataFrame({"first": first, "last": last})
    band = pl.when(pl.col("first") < pl.col("last")).then(pl.format("{}–{}", "first", "last"))
    return ends.select(band.otherwise(pl.col("first").cast(pl.String))).to_series()
