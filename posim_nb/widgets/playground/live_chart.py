"""The experiment behind the chart, done a moment at a time between the slider's moves.

The runs are those of `ps.experiments` with seed 0, but on the Playground's own chance level
for EMI, which is known already.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import polars as pl

from posim_nb.experiments import studies
from posim_nb.experiments.perturb import SCHEMES
from posim_nb.experiments.plots import Plot, decay_plot, distance_plot, level_plot
from posim_nb.experiments.runs import Scorer, run_seeds, steps_at
from posim_nb.messages import count
from posim_nb.orders.arrays import Links
from posim_nb.orders.ranged import Ranged
from posim_nb.orders.rankings import Intervals
from posim_nb.widgets.playground.stage import Stage
from posim_nb.wording.scores import LABELS

_SWAPPED_ITEMS = 4_000_000  # swaps × items in one study: a second or two
_DISTANCES = 20  # points on the chart of swaps in a ranking
_ITEMS_A_PART = 4096  # copies × items scored between two looks at the clock
_UNSEEN = 0.01  # a gap between two bands that is thinner than their lines


class LiveChart:
    """The runs behind the chart, made a few at a time.

    `chart` is what js/src/playground/data.ts calls a Chart, of the runs made so far.
    """

    chart: dict[str, Any]

    def __init__(self, stage: Stage, mode: str) -> None:
        self._order, self._emi_chance, self._mode = stage.structure, stage.emi_chance, mode
        # A swap within a ranking's level changes nothing. What counts there is how far it goes.
        self._swaps_by = "distance" if isinstance(stage.structure, Intervals) else "level"
        self._at_once = max(1, _ITEMS_A_PART // stage.structure.n)
        self._begin()

    def advance(self, seconds: float) -> dict[str, Any]:
        """Work for about so long, and return `chart`, which is a new object if there is news."""
        if self.chart["done"]:
            return self.chart
        deadline, before = time.perf_counter() + seconds, len(self._runs)
        try:
            done = all(time.perf_counter() < deadline for _ in self._work)
            if done or len(self._runs) > before:
                self.chart = {"mode": self._mode, "done": done} | self._content(done)
        except BaseException:  # an interrupted generator would seem to have finished
            self._begin()
            raise
        return self.chart

    def finished(self) -> dict[str, Any]:
        return self.advance(math.inf)

    def _begin(self) -> None:
        self._runs: list[pl.DataFrame] = []  # a table for each seed, level or distance
        self._refusal: str | None = None
        self._work = self._parts()
        self.chart = {"mode": self._mode, "done": False}

    def _parts(self) -> Iterator[None]:
        scorer = Scorer(self._order, self._emi_chance)
        names = scorer.measures()
        if "nmi" not in names:
            self._refusal = "There is no chart: this order puts no item above another."
        elif self._mode == "swap":
            yield from self._swaps(scorer, names)
        else:
            yield from self._curves(scorer, names)

    def _curves(self, scorer: Scorer, names: list[str]) -> Iterator[None]:
        order, mode = self._order, self._mode
        repeats = 20 if order.n <= 600 or (isinstance(order, Ranged) and order.n <= 2500) else 5
        steps = steps_at(order, mode, studies.FRACTIONS)
        schemes, fractions = zip(*product(SCHEMES, studies.FRACTIONS), strict=True)
        for seed in run_seeds(0, repeats):
            parts = []
            for scheme in SCHEMES:
                for part in scorer.curve_in_parts(mode, scheme, seed, steps, self._at_once):
                    parts.append(part)
                    yield
            scores = np.vstack(parts)
            self._runs.append(studies.run_table(scores, names, scheme=schemes, fraction=fractions))

    def _swaps(self, scorer: Scorer, names: list[str]) -> Iterator[None]:
        order = self._order
        if isinstance(order, Intervals):
            pairs = _distant_pairs(order)
        elif wide := int((np.bincount(order.levels) > 1).sum()):
            most = 10_000 if order.n <= 255 else max(_SWAPPED_ITEMS // (order.n * wide), 3)
            pairs = studies.level_pairs(order, most, 0)
        else:
            self._refusal = "There is no chart by level: no two items of this order share a level."
            return
        for key, (x, y) in pairs.items():
            parts = []
            for start in range(0, len(x), self._at_once):
                some = slice(start, start + self._at_once)
                parts.append(scorer.swapped(x[some], y[some]))
                yield
            self._runs.append(studies.run_table(np.vstack(parts), names, **{self._swaps_by: key}))

    def _content(self, done: bool) -> dict[str, Any]:
        if self._refusal:
            return {"refusal": self._refusal}
        runs, so_far = pl.concat(self._runs, rechunk=True), "" if done else " so far"
        if self._mode == "swap":
            caption = f"Mean ± standard deviation for one swap{so_far}. "
            caption += "The dashes mark the present score."
            table = studies.summarised_swaps(runs, self._swaps_by)
            if self._swaps_by == "distance":
                return {"plots": _plots(table, distance_plot), "caption": caption}
            sizes = np.bincount(self._order.levels).tolist()
            rows = [row | {"pairs": math.comb(sizes[row["level"]], 2)} for row in table.to_dicts()]
            return {"plots": _plots(table, level_plot), "caption": caption, "rows": rows}
        table = studies.summarised(runs, studies.DECAY_KEYS)
        return {
            "plots": _plots(table, partial(decay_plot, mode=self._mode)),
            "caption": f"Mean ± standard deviation of {count(len(self._runs), 'run')}{so_far}. "
            "The large dot is this run.",
            "overlap": self._overlapping(table) if done else None,
        }

    def _overlapping(self, table: pl.DataFrame) -> str | None:
        """Which curves cannot be told apart: "all", a ranking's two "ends", or None."""
        if _overlap(table):
            return "all"
        ranking = isinstance(self._order, Intervals) and self._mode == "shuffle"
        ends = table.filter(pl.col("scheme") != "random")
        return "ends" if ranking and _overlap(ends) else None


def _distant_pairs(order: Intervals) -> dict[int, Links]:
    """For some distances, pairs of items that far apart, spread evenly down the ranking."""

    def evenly(first: int, last: int, most: int) -> list[int]:
        return np.unique(np.rint(np.linspace(first, last, most))).astype(int).tolist()

    listing, most, pairs = order.ranges.listing, _SWAPPED_ITEMS // (order.n * _DISTANCES), {}
    for distance in evenly(1, order.n - 1, _DISTANCES):
        upper = np.array(evenly(0, order.n - 1 - distance, min(most, 100)))
        pairs[distance] = listing[upper], listing[upper + distance]
    return pairs


def _plots(table: pl.DataFrame, describe: Callable[..., Plot]) -> dict[str, Any]:
    """Return a plot for each measure, as JSON."""
    plots = {}
    for (key,), rows in table.partition_by("measure", as_dict=True).items():
        name = LABELS[str(key)]
        plot = describe(rows.with_columns(measure=pl.lit(name)), [name])
        plots[str(key)] = asdict(plot) | {"points": plot.points.to_dicts()}
    return plots


def _overlap(table: pl.DataFrame) -> bool:
    """Whether the schemes' bands of NMI mostly share some ground, while there is much to lose."""
    mean, std = pl.col("mean"), pl.col("std")
    early = table.filter(pl.col("fraction").is_between(0, 0.5, closed="right"), measure="nmi")
    gaps = early.group_by("fraction").agg(apart=(mean - std).max() > (mean + std).min() + _UNSEEN)
    return 2 * int(gaps["apart"].sum()) <= len(gaps)
