"""What the charts of decay and of level swaps show, as plain data.

Altair draws these descriptions in `charts.curves`, and the Playground draws the same ones in the
browser. They stand here, below both, so that a Playground need not wait for Altair to load.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import cycle

import polars as pl

from posim_nb import palette
from posim_nb.experiments.perturb import SCHEMES
from posim_nb.wording.scores import LABELS

_FRACTIONS = {"shuffle": "Items shuffled, f", "rewire": "Links rewired, g"}
_SHAPES = ("circle", "square", "triangle-up", "diamond", "cross")


@dataclass(frozen=True)
class Field:
    """A column of the points. `form` is a d3 number format, or None for text."""

    column: str
    title: str
    form: str | None = None


@dataclass(frozen=True)
class Series:
    name: str
    colour: str
    shape: str


@dataclass(frozen=True)
class Plot:
    """A chart of lines: each series runs through `mean`, with a spread from `low` to `high`."""

    points: pl.DataFrame
    x: Field
    span: tuple[float, float]
    ticks: list[int] | None  # None leaves them to the drawer, with a grid
    y_title: str
    by: Field
    series: list[Series]
    spread: str  # "band" or "bars"
    tips: list[Field]


_MEASURE, _SCHEME = Field("measure", "Measure"), Field("scheme", "Scheme")
_SPREAD_TIPS = [
    _MEASURE,
    Field("mean", "Mean", ",.4~f"),
    Field("std", "Standard deviation", ",.4~f"),
    Field("runs", "Runs", ","),
]


def decay_plot(table: pl.DataFrame, names: Sequence[str], mode: str | None) -> Plot:
    """Describe a table from `decay`, whose measures go by the `names` that readers know.

    `mode` is None for a table that no longer knows it.
    """
    x = Field("fraction", _FRACTIONS.get(mode or "", "Fraction shuffled or rewired"), "~%")
    plot = _by_measure(table, names, x, _SCHEME, Field("fraction", "Fraction", ".1~%"))
    schemes = table["scheme"].unique(maintain_order=True).to_list()
    return replace(plot, by=_SCHEME, series=_series(schemes, SCHEMES))


def level_plot(table: pl.DataFrame, names: Sequence[str]) -> Plot:
    """Describe a table from `level_swaps`."""
    # Side by side within a level, since the measures differ less than their bars are long.
    aside = {name: 0.14 * (k - (len(names) - 1) / 2) for k, name in enumerate(names)}
    table = table.with_columns(at=pl.col("level") + pl.col("measure").replace_strict(aside))
    x = Field("at", "Level of the two swapped items (1 is the top)", "d")
    plot = _by_measure(table, names, x, Field("level", "Level", "d"))
    first, last = min(table["level"]), max(table["level"])
    ticks = list(range(first, last + 1, (last - first) // 15 + 1))
    return replace(plot, span=(first - 0.5, last + 0.5), ticks=ticks, spread="bars")


def distance_plot(table: pl.DataFrame, names: Sequence[str]) -> Plot:
    """Describe a table of swaps in a ranking, by the `distance` between the two items."""
    x = Field("distance", "Places between the two items", ",")
    return _by_measure(table, names, x, Field("distance", "Places apart", ","))


def _by_measure(table: pl.DataFrame, names: Sequence[str], x: Field, *tips: Field) -> Plot:
    """Return a plot with a line in a band for each measure, on an axis from 0."""
    spread = pl.col("std").fill_null(0)
    return Plot(
        points=table.with_columns(low=pl.col("mean") - spread, high=pl.col("mean") + spread),
        x=x,
        span=(0, max(table[x.column]) or 1),
        ticks=None,
        y_title=names[0] if len(names) == 1 else "Score",
        by=_MEASURE,
        series=_series(names, list(LABELS.values())),
        spread="band",
        tips=[*tips, *_SPREAD_TIPS],
    )


def _series(names: Sequence[str], every: Sequence[str]) -> list[Series]:
    """Return the named series, each with its own colour and shape whichever others are drawn."""
    known = dict.fromkeys([*every, *names])
    looks = dict(zip(known, zip(cycle(palette.CATEGORIES), cycle(_SHAPES)), strict=False))
    return [Series(name, *looks[name]) for name in names]
