"""Charts of one comparison: its null distribution, its losses, and its agreement by depth."""

from __future__ import annotations

from typing import Any

import altair as alt
import numpy as np
import polars as pl

from posim_nb import palette
from posim_nb.charts.common import AXIS, HEIGHT, TEXT, WIDTH, checked, tip
from posim_nb.charts.display import offline
from posim_nb.comparison.depth import chance_table
from posim_nb.comparison.result import Comparison, findings
from posim_nb.comparison.significance import Significance
from posim_nb.errors import InputError, check_whole

_BELOW_ZERO = [
    "Chance is below 0 at small depths. By chance, two short tops have no item in common,",
    "and then they share less information than a shuffle of those few items would.",
]


def _colours(title: str, names: list[str]) -> alt.Color:
    scale = alt.Scale(domain=names, range=list(palette.CATEGORIES[: len(names)]))
    legend = alt.Legend(title=title, orient="bottom", labelLimit=260, **TEXT)
    return alt.Color("series:N", scale=scale, legend=legend)


def significance(test: Significance) -> Any:
    """The signed NMI of the random placements, and that observed, from `result.significance()`."""
    if not isinstance(test, Significance):
        raise InputError(f"Expected result.significance(), not a {type(test).__name__}.")
    if not len(test.null):
        raise InputError("The scores are undefined, so there is no distribution to draw.")
    # A bar narrower than a hundredth of the axis could not be seen.
    spread, span = np.ptp(test.null), np.ptp(np.append(test.null, test.observed)) or 1.0
    bars = int(np.clip(100 * spread / span, 1, 30))
    start = test.null.min() - span / 1000
    stop = start + max(spread, span / 100) + span / 500
    counts, edges = np.histogram(test.null, bars, (start, stop))
    names = ["Random placements", "Observed"]
    null = {"start": edges[:-1], "end": edges[1:], "count": counts, "series": names[0]}
    seen = {"start": [test.observed], "p": test.p_value, "series": names[1]}
    x = alt.X("start:Q", title="Signed NMI").scale(padding=16).axis(**AXIS)
    y = alt.Y("count:Q", title="Placements").axis(tickMinStep=1, **AXIS)
    colour = _colours("Signed NMI of", names)
    tips = [tip("start", "From", ".4f"), tip("end", "To", ".4f"), tip("count", "Placements", ",")]
    histogram = alt.Chart(pl.DataFrame(null)).mark_rect()
    histogram = histogram.encode(x=x, x2="end:Q", y=y, y2=alt.datum(0), color=colour, tooltip=tips)
    tips = [tip("start", "Observed", ".4f"), tip("p", "p-value", ".3~g")]
    line = alt.Chart(pl.DataFrame(seen)).mark_rule(strokeWidth=3, strokeDash=[8, 4])
    line = line.encode(x=x, color=colour, tooltip=tips)
    tried = f"{'all' if test.exact else 'against'} {len(test.null):,} placements"
    title = f"Observed {test.observed:.3f}, p = {test.p_value:.3g} ({tried})"
    chart = alt.layer(histogram, line, title=title, description="The null distribution")
    return offline(chart.properties(width=WIDTH, height=HEIGHT))


