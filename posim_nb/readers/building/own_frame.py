"""The frame that `Order.to_frame` gives, back into its order with every name exactly as it is."""

from __future__ import annotations

from typing import Any

import numpy as np
import polars as pl

from posim_nb.orders.details import Details
from posim_nb.orders.names import TextNames, find
from posim_nb.orders.order import Order
from posim_nb.orders.preorder import linked_structure
from posim_nb.orders.rankings import Intervals, Ranking
from posim_nb.orders.structure import Structure
from posim_nb.readers.request import Request

_FIRST = ["item", "label", "level"]
_BAND = r"^([0-9]{1,9})(?:–([0-9]{1,9}))?$"


def own_order(frame: object, request: Request) -> Order | None:
    """The order, if this is such a frame and still whole. Any other is read as a table is.

    A table's reader trims names, takes N/A for none and refuses cycles, which would be wrong here.
    """
    if not isinstance(frame, pl.DataFrame) or request.given().keys() - {"name"}:
        return None
    if frame.columns[:-1] != _FIRST or frame.dtypes[:2] != [pl.String, pl.String]:
        return None
    items, labels, _, last = frame.get_columns()
    if items.is_empty() or items.has_nulls() or last.has_nulls() or items.n_unique() < len(items):
        return None
    if last.name == "parents" and last.dtype == pl.List(pl.String):
        structure, options = _hierarchy(items, last), {"parent": "parents", "cycles": "keep"}
        details: dict[str, Any] = {}
    elif last.name == "rank":
        structure, options = _ranking(last), {"rank": "rank"}
        details = {"values": last.to_numpy(), "scale": "rank"}
    else:
        return None
    if structure is None:
        return None
    if structure.kind != "preorder":
        options.pop("cycles", None)
    if not labels.equals(items):
        details["labels"], options["label"] = labels, "label"
    found = Details(options={"item": "item", **options, **request.given()}, **details)
    return Order.build(TextNames(items), structure, found, name=request.name)


def _ranking(ranks: pl.Series) -> Structure | None:
    if ranks.dtype.is_integer():
        return Ranking.from_values(ranks.to_numpy())
    if ranks.dtype != pl.String or not ranks.str.contains(_BAND).all():
        return None
    first, last = ranks.str.extract_groups(_BAND).struct.unnest().cast(pl.Int64)
    low, high = first.to_numpy(), last.fill_null(first).to_numpy()
    return Intervals.from_ends(low, high) if (low <= high).all() else None


def _hierarchy(items: pl.Series, parents: pl.Series) -> Structure | None:
    counts = parents.list.len()
    named = parents.filter(counts > 0).explode()
    if ((upper := find(named, items)) < 0).any():
        return None
    lower = np.repeat(np.arange(len(items)), counts.to_numpy())
    return linked_structure(TextNames(items), upper, lower, keep_cycles=True)
