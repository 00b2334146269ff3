"""Charts of one comparison: its null distribution, and where its similarity went."""

from __future__ import annotations

from typing import Any

import altair as alt
import numpy as np
import polars as pl

from posim_nb import palette
from posim_nb.charts.display import offline
from posim_nb.charts.look import AXIS, HEIGHT, TEXT, WIDTH, tip
from posim_nb.comparison.result import Comparison, findings
from posim_nb.comparison.significance import Significance
from posim_nb.errors import InputError, check_whole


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
    counts, edges = np.histogram(
        test.null, bars, (start, start + max(spread, span / 100) + span / 500)
    )
    names = ["Random placements", "Observed"]
    colour = _colours("Signed NMI of", names)
    null = pl.DataFrame(
        {"start": edges[:-1], "end": edges[1:], "count": counts, "series": names[0]}
    )
    seen = pl.DataFrame({"start": [test.observed], "p": test.p_value, "series": names[1]})
    x = alt.X("start:Q", title="Signed NMI", scale=alt.Scale(padding=16), axis=alt.Axis(**AXIS))
    histogram = (
        alt.Chart(null)
        .mark_rect()
        .encode(
            x=x,
            x2="end:Q",
            y=alt.Y("count:Q", title="Placements", axis=alt.Axis(tickMinStep=1, **AXIS)),
            y2=alt.datum(0),
            color=colour,
            tooltip=[
                tip("start", "From", ".4f"),
                tip("end", "To", ".4f"),
                tip("count", "Placements", ","),
            ],
        )
    )
    line = (
        alt.Chart(seen)
        .mark_rule(strokeWidth=3, strokeDash=[8, 4])
        .encode(
            x=x,
            color=colour,
            tooltip=[tip("start", "Observed", ".4f"), tip("p", "p-value", ".3~g")],
        )
    )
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
    table = (
        result.by_item()
        .head(top)
        .with_columns(
            series=growth.replace_strict(dict(zip((-1, 1, 0), names, strict=True))),
            # Numbered, so that two items with one label keep a bar each.
            row=pl.format("{}. {}", pl.int_range(1, pl.len() + 1), "label"),
        )
    )
    table = table.select("row", "label", "loss", "series", "below_a", "below_b", "below_both")
    chart = (
        alt.Chart(table)
        .mark_bar()
        .encode(
            x=alt.X("loss:Q", title="Loss of NMI", axis=alt.Axis(tickCount=5, **AXIS)),
            y=alt.Y(
                "row:N",
                title="Item",
                sort=None,
                axis=alt.Axis(labelLimit=260, maxExtent=280, **AXIS),
            ),
            color=_colours("Items below it", names),
            tooltip=[
                tip("label", "Item"),
                tip("loss", "Loss", ".3~g"),
                tip("below_a", "Below it in the first order", ","),
                tip("below_b", "Below it in the second", ","),
                tip("below_both", "Below it in both", ","),
            ],
        )
    )
    title = f"These items lose {table['loss'].sum():.3g} of the {1 - result.nmi:.3g} that NMI lacks"
    return offline(chart.properties(width=360, title=title, description="The greatest losses"))
