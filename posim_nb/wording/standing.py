"""Where items stand on one side, in that side's own terms."""

from __future__ import annotations

from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.findings.sides import Side, ids_of, labels_of
from posim_nb.orders.arrays import Ints
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Intervals, Ranking
from posim_nb.wording.expressions import choice, plainly, readable, span, text, thousands, where

_NAMED = 3


def ranks(order: Order, numbers: Ints) -> pl.Series:
    """Return the grade or rank as given, or else the place or the level."""
    structure, values = order.structure, order.details.values
    if values is not None and order.details.scale != "score":
        return _written(values[numbers])
    if isinstance(structure, Ranking):
        return pl.Series(structure.above[numbers] + 1).cast(pl.String)
    if isinstance(structure, Intervals):
        ends = structure.above[numbers] + 1, structure.n - structure.below[numbers]
        return pl.select(span(*(pl.lit(pl.Series(end)) for end in ends))).to_series()
    return "level " + pl.Series(structure.levels[numbers]).cast(pl.String)


def scores(order: Order, numbers: Ints) -> pl.Series | None:
    """Return the items' scores as text, or None if the order has none."""
    values = order.details.values
    if values is None or order.details.scale != "score":
        return None
    if values.dtype.kind in "iuf":
        return readable(pl.Series(values[numbers]))
    return _written(values[numbers])


def phrases(
    order: Order, row: Ints, members: Ints, rows: int, *, with_ids: pl.Series | None = None
) -> pl.Series:
    """Return, for each of `rows`, its members as "A, B and C", or null. `row` must rise."""
    names = labels_of(order, members)
    if with_ids is not None and with_ids.any():
        names = (names + " (" + ids_of(order, members) + ")").zip_with(with_ids.gather(row), names)
    size = np.bincount(row, minlength=rows)
    first, padded = np.cumsum(size) - size, names.extend_constant(None, 1)
    named = {f"{k}": padded.gather(np.where(k < size, first + k, -1)) for k in range(_NAMED)}
    n = pl.col("size")
    phrase = text(
        pl.col("0"),
        *(
            where(k < n, choice(n == k + 1, " and ", ", "), pl.col(f"{k}"))
            for k in range(1, _NAMED)
        ),
        where(n > _NAMED, " and ", thousands(n - _NAMED), " more"),
    )
    return pl.DataFrame({"size": size, **named}).select(pl.when(n > 0).then(phrase)).to_series()


def under(parents: pl.Expr, otherwise: str = "the top") -> pl.Expr:
    return ("under " + parents).fill_null(pl.lit(otherwise))


def _written(values: NDArray[Any]) -> pl.Series:
    if values.dtype.kind in "iu":
        return pl.Series(values).cast(pl.String)
    if values.dtype.kind == "f":
        return pl.Series(values).cast(pl.Float64).to_frame().select(plainly(pl.first())).to_series()
    given = values.tolist()
    if set(map(type, given)) <= {str}:
        return pl.Series(given, dtype=pl.String)
    return TextNames.of(f"{v:.10g}" if isinstance(v, float) else str(v) for v in given).column


def published(side: Side, numbers: Ints) -> pl.Series:
    """Return what the source gives some items: numbers if all are, else text such as "=17".

    A list with no values gives places. It is null for the number −1, and in a hierarchy.
    """
    order, values, known = side.source, side.source.details.values, np.maximum(numbers, 0)
    if not side.ranked:
        return pl.repeat(None, len(numbers), dtype=pl.String, eager=True)
    if values is None and isinstance(order.structure, Ranking):
        values = order.structure.above + 1
    if values is not None and values.dtype.kind in "iuf":
        column = pl.Series(values[known])
        if order.details.scale == "rank" and (np.abs(values) < 2**53).all():
            column = column if (values % 1).any() else column.cast(pl.Int64)
    else:
        column = ranks(order, known) if (text := scores(order, known)) is None else text
    return column.scatter(np.flatnonzero(numbers < 0), None)
