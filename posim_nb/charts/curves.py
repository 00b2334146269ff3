"""Scores against level and against fraction. `experiments.plots` says what they show."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import altair as alt
import polars as pl

from posim_nb.charts.common import AXIS, HEIGHT, TEXT, WIDTH, checked, data, of_measures, tip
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
        header = alt.Header(labelFontSize=14, labelFontWeight="bold")
        panels = alt.Facet("measure:N", title=None, sort=names, header=header)
        chart = chart.properties(width=300, height=220).facet(panels, columns=2)
        chart = chart.resolve_scale(y="independent", x="independent")
    return offline(chart.properties(description="Decay curves"))


def _drawn(plot: Plot) -> Any:
    banded = plot.spread == "band"
    ticks: dict[str, Any] = (
        {"tickCount": 5} if plot.ticks is None else {"values": plot.ticks, "grid": False}
    )
    # Scores that never change, as for swaps within a ranking's ties, would give no axis.
    low, high = min(plot.points["low"]), max(plot.points["high"])
    flat: dict[str, Any] = {"domain": [min(low, 0), max(high, 1)]} if high - low < 1e-9 else {}
    x = alt.X(
        f"{plot.x.column}:Q",
        title=plot.x.title,
        scale=alt.Scale(domain=list(plot.span), nice=False, zero=False),
        axis=alt.Axis(format=plot.x.form or "", **ticks, **AXIS),
    )
    y: dict[str, Any] = {
        "title": f"{plot.y_title} (mean ± standard deviation)",
        "scale": alt.Scale(nice=False, **flat) if banded else alt.Scale(zero=False, **flat),
        "axis": alt.Axis(**AXIS),
    }

    def by_series(marks: list[str]) -> dict[str, Any]:
        return {
            "shorthand": f"{plot.by.column}:N",
            "scale": alt.Scale(domain=[each.name for each in plot.series], range=marks),
            "legend": alt.Legend(title=plot.by.title, symbolOpacity=1, **TEXT),
        }

    base = alt.Chart().encode(x=x, color=alt.Color(**by_series([s.colour for s in plot.series])))
    spread = base.mark_area(opacity=0.25) if banded else base.mark_rule(strokeWidth=1.5)
    line = base.mark_line() if banded else base.mark_line(strokeWidth=1.5, opacity=0.6)
    return alt.layer(
        spread.encode(y=alt.Y("low:Q", **y), y2="high:Q"),
        line.encode(y=alt.Y("mean:Q", **y)),
        base.mark_point(filled=True, size=45 if banded else 70, opacity=1).encode(
            y=alt.Y("mean:Q", **y),
            shape=alt.Shape(**by_series([each.shape for each in plot.series])),
            tooltip=[tip(each.column, each.title, each.form) for each in plot.tips],
        ),
        data=data(plot.points),
    ).properties(width=WIDTH, height=HEIGHT)