def loss(result: Comparison, *, top: int = 15) -> Any:
    """The items whose down sets cost the most similarity. All losses add up to 1 − NMI."""
    if not isinstance(result, Comparison):
        raise InputError(f"Expected ps.compare(a, b), not a {type(result).__name__}.")
    top = check_whole("top", top, 1, 500)
    if not findings(result).totals.entropy:
        raise InputError("The scores are undefined, so no item has a loss to draw.")
    name_b = findings(result).pair.names[1]
    names = [f"Fewer in {name_b}", f"More in {name_b}", "As many"]
    growth = (pl.col("below_b") - pl.col("below_a")).sign()
    series = growth.replace_strict(dict(zip((-1, 1, 0), names, strict=True))).alias("series")
    # Numbered, so that two items with one label keep a bar each.
    row = pl.format("{}. {}", pl.int_range(1, pl.len() + 1), "label").alias("row")
    table = result.by_item().head(top)
    table = table.select(row, "label", "loss", series, "below_a", "below_b", "below_both")
    x = alt.X("loss:Q", title="Loss of NMI").axis(tickCount=5, **AXIS)
    y = alt.Y("row:N", title="Item", sort=None).axis(labelLimit=260, maxExtent=280, **AXIS)
    tips = [
        tip("label", "Item"),
        tip("loss", "Loss", ".3~g"),
        tip("below_a", "Below it in the first order", ","),
        tip("below_b", "Below it in the second", ","),
        tip("below_both", "Below it in both", ","),
    ]
    colour = _colours("Items below it", names)
    chart = alt.Chart(table).mark_bar().encode(x=x, y=y, color=colour, tooltip=tips)
    title = f"These items lose {table['loss'].sum():.3g} of the {1 - result.nmi:.3g} that NMI lacks"
    return offline(chart.properties(width=360, title=title, description="The greatest losses"))


def depth(table: pl.DataFrame) -> Any:
    """Chart the table from `result.by_depth()`: the two tops' overlap, and AMI within them."""
    table = checked(table, ("depth", "shared", "overlap", "ami"), "result.by_depth()")
    chance, knows_ties = chance_table(table)
    deepest = max(table["depth"].to_list())
    among = "" if knows_ties else f", among {deepest:,} untied items"
    names = ["Observed", f"By chance{among}"]
    rows = pl.concat(
        part.select(chance.columns).cast(chance.schema).with_columns(series=pl.lit(name))
        for part, name in zip((table, chance), names, strict=True)
    ).fill_nan(None)

    legend = alt.Legend(title=None, orient="bottom", labelLimit=320, **TEXT)
    ticks = [10**power for power in range(len(str(deepest)))] if deepest > 60 else table["depth"]
    x = alt.X("depth:Q", title="Depth k: each side's first k")
    colour = alt.Color("series:N").scale(domain=names, range=[palette.BLUE, palette.GREY])
    base = alt.Chart(rows).encode(
        x=x.scale(type="log", nice=False, padding=10).axis(values=list(ticks), format=",", **AXIS),
        color=colour.legend(legend),
        tooltip=[
            tip("series", "Curve"),
            tip("depth", "Depth", ","),
            tip("shared", "In both tops", ","),
            tip("overlap", "Overlap", ".0%"),
            tip("ami", "AMI", ".3f"),
        ],
    )
    dashes = alt.StrokeDash("series:N", legend=None).scale(domain=names, range=[[1, 0], [5, 4]])
    shapes = alt.Shape("series:N", legend=legend).scale(domain=names, range=["circle", "diamond"])

    def panel(field: str, name: str, form: str, question: str, answer: str) -> Any:
        y = alt.Y(f"{field}:Q", title=name).scale(domainMax=1, zero=True).axis(format=form, **AXIS)
        line = base.mark_line().encode(y=y, strokeDash=dashes)
        points = base.mark_point(filled=True, size=55, opacity=1).encode(y=y, shape=shapes)
        title = alt.Title(question, subtitle=answer, subtitleFontSize=12)
        return alt.layer(line, points).properties(width=320, height=240, title=title)

    chart = alt.hconcat(
        panel("overlap", "Overlap", ".0%", "The same items?", "The share that both tops hold"),
        panel("ami", "AMI", ".1f", "In the same order?", "AMI among the items of either top"),
        description="Agreement by depth",
    )
    if (chance["ami"] < -0.05).any():
        look: Any = {"orient": "bottom", "anchor": "end", "fontSize": 12, "fontWeight": "normal"}
        chart = chart.properties(title=alt.Title(_BELOW_ZERO, **look))
    return offline(chart)
