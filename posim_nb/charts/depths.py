"""Agreement down two rankings, beside what chance would give."""

from __future__ import annotations

from typing import Any

import altair as alt
import polars as pl

from posim_nb import palette
from posim_nb.charts.display import offline
from posim_nb.charts.look import AXIS, TEXT, tip
from posim_nb.charts.tables import checked
from posim_nb.comparison.depth import chance_table

_BELOW_ZERO = [
    "Chance is below 0 at small depths. By chance, two short tops have no item in common,",
    "and then they share less information than a shuffle of those few items would.",
]


def depth(table: pl.DataFrame) -> Any:
    """Chart the table from `result.by_depth()`: the two tops' overlap, and AMI within them."""
    table = checked(table, ("depth", "shared", "overlap", "ami"), "result.by_depth()")
    chance, knows_ties = chance_table(table)
    deepest = max(table["depth"].to_list())
    names = [
        "Observed",
        "By chance" if knows_ties else f"By chance, among {deepest:,} untied items",
    ]
    rows = pl.concat(
        part.select(chance.columns).cast(chance.schema).with_columns(series=pl.lit(name))
        for part, name in zip((table, chance), names, strict=True)
    ).fill_nan(None)

    legend = alt.Legend(title=None, orient="bottom", labelLimit=320, **TEXT)
    ticks = [10**power for power in range(len(str(deepest)))] if deepest > 60 else table["depth"]
    base = alt.Chart(rows).encode(
        x=alt.X(
            "depth:Q",
            title="Depth k: each side's first k",
            scale=alt.Scale(type="log", nice=False, padding=10),
            axis=alt.Axis(values=list(ticks), format=",", **AXIS),
        ),
        color=alt.Color(
            "series:N",
            scale=alt.Scale(domain=names, range=[palette.BLUE, palette.GREY]),
            legend=legend,
        ),
        tooltip=[
            tip("series", "Curve"),
            tip("depth", "Depth", ","),
            tip("shared", "In both tops", ","),
            tip("overlap", "Overlap", ".0%"),
            tip("ami", "AMI", ".3f"),
        ],
    )
    dashes = alt.StrokeDash("series:N", scale=alt.Scale(domain=names, range=[[1, 0], [5, 4]]))
    shapes = alt.Shape("series:N", scale=alt.Scale(domain=names, range=["circle", "diamond"]))

    def panel(field: str, title: str, form: str, heading: alt.Title) -> Any:
        scale = alt.Scale(domainMax=1, zero=True)
        y = alt.Y(f"{field}:Q", title=title, scale=scale, axis=alt.Axis(format=form, **AXIS))
        return alt.layer(
            base.mark_line().encode(y=y, strokeDash=dashes.legend(None)),
            base.mark_point(filled=True, size=55, opacity=1).encode(
                y=y, shape=shapes.legend(legend)
            ),
        ).properties(width=320, height=240, title=heading)

    chart = alt.hconcat(
        panel(
            "overlap", "Overlap", ".0%", _title("The same items?", "The share that both tops hold")
        ),
        panel(
            "ami",
            "AMI",
            ".1f",
            _title("In the same order?", "AMI among the items of either top"),
        ),
        description="Agreement by depth",
    )
    if (chance["ami"] < -0.05).any():
        why = alt.Title(
            _BELOW_ZERO, orient="bottom", anchor="end", fontSize=12, fontWeight="normal"
        )
        chart = chart.properties(title=why)
    return offline(chart)


def _title(question: str, answer: str) -> alt.Title:
    return alt.Title(question, subtitle=answer, subtitleFontSize=12)
