"""Each side's own rank, score or grade of the items, as columns of a table."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.findings.facts import Facts
from posim_nb.findings.sides import Side, ids_of, labels_of
from posim_nb.orders.arrays import Ints, sorted_by
from posim_nb.orders.rankings import Ranking
from posim_nb.wording.links import position
from posim_nb.wording.standing import ranks, scores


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


def shared_items(result: Facts) -> pl.DataFrame:
    """Return a row for every shared item, a's top first, with its standing on both sides."""
    a, b = result.changes.sides
    turn = sorted_by(a.common.above) if a.ranked else np.arange(len(a.numbers))
    columns = {}
    for key, side in zip("ab", (a, b), strict=True):
        numbers = side.numbers[turn]
        columns[f"item_{key}"] = ids_of(side.source, numbers)
        if side.source.details.labels is not None:
            columns[f"label_{key}"] = labels_of(side.source, numbers)
        if side.ranked:
            columns[f"rank_{key}"] = published(side, numbers)
        else:
            columns[f"{'parents' if side.linked else 'level'}_{key}"] = position(side, numbers)
    return pl.DataFrame(columns)
