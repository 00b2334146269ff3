"""Scores against level and against fraction. `experiments.plots` says what they show."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import altair as alt
import polars as pl

from posim_nb.charts.common import (
    AXIS,
    HEADER,
    HEIGHT,
    TEXT,
    WIDTH,
    checked,
    data,
    of_measures,
    tip,
)
from posim_nb.charts.display import offline
from posim_nb.errors import InputError
from posim_nb.experiments.plots import Plot, decay_plot, level_plot
from posim_nb.experiments.studies import DECAY_KEYS, DecayTable, summarised
from posim_nb.wording.scores import LABELS


def level_swaps(table: pl.DataFrame, *, measures: str | Iterable[str] | None = None) -> Any:
    """The mean score after a swap on each level, with bars of one standard deviation.

    `table` comes from `experiments.level_swaps`. NMI, AMI and EMI are drawn unless `measures`
    names others.
    """
    columns = ("level", "measure", "mean", "std", "runs")
    table = checked(table, columns, "experiments.level_swaps(order)")
    table, names = of_measures(table, measures, ("nmi", "ami", "emi"))
    if LABELS["inversions"] in names and len(names) > 1:
        raise InputError('Inversions have a scale of their own: draw measures="inversions" apart.')
    return offline(_drawn(level_plot(table, names)).properties(description="Level swaps"))


def decay(table: pl.DataFrame, *, measures: str | Iterable[str] | None = None) -> Any:
    """Each scheme's mean score against the fraction, in a band of one standard deviation.

    `table` comes from `experiments.decay`. AMI is drawn unless `measures` names others, each
    of which gets a panel.
    """
    mode = table.mode if isinstance(table, DecayTable) else None
    if isinstance(table, pl.DataFrame) and {*DECAY_KEYS, "value"} <= set(table.columns):
        table = summarised(table, DECAY_KEYS)
    table = checked(table, (*DECAY_KEYS, "mean", "std", "runs"), "experiments.decay(order)")
    table, names = of_measures(table, measures, ("ami",))
    chart = _drawn(decay_plot(table, names, mode))
    if len(names) > 1:
        panels = alt.Facet("measure:N", title=None, sort=names, header=HEADER)
        chart = chart.properties(width=300, height=220).facet(panels, columns=2)
        chart = chart.resolve_scale(y="independent", x="independent")
    return offline(chart.properties(description="Decay curves"))


def _drawn(plot: Plot) -> Any:
    """Return the chart of each series' means, with a band or bars for the spread."""
    banded = plot.spread == "band"
    ticks: Any = {"tickCount": 5} if plot.ticks is None else {"values": plot.ticks, "grid": False}
    x = alt.X(f"{plot.x.column}:Q", title=plot.x.title)
    x = x.scale(domain=list(plot.span), nice=False, zero=False)
    x = x.axis(format=plot.x.form or "", **ticks, **AXIS)
    scale: Any = {"nice": False} if banded else {"zero": False}
    low, high = min(plot.points["low"]), max(plot.points["high"])
    if high - low < 1e-9:  # scores that never change, as within a ranking's ties, give no axis
        scale["domain"] = [min(low, 0), max(high, 1)]

    def y(column: str) -> alt.Y:
        title = f"{plot.y_title} (mean ± standard deviation)"
        return alt.Y(f"{column}:Q", title=title).scale(**scale).axis(**AXIS)

    def by_series(channel: Any, marks: list[str]) -> Any:
        names = [each.name for each in plot.series]
        legend = alt.Legend(title=plot.by.title, symbolOpacity=1, **TEXT)
        return channel(f"{plot.by.column}:N", legend=legend).scale(domain=names, range=marks)

    base = alt.Chart().encode(x=x, color=by_series(alt.Color, [s.colour for s in plot.series]))
    spread = base.mark_area(opacity=0.25) if banded else base.mark_rule(strokeWidth=1.5)
    line = base.mark_line() if banded else base.mark_line(strokeWidth=1.5, opacity=0.6)
    points = base.mark_point(filled=True, size=45 if banded else 70, opacity=1).encode(
        y=y("mean"),
        shape=by_series(alt.Shape, [each.shape for each in plot.series]),
        tooltip=[tip(each.column, each.title, each.form) for each in plot.tips],
    )
    layers = spread.encode(y=y("low"), y2="high:Q"), line.encode(y=y("mean")), points
    return alt.layer(*layers, data=data(plot.points)).properties(width=WIDTH, height=HEIGHT)
