"""Level swaps, decay, overlap, and the amount of random change that would give a score."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, ClassVar

import numpy as np
import polars as pl
from numpy.typing import ArrayLike
from scipy.optimize import isotonic_regression

from posim_nb.comparison.result import Comparison, findings
from posim_nb.errors import InputError, Seed, check_option, check_seed, check_whole, warn
from posim_nb.experiments.perturb import MODES, SCHEMES, check_fraction, step_count
from posim_nb.experiments.runs import (
    MEASURES,
    Scorer,
    full_scorer,
    run_schemes,
    run_seeds,
    studied,
    task_size,
)
from posim_nb.findings.trees.leaf_facts import ByLeaves
from posim_nb.orders.arrays import Floats, Links
from posim_nb.orders.given import OrderLike
from posim_nb.orders.inputs import as_list
from posim_nb.orders.structure import Structure
from posim_nb.progress import run_all

FRACTIONS = tuple(k / 20 for k in range(21))
DECAY_KEYS = ("scheme", "fraction", "measure")


class DecayTable(pl.DataFrame):
    """A table from `decay` that knows its mode, for the chart's axis, even once filtered.

    A further column would break programs that unpack the rows.
    """

    mode: ClassVar[str]

    def filter(self, *predicates: Any, **constraints: Any) -> pl.DataFrame:
        return type(self)(super().filter(*predicates, **constraints))


class _ShuffleTable(DecayTable):
    mode = "shuffle"


class _RewireTable(DecayTable):
    mode = "rewire"


def run_table(scores: Floats, measures: Sequence[str], **keys: ArrayLike) -> pl.DataFrame:
    """A `Scorer`'s rows in long form: the keys, measure and value. A key has a value a row."""
    rows, columns = len(scores), [MEASURES.index(name) for name in measures]
    table = {key: np.broadcast_to(x, rows).repeat(len(columns)) for key, x in keys.items()}
    table |= {"measure": np.tile(measures, rows), "value": scores[:, columns].ravel()}
    return pl.DataFrame(table)


def summarised(runs: pl.DataFrame, keys: Sequence[str], *, ddof: int = 1) -> pl.DataFrame:
    """The mean, std and number of the runs' defined values, for each combination of the keys."""
    defined, values = runs.filter(pl.col("value").is_not_nan()), pl.col("value").list
    groups = defined.group_by(*keys, maintain_order=True).agg("value")
    return groups.with_columns(
        mean=values.mean(), std=values.std(ddof), runs=values.len().cast(pl.Int64)
    ).drop("value")


def summarised_swaps(runs: pl.DataFrame, key: str) -> pl.DataFrame:
    """Summarise swaps by level or distance. Their pairs are a whole population, so ddof is 0."""
    return summarised(runs, (key, "measure"), ddof=0)


def level_swaps(
    order: OrderLike,
    *,
    max_pairs: int = 10_000,
    wide: bool = False,
    seed: Seed = 0,
    n_jobs: int | None = None,
    progress: bool = True,
) -> pl.DataFrame:
    """The scores after exchanging two items of one level: level, measure, mean, std, runs.

    Every pair of a level is tried, or a sample if it has more than `max_pairs`. With
    `wide=True` there is one row a level, and columns such as `nmi` and `nmi_std`.

    >>> from posim_nb.datasets import binary_tree
    >>> level_swaps(binary_tree(4), wide=True).select("level", "runs", "inversions").rows()
    [(2, 1, 0.0), (3, 6, 0.0), (4, 28, 0.0)]
    """
    structure, seed = studied(order), check_seed(seed)
    pairs = level_pairs(structure, check_whole("max_pairs", max_pairs, 1), seed)
    scores, measures = np.empty((0, len(MEASURES))), list(MEASURES)
    if pairs:
        scorer, measures = full_scorer(structure, seed, progress=progress)
        x, y = (np.concatenate(ends) for ends in zip(*pairs.values(), strict=True))
        each = task_size(structure)
        tasks = [(scorer, x[k : k + each], y[k : k + each]) for k in range(0, len(x), each)]
        done = run_all(Scorer.swapped, tasks, "Swapping", n_jobs=n_jobs, progress=progress)
        scores = np.vstack(done)
    else:
        warn("No level of this order has two items, so the table is empty. Try decay instead.")
    levels = np.array(list(pairs), dtype=np.int64).repeat([len(x) for x, _ in pairs.values()])
    table = summarised_swaps(run_table(scores, measures, level=levels), "level")
    if not wide:
        return table
    return table.group_by("level", "runs", maintain_order=True).agg(
        pl.col(value).filter(pl.col("measure") == name).first().alias(name + suffix)
        for name in measures
        for value, suffix in (("mean", ""), ("std", "_std"))
    )


