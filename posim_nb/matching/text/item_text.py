"""An order's text, as the rules read it. An item that is not text has a null."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

import numpy as np
import polars as pl

from posim_nb.orders.arrays import Ints
from posim_nb.orders.names import as_column
from posim_nb.orders.order import Order


def own_names(order: Order) -> pl.Series:
    """The items, without the ancestors that tell namesakes apart."""
    if order.details.paths is not None:
        return _text(path[-1] for path in order.details.paths)
    if isinstance(order.names, range):
        return pl.repeat(None, len(order), dtype=pl.String, eager=True)
    return _text(order.names) if order.text is None else order.text


def shown_names(order: Order) -> pl.Series:
    """The labels, where the items are ids, and otherwise the items' own names."""
    names, labels = own_names(order), order.details.labels
    if labels is None:
        return names
    return labels.zip_with(labels.is_not_null() & names.is_not_null(), names)


def _text(given: Iterable[Hashable]) -> pl.Series:
    names = list(given)
    if (column := as_column(names)) is not None:
        return column
    sound = [
        x if isinstance(x, str) and x.encode(errors="replace").decode() == x else None
        for x in names
    ]
    return pl.Series(sound, dtype=pl.String)


def sample(text: pl.Series, most: int) -> Ints:
    """The places of some cells, chosen by their text so that the rows' sequence plays no part."""
    if len(text) <= most:
        return np.arange(len(text))
    draw = text.hash().to_numpy()
    return np.flatnonzero(draw <= np.partition(draw, most)[most])
