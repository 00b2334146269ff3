"""Agreement down the list, as a table."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.comparison.named import ranking_of
from posim_nb.findings.facts import Facts
from posim_nb.measures.depths import AtDepth, at_depth, by_chance, depths
from posim_nb.orders.rankings import Intervals, Ranking
from posim_nb.progress import tracked

_COLUMNS = {"depth": pl.Int64, "shared": pl.Int64, "overlap": pl.Float64, "ami": pl.Float64}
_INSTEAD = (
    "It has no first k items for by_depth() to follow. Use by_item() or ps.charts.loss(result) "
    "to see at which levels the two differ."
)


class _DepthTable(pl.DataFrame):
    """A table by depth that remembers the two rankings, whose ties decide the chance level."""

    rankings: tuple[Intervals, Intervals]


def depth_table(result: Facts, progress: bool) -> pl.DataFrame:
    """Return the columns of `by_depth()`."""
    sides = zip((result.pair.a, result.pair.b), result.pair.names, strict=True)
    a, b = (ranking_of(order, name, _INSTEAD) for order, name in sides)
    *above_the_end, n = depths(result.n)
    steps = tracked(above_the_end, "Going down the lists", len(above_the_end), show=progress)
    rows = [at_depth(a, b, depth) for depth in steps]
    table = _DepthTable([*rows, AtDepth(n, n, 1.0, result.ami)], schema=_COLUMNS, orient="row")
    table.rankings = a, b
    return table


def chance_table(table: pl.DataFrame) -> tuple[pl.DataFrame, bool]:
    """Return what chance would give at the table's depths, and whether its ties were known.

    A table that was filtered or saved has lost its rankings. Its last depth then stands for
    the number of items, and the rankings are taken to have no ties.
    """
    known, wanted = getattr(table, "rankings", None), table["depth"].to_list()
    a, b = known or (Ranking(np.arange(max(wanted))),) * 2
    rng = np.random.default_rng(0)
    rows = [by_chance(a, b, depth, rng) for depth in tracked(wanted, "Shuffling", len(wanted))]
    return pl.DataFrame(rows, schema=_COLUMNS, orient="row"), known is not None