def level_pairs(order: Structure, most: int, seed: int) -> dict[int, Links]:
    """Return for each level all pairs of its items, or a sample of `most`."""
    rng, pairs = np.random.default_rng(seed), {}
    by_level, sizes = np.argsort(order.levels, kind="stable"), np.bincount(order.levels)
    stops = np.cumsum(sizes)
    for level in np.flatnonzero(sizes > 1).tolist():
        members, total = by_level[stops[level - 1] : stops[level]], math.comb(sizes[level], 2)
        picked = np.arange(total) if total <= most else rng.choice(total, most, replace=False)
        # The pairs count along a triangle.
        later = ((1 + np.sqrt(1 + 8 * picked)) // 2).astype(np.int64)
        pairs[level] = members[picked - later * (later - 1) // 2], members[later]
    return pairs


def _fractions(fractions: Iterable[float] | None) -> list[float]:
    if fractions is None:
        return list(FRACTIONS)
    given = as_list(fractions, "a list of fractions from 0 to 1")
    if not given:
        raise InputError("fractions= is empty. Give numbers from 0 to 1, or leave it out.")
    return sorted({check_fraction("fraction", value) for value in given})


def decay(
    order: OrderLike,
    *,
    mode: str = "shuffle",
    fractions: Iterable[float] | None = None,
    repeats: int = 20,
    schemes: Iterable[str] = SCHEMES,
    single_runs: bool = False,
    seed: Seed = 0,
    n_jobs: int | None = None,
    progress: bool = True,
) -> pl.DataFrame:
    """The scores as ever more is shuffled or rewired: scheme, fraction, measure, mean, std, runs.

    The fractions are 0, 0.05, …, 1 unless given. With `single_runs=True` the columns are
    scheme, seed, fraction, measure and value; `shuffle` or `rewire` with that seed repeats a run.
    EMI's chance level is that of the unchanged order.
    """
    structure, seed, grid = studied(order), check_seed(seed), _fractions(fractions)
    check_option("mode", mode, MODES)
    names = [schemes] if isinstance(schemes, str) else as_list(schemes, "a list of schemes")
    for scheme in names or [None]:
        check_option("scheme", scheme, SCHEMES)
    names, seeds = list(dict.fromkeys(names)), run_seeds(seed, check_whole("repeats", repeats, 1))
    step_count(structure, mode)  # refuse before the slow part

    scorer, measures = full_scorer(structure, seed, progress=progress)
    scores = run_schemes(scorer, mode, names, grid, seeds, n_jobs=n_jobs, progress=progress)
    scheme, run, fraction = zip(*product(names, seeds, grid), strict=True)
    scores = scores.reshape(len(run), len(MEASURES))
    runs = run_table(scores, measures, scheme=scheme, seed=run, fraction=fraction)
    if lost := runs["value"].is_nan().sum():
        warn(f"{lost:,} scores were undefined, as those runs came out too flat. They are left out.")
        runs = runs.filter(pl.col("value").is_not_nan())
    table = runs if single_runs else summarised(runs, DECAY_KEYS)
    return (_ShuffleTable if mode == "shuffle" else _RewireTable)(table)


def overlap(
    order: OrderLike,
    *,
    fractions: Iterable[float] | None = None,
    repeats: int = 200,
    seed: Seed = 0,
    n_jobs: int | None = None,
    progress: bool = True,
) -> pl.DataFrame:
    """How easily two amounts of shuffling are confused, by AMI and by inversions.

    The columns are measure, f1, f2 and overlap. A score's density p_f at each fraction is a
    Gaussian kernel estimate with Silverman's bandwidth. L(f1, f2) = ∫ p_f1 p_f2 is divided by
    √(L(f1, f1) L(f2, f2)), which removes the score's unit: 1 is alike, 0 is never confused.
    """
    scorer, grid = Scorer(studied(order)), _fractions(fractions)
    seeds = run_seeds(check_seed(seed), check_whole("repeats", repeats, 2))
    (scores,) = run_schemes(
        scorer, "shuffle", ["random"], grid, seeds, n_jobs=n_jobs, progress=progress
    )
    rows = []
    for name in ("ami", "inversions"):
        samples = scores[:, :, MEASURES.index(name)].T
        if np.isnan(samples).any():
            warn("AMI is left out: every placement of this order's items scores the same.")
            continue
        cells = zip(product(grid, grid), scaled_overlaps(samples).ravel().tolist(), strict=True)
        rows += [(name, f1, f2, value) for (f1, f2), value in cells]
    return pl.DataFrame(rows, schema=["measure", "f1", "f2", "overlap"], orient="row")


def scaled_overlaps(samples: Floats) -> Floats:
    """The scaled integral for each two rows. Two Gaussians' product integrates to a Gaussian."""
    floor = 1e-9 * (np.ptp(samples) or 1.0)  # at f = 0 every run scores the same
    width = np.maximum(samples.std(axis=1, ddof=1) * (0.75 * samples.shape[1]) ** -0.2, floor)
    integral = np.empty((len(samples), len(samples)))
    for i, j in zip(*np.triu_indices(len(samples)), strict=True):
        spread = math.hypot(width[i], width[j])
        gaps = np.subtract.outer(samples[i], samples[j]) / spread
        integral[i, j] = integral[j, i] = np.exp(-(gaps**2) / 2).mean() / spread
    own = integral.diagonal()
    return np.minimum(integral / np.sqrt(np.outer(own, own)), 1.0)


@dataclass(frozen=True, repr=False)
class EquivalentFraction:
    """What `equivalent_fraction` returns. `low` and `high` bound a 95% interval."""

    value: float
    low: float
    high: float
    mode: str

    def __float__(self) -> float:
        return float(self.value)

    def __format__(self, spec: str) -> str:
        return format(self.value, spec) if spec else str(self)

    def __repr__(self) -> str:
        if math.isnan(self.value):
            return "no equivalent fraction: AMI is undefined"
        digits = 0 if self.high >= 0.05 else 1 if self.high >= 0.005 else 3
        value, low, high = (f"{x:.{digits}%}" for x in (self.value, self.low, self.high))
        doing = f"shuffling {value} of the items"
        if self.mode == "rewire":
            doing = f"rewiring {value} of the links"
        return f"as different as {doing} ({low} to {high})"


def equivalent_fraction(
    result: Comparison,
    *,
    mode: str = "shuffle",
    repeats: int = 199,
    seed: Seed = 0,
    n_jobs: int | None = None,
    progress: bool = True,
) -> EquivalentFraction:
    """The fraction of the first order that, changed at random, gives the result's AMI.

    The value is where the median AMI crosses the observed one. The interval holds every
    fraction whose middle 95% of runs includes it.
    """
    if not isinstance(result, Comparison):
        raise InputError("equivalent_fraction takes a result: pass ps.compare(a, b).")
    if isinstance(findings(result), ByLeaves):
        raise InputError(
            "equivalent_fraction shuffles named inner nodes, and these trees were scored by their "
            "leaves. Use result.significance(), or result.changes() for the leaves that moved."
        )
    check_option("mode", mode, MODES)
    seeds = run_seeds(check_seed(seed), check_whole("repeats", repeats, 39))
    scorer = Scorer(findings(result).pair.a.structure)
    total = max(step_count(scorer.order, mode), 1)
    # AMI falls fastest at the start, so the fractions lie closest there.
    steps = np.append(np.linspace(0, 1, 33) ** 2 * total, np.geomspace(1, max(total / 256, 1), 5))
    grid = np.unique(np.rint(steps)) / total
    (scores,) = run_schemes(
        scorer, mode, ["random"], grid.tolist(), seeds, n_jobs=n_jobs, progress=progress
    )
    ami = scores[:, :, MEASURES.index("ami")]
    if math.isnan(result.ami) or np.isnan(ami).any():
        warn("There is no equivalent fraction (NaN): AMI is undefined for the first order.")
        return EquivalentFraction(math.nan, math.nan, math.nan, mode)
    if findings(result).opposed:
        warn("The orders are opposed, which AMI cannot see, so this fraction is far too small.")

    # Weibull's quantiles leave just the stated share of new runs outside, on average.
    bands = np.quantile(ami, [0.025, 0.5, 0.975], axis=0, method="weibull")
    lowest, median, highest = (isotonic_regression(band, increasing=False).x for band in bands)
    observed, rounding = result.ami, 1e-12
    low = _falls_to(observed + rounding, lowest, grid)
    high = _falls_to(observed - rounding, highest, grid)
    value = min(max(_falls_to(observed + rounding, median, grid), low), high)
    return EquivalentFraction(round(value, 9), round(low, 9), round(high, 9), mode)


def _falls_to(score: float, curve: Floats, grid: Floats) -> float:
    """Where a falling curve first reaches the score, or 1 if it never does."""
    k = int((curve > score).sum())
    if k in (0, len(grid)):
        return float(k > 0)
    return float(np.interp(score, curve[[k, k - 1]], grid[[k, k - 1]]))
