"""Scores against level and against fraction."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import altair as alt
import polars as pl

from posim_nb.charts.display import offline
from posim_nb.charts.look import AXIS, HEIGHT, WIDTH, series, tip
from posim_nb.charts.tables import checked, data, of_measures
from posim_nb.errors import InputError
from posim_nb.experiments.stories import SCHEMES
from posim_nb.wording.summary import LABELS

_SPREAD_TIPS = [
    tip("measure", "Measure"),
    tip("mean", "Mean", ",.4~f"),
    tip("std", "Standard deviation", ",.4~f"),
    tip("runs", "Runs", ","),
]


def _with_spread(table: pl.DataFrame) -> Any:
    spread = pl.col("std").fill_null(0)
    return data(table.with_columns(low=pl.col("mean") - spread, high=pl.col("mean") + spread))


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
    colour, shape = series("measure", "Measure", names, list(LABELS.values()))
    # Side by side within a level, since the measures differ less than their bars are long.
    aside = {name: 0.14 * (k - (len(names) - 1) / 2) for k, name in enumerate(names)}
    table = table.with_columns(at=pl.col("level") + pl.col("measure").replace_strict(aside))
    first, last = min(table["level"]), max(table["level"])
    ticks = list(range(first, last + 1, (last - first) // 15 + 1))
    base = alt.Chart().encode(
        x=alt.X(
            "at:Q",
            title="Level of the two swapped items (1 is the top)",
            scale=alt.Scale(domain=[first - 0.5, last + 0.5], nice=False, zero=False),
            axis=alt.Axis(values=ticks, format="d", grid=False, **AXIS),
        ),
        color=colour,
    )
    title = f"{names[0] if len(names) == 1 else 'Score'} (mean ± standard deviation)"
    y: dict[str, Any] = {"title": title, "scale": alt.Scale(zero=False), "axis": alt.Axis(**AXIS)}
    chart = alt.layer(
        base.mark_line(strokeWidth=1.5, opacity=0.6).encode(y=alt.Y("mean:Q", **y)),
        base.mark_rule(strokeWidth=1.5).encode(y=alt.Y("low:Q", **y), y2="high:Q"),
        base.mark_point(filled=True, size=70, opacity=1).encode(
            y=alt.Y("mean:Q", **y), shape=shape, tooltip=[tip("level", "Level", "d"), *_SPREAD_TIPS]
        ),
        data=_with_spread(table),
    )
    return offline(chart.properties(width=WIDTH, height=HEIGHT, description="Level swaps"))


def decay(table: pl.DataFrame, *, measures: str | Iterable[str] | None = None) -> Any:
    """Each scheme's mean score against the fraction, in a band of one standard deviation.

    `table` comes from `experiments.decay`. AMI is drawn unless `measures` names others, each
    of which gets a panel.
    """
    keys = ("scheme", "fraction", "measure")
    if isinstance(table, pl.DataFrame) and {*keys, "value"} <= set(table.columns):
        value = pl.col("value")
        groups = table.group_by(*keys, maintain_order=True)
        table = groups.agg(mean=value.mean(), std=value.std(), runs=pl.len())
    table = checked(table, (*keys, "mean", "std", "runs"), "experiments.decay(order)")
    table, names = of_measures(table, measures, ("ami",))
    schemes = table["scheme"].unique(maintain_order=True).to_list()
    colour, shape = series("scheme", "Scheme", schemes, list(SCHEMES))
    base = alt.Chart().encode(
        x=alt.X(
            "fraction:Q", title="Fraction changed", axis=alt.Axis(format="~%", tickCount=5, **AXIS)
        ),
        color=colour,
    )
    title = (
        f"{names[0]} (mean ± standard deviation)"
        if len(names) == 1
        else "Mean ± standard deviation"
    )
    y: dict[str, Any] = {"title": title, "axis": alt.Axis(**AXIS), "scale": alt.Scale(nice=False)}
    tips = [tip("scheme", "Scheme"), tip("fraction", "Fraction", ".1~%"), *_SPREAD_TIPS]
    chart: Any = alt.layer(
        base.mark_area(opacity=0.25).encode(y=alt.Y("low:Q", **y), y2="high:Q"),
        base.mark_line().encode(y=alt.Y("mean:Q", **y)),
        base.mark_point(filled=True, size=45, opacity=1).encode(
            y=alt.Y("mean:Q", **y), shape=shape, tooltip=tips
        ),
        data=_with_spread(table),
    ).properties(width=WIDTH, height=HEIGHT)
    if len(names) > 1:
        header = alt.Header(labelFontSize=14, labelFontWeight="bold")
        panels = alt.Facet("measure:N", title=None, sort=names, header=header)
        chart = chart.properties(width=300, height=220).facet(panels, columns=2)
        chart = chart.resolve_scale(y="independent", x="independent")
    return offline(chart.properties(description="Decay curves"))
