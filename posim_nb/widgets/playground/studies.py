"""The chart beside the scores: an experiment on the original order, drawn by Altair as SVG.

The runs are those of `ps.experiments` with seed 0, but on the Playground's own chance level
for EMI, which is known already. Sending pictures spares every widget a copy of Vega.
"""

from __future__ import annotations

import math
import re
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from posim_nb.experiments.runs import MEASURES, Scorer, run_seeds, run_stories
from posim_nb.experiments.stories import SCHEMES
from posim_nb.experiments.studies import FRACTIONS, level_pairs
from posim_nb.orders.arrays import Floats
from posim_nb.orders.ranged import Ranged
from posim_nb.orders.structure import Structure
from posim_nb.wording.summary import LABELS

_SWAPPED_ITEMS = 4_000_000  # swaps × items in one study: a second or two


class Study(NamedTuple):
    order: Structure
    mode: str
    emi_chance: float


def chart(study: Study) -> dict[str, Any]:
    """What js/src/playground/data.ts calls a Chart."""
    scorer = Scorer(study.order, study.emi_chance)
    names = scorer.measures()
    if "nmi" not in names:
        return {"excuse": "There is no chart: this order puts no item above another."}
    return _by_level(scorer, names) if study.mode == "swap" else _decay(scorer, study.mode, names)


def _decay(scorer: Scorer, mode: str, names: list[str]) -> dict[str, Any]:
    from posim_nb import charts

    order = scorer.order
    repeats = 20 if order.n <= 600 or (isinstance(order, Ranged) and order.n <= 2500) else 5
    seeds = run_seeds(0, repeats)
    scores = run_stories(scorer, mode, SCHEMES, FRACTIONS, seeds, n_jobs=1, progress=False)
    rows = [
        {"scheme": scheme, "fraction": fraction, **row}
        for scheme, runs in zip(SCHEMES, scores, strict=True)
        for k, fraction in enumerate(FRACTIONS)
        for row in _summary(runs[:, k], names, ddof=1)
    ]
    table = pl.DataFrame(rows)
    return {
        "pictures": {
            name: _picture(charts.decay(table, measures=name), name, (0, 1), scores)
            for name in names
        },
        "caption": f"Mean ± standard deviation of {repeats} runs. The large dot is this run.",
    }


def _by_level(scorer: Scorer, names: list[str]) -> dict[str, Any]:
    from posim_nb import charts

    order = scorer.order
    wide = int((np.bincount(order.levels) > 1).sum())
    if not wide:
        return {"excuse": "There is no chart by level: no two items of this order share a level."}
    most = 10_000 if order.n <= 255 else max(_SWAPPED_ITEMS // (order.n * wide), 3)
    pairs = level_pairs(order, most, 0)
    scores = {level: scorer.swapped(*ends) for level, ends in pairs.items()}
    rows = [
        {"level": level, **row}
        for level, runs in scores.items()
        for row in _summary(runs, names, ddof=0)
    ]
    table, every, span = pl.DataFrame(rows), np.vstack([*scores.values()]), (min(pairs), max(pairs))
    sizes = np.bincount(order.levels)
    return {
        "pictures": {
            name: _picture(charts.level_swaps(table, measures=name), name, span, every)
            for name in names
        },
        "caption": "Mean ± standard deviation for one swap. The dashes mark the present score.",
        "rows": [row | {"pairs": math.comb(sizes[row["level"]], 2)} for row in rows],
    }


def _summary(runs: Floats, names: list[str], *, ddof: int) -> list[dict[str, Any]]:
    """A row for each measure, from the runs in which it was defined."""
    columns = {name: runs[:, MEASURES.index(name)] for name in names}
    defined = {name: values[~np.isnan(values)] for name, values in columns.items()}
    return [
        {"measure": name, "mean": float(v.mean()), "std": float(v.std(ddof=ddof)), "runs": len(v)}
        for name, v in defined.items()
        if len(v) > ddof
    ]


def _picture(drawn: Any, name: str, span: tuple[int, int], scores: Floats) -> dict[str, Any]:
    """The chart as SVG, with two unseen points of known value by which a marker finds its place."""
    import altair as alt
    import vl_convert

    values = scores[..., MEASURES.index(name)]
    low, high = float(np.nanmin(values)), max(float(np.nanmax(values)), 1.0)
    low = 0.0 if name == "inversions" or high - low < 1e-9 else low
    corners = [{"x": span[0], "y": low}, {"x": span[1] + (span[0] == span[1]) / 4, "y": high}]
    unseen = alt.Chart(alt.InlineData(values=corners)).mark_point(opacity=0)
    unseen = unseen.encode(x="x:Q", y="y:Q", description=alt.value("corner"))
    whole = alt.layer(drawn.properties(width=400, height=165), unseen).configure(
        background="transparent"
    )
    whole = whole.configure_legend(orient="top", titleOrient="left", offset=6)
    with alt.data_transformers.enable("default"):
        svg = vl_convert.vegalite_to_svg(whole.to_dict(validate=False))
    # The caption says what the bands are, and the axis is too short to repeat it.
    svg = re.sub(rf">{LABELS[name]} \([^<]*</text>", f">{LABELS[name]}</text>", svg)
    return {"svg": svg, "corners": corners}
