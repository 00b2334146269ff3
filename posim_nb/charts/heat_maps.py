"""Heat maps: fraction against fraction, and order against order."""

from __future__ import annotations

from typing import Any

import altair as alt
import numpy as np
import polars as pl
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.spatial.distance import squareform

from posim_nb import palette
from posim_nb.charts.common import HEADER, RAMP, TEXT, checked, data, of_measures, tip
from posim_nb.charts.display import offline
from posim_nb.errors import check_option
from posim_nb.wording.cautions import OPPOSED
from posim_nb.wording.scores import LABELS

_MOST_WITH_NUMBERS = 15  # orders
_MATRIX_SIDE = 620  # pixels, at most


def overlap(table: pl.DataFrame) -> Any:
    """Chart the table from `experiments.overlap`. A narrow band means a sharp measure."""
    table = checked(table, ("measure", "f1", "f2", "overlap"), "experiments.overlap(order)")
    table, names = of_measures(table, None, ())
    fractions = table["f1"].unique().sort().to_list()
    ticks = fractions[:: max(1, round(len(fractions) / 5))]
    axis = alt.Axis(values=ticks, format=".1~%", labelAngle=0, **TEXT)
    shades = alt.Scale(domain=[0, 1], range=list(RAMP), interpolate="rgb")
    tips = [tip("measure", "Measure"), tip("f1", "f₁", ".1~%"), tip("f2", "f₂", ".1~%")]
    cells = alt.Chart(data(table), width=260, height=260).mark_rect()
    chart = cells.encode(
        x=alt.X("f1:O", title="Fraction shuffled, f₁", axis=axis),
        y=alt.Y("f2:O", title="Fraction shuffled, f₂", axis=axis, sort="descending"),
        column=alt.Column("measure:N", title=None, sort=names, header=HEADER),
        color=alt.Color("overlap:Q", scale=shades).legend(title="Overlap", **TEXT),
        tooltip=[*tips, tip("overlap", "Overlap", ".3f")],
    )
    return offline(chart.properties(description="Overlap of score distributions"))


def similar_together(table: pl.DataFrame, measure: str) -> list[str]:
    """The orders' names, by average linkage with the leaves in their best sequence."""
    names = list(dict.fromkeys([*table["a"], *table["b"]]))
    number = {name: k for k, name in enumerate(names)}
    values = table[measure].cast(pl.Float64).to_numpy()
    known = ~np.isnan(values)
    if not known.any():
        return names
    apart = values[known] if measure == "inversions" else 1 - values[known]
    distance = np.full((len(names), len(names)), apart.max())  # what has no score counts as far
    i, j = (np.array([number[name] for name in table[side]])[known] for side in "ab")
    distance[i, j] = distance[j, i] = apart
    tree = linkage(squareform(distance, checks=False), "average", optimal_ordering=True)
    return [names[k] for k in leaves_list(tree)]


def _shades(values: list[float]) -> tuple[alt.Scale, str]:
    """Return a scale that is blue above 0 and vermilion below, and a test for dark cells."""
    low, high = min([*values, 0.0]), max([*values, 0.0])
    top = max(-low, high) or 1.0
    stops = dict(zip(np.linspace(0, top, len(RAMP)).tolist(), RAMP, strict=True))
    if low < -top / 10:
        stops = {-top: palette.VERMILION} | stops
    scale = alt.Scale(domain=list(stops), range=list(stops.values()), interpolate="rgb", clamp=True)
    return scale, f"datum.value > {top / 2}"


def matrix(table: pl.DataFrame, *, measure: str = "ami") -> Any:
    """Chart the table from `compare_all` as a heat map, with similar orders next to each other.

    A pair without a score is marked with a dash. AMI does not see direction, so a pair that is
    opposed is outlined.
    """
    check_option("measure", measure, ("ami", "nmi", "signed_nmi", "inversions"))
    table = checked(table, ("a", "b", "n", measure, "note"), "compare_all(orders)")
    names, label = similar_together(table, measure), LABELS[measure]
    value = pl.col(measure).cast(pl.Float64).fill_nan(None)
    is_opposed = pl.col("note").str.contains(OPPOSED, literal=True).fill_null(False)
    half = table.select("a", "b", "n", value=value, opposed=is_opposed)
    cell = min(44, _MATRIX_SIDE / len(names))
    roomy = cell >= 8
    unscored, half = half["value"].has_nulls(), half if roomy else half.drop_nulls("value")
    cells = pl.concat([half, half.rename({"a": "b", "b": "a"}).select(half.columns)])
    axis: dict[str, Any] = {**TEXT, "labelLimit": 220, "labelOverlap": cell < 11, "ticks": False}
    axis["labelSeparation"] = 0 if cell >= 11 else 4
    axis["labelFontSize"] = 12 if cell >= 14 else 10
    scale, angle = alt.Scale(domain=names), -45 if cell >= 20 else -90
    base = alt.Chart().encode(
        x=alt.X("a:N", title="Order", scale=scale).axis(labelAngle=angle, **axis),
        y=alt.Y("b:N", title="Order", scale=scale).axis(**axis),
        tooltip=[
            tip("a", "Order"),
            tip("b", "Against"),
            tip("value", label, ",.3~f"),
            tip("n", "Items compared", ","),
        ],
    )
    shades, on_dark = _shades(half["value"].drop_nulls().to_list())
    scored = base.transform_filter("isValid(datum.value)")
    colour = alt.Color("value:Q", scale=shades, legend=alt.Legend(title=label, **TEXT))
    layers, keys = [scored.mark_rect().encode(color=colour)], []
    if len(names) <= _MOST_WITH_NUMBERS:
        ink = alt.condition(on_dark, alt.value("white"), alt.value("black"))
        number = alt.Text("value:Q", format=".2~s" if measure == "inversions" else ".2f")
        layers.append(scored.mark_text(fontSize=12).encode(text=number, color=ink))
    if unscored:
        dashes = base.transform_filter("!isValid(datum.value)")
        layers.append(dashes.mark_text(text="–", color=palette.GREY, fontSize=min(cell, 14)))
        keys.append(f"A {'dash' if roomy else 'gap'} marks a pair with no score.")
    if half["opposed"].any():
        outline: Any = {"filled": False, "stroke": palette.ORANGE, "strokeWidth": min(cell / 4, 2)}
        layers.append(base.transform_filter("datum.opposed").mark_rect(**outline))
        keys.append("An orange outline marks two orders that are opposed.")
    title, side = alt.Title(f"{label} of every pair", subtitle=keys), cell * len(names)
    chart = alt.layer(*layers, data=data(cells), description="Every pair of orders")
    return offline(chart.properties(width=side, height=side, title=title))
