"""What the charts of decay and of level swaps show, as plain data.

Altair draws these descriptions in `charts.curves`, and the Playground draws the same ones in the
browser. They stand here, below both, so that a Playground need not wait for Altair to load.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from posim_nb import palette
from posim_nb.experiments.steps import SCHEMES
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


_SPREAD_TIPS = [
    Field("measure", "Measure"),
    Field("mean", "Mean", ",.4~f"),
    Field("std", "Standard deviation", ",.4~f"),
    Field("runs", "Runs", ","),
]


def decay_plot(table: pl.DataFrame, names: Sequence[str], mode: str | None) -> Plot:
    """Describe a table from `decay`, whose measures go by the `names` that readers know.

    `mode` is None for a table that no longer knows it.
    """
    scheme = Field("scheme", "Scheme")
    return Plot(
        points=_with_spread(table),
        x=Field("fraction", _FRACTIONS.get(mode or "", "Fraction shuffled or rewired"), "~%"),
        span=(0, max(table["fraction"]) or 1),
        ticks=None,
        y_title=names[0] if len(names) == 1 else "Score",
        by=scheme,
        series=_series(table["scheme"].unique(maintain_order=True).to_list(), SCHEMES),
        spread="band",
        tips=[scheme, Field("fraction", "Fraction", ".1~%"), *_SPREAD_TIPS],
    )


def level_plot(table: pl.DataFrame, names: Sequence[str]) -> Plot:
    """Describe a table from `level_swaps`."""
    # Side by side within a level, since the measures differ less than their bars are long.
    aside = {name: 0.14 * (k - (len(names) - 1) / 2) for k, name in enumerate(names)}
    table = table.with_columns(at=pl.col("level") + pl.col("measure").replace_strict(aside))
    first, last = min(table["level"]), max(table["level"])
    return Plot(
        points=_with_spread(table),
        x=Field("at", "Level of the two swapped items (1 is the top)", "d"),
        span=(first - 0.5, last + 0.5),
        ticks=list(range(first, last + 1, (last - first) // 15 + 1)),
        y_title=names[0] if len(names) == 1 else "Score",
        by=Field("measure", "Measure"),
        series=_series(names, list(LABELS.values())),
        spread="bars",
        tips=[Field("level", "Level", "d"), *_SPREAD_TIPS],
    )


def distance_plot(table: pl.DataFrame, names: Sequence[str]) -> Plot:
    """Describe a table of swaps in a ranking, by the `distance` between the two items."""
    return Plot(
        points=_with_spread(table),
        x=Field("distance", "Places between the two items", ","),
        span=(0, max(table["distance"])),
        ticks=None,
        y_title=names[0] if len(names) == 1 else "Score",
        by=Field("measure", "Measure"),
        series=_series(names, list(LABELS.values())),
        spread="band",
        tips=[Field("distance", "Places apart", ","), *_SPREAD_TIPS],
    )


def _with_spread(table: pl.DataFrame) -> pl.DataFrame:
    spread = pl.col("std").fill_null(0)
    return table.with_columns(low=pl.col("mean") - spread, high=pl.col("mean") + spread)


def _series(names: Sequence[str], every: Sequence[str]) -> list[Series]:
    """Return the named series, each with its own colour and shape whichever others are drawn."""
    known, colours = list(dict.fromkeys([*every, *names])), palette.CATEGORIES
    turns = {name: known.index(name) for name in names}
    return [
        Series(name, colours[k % len(colours)], _SHAPES[k % len(_SHAPES)])
        for name, k in turns.items()
    ]
