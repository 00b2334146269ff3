"""Level swaps, decay and overlap."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import product

import numpy as np
import polars as pl

from posim_nb.errors import InputError, Seed, check_option, check_seed, check_whole, warn
from posim_nb.experiments.perturb import check_fraction
from posim_nb.experiments.runs import (
    MEASURES,
    Scorer,
    full_scorer,
    run_seeds,
    run_stories,
    studied,
    task_size,
)
from posim_nb.experiments.stories import MODES, SCHEMES, step_count
from posim_nb.orders.arrays import Floats, Links
from posim_nb.orders.given import OrderLike
from posim_nb.orders.inputs import as_list
from posim_nb.orders.structure import Structure
from posim_nb.progress import run_all

FRACTIONS = tuple(k / 20 for k in range(21))
_SUMMARY = {"measure": pl.String, "mean": pl.Float64, "std": pl.Float64, "runs": pl.Int64}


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
    rows, measures = [], list(MEASURES)
    if pairs:
        scorer, measures = full_scorer(structure, seed, progress=progress)
        x, y = (np.concatenate(ends) for ends in zip(*pairs.values(), strict=True))
        each = task_size(structure)
        tasks = [(scorer, x[k : k + each], y[k : k + each]) for k in range(0, len(x), each)]
        done = run_all(Scorer.swapped, tasks, "Swapping", n_jobs=n_jobs, progress=progress)
        stops = np.cumsum([len(ends[0]) for ends in pairs.values()])
        for level, scores in zip(pairs, np.split(np.vstack(done), stops[:-1]), strict=True):
            columns = {name: scores[:, MEASURES.index(name)] for name in measures}
            rows += [(level, name, v.mean(), v.std(), len(v)) for name, v in columns.items()]
    else:
        warn("No level of this order has two items, so the table is empty. Try decay instead.")
    table = pl.DataFrame(rows, schema={"level": pl.Int64, **_SUMMARY}, orient="row")
    if not wide:
        return table
    return table.group_by("level", "runs", maintain_order=True).agg(
        pl.col(value).filter(pl.col("measure") == name).first().alias(name + suffix)
        for name in measures
        for value, suffix in (("mean", ""), ("std", "_std"))
    )


def level_pairs(order: Structure, most: int, seed: int) -> dict[int, Links]:
    rng, pairs = np.random.default_rng(seed), {}
    by_level, sizes = np.argsort(order.levels, kind="stable"), np.bincount(order.levels)
    stops = np.cumsum(sizes)
    for level in np.flatnonzero(sizes > 1).tolist():
        members, total = by_level[stops[level - 1] : stops[level]], math.comb(sizes[level], 2)
        picked = np.arange(total) if total <= most else rng.choice(total, most, replace=False)
        later = ((1 + np.sqrt(1 + 8 * picked)) // 2).astype(
            np.int64
        )  # pairs count along a triangle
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
    scores = run_stories(scorer, mode, names, grid, seeds, n_jobs=n_jobs, progress=progress)
    runs = pl.DataFrame(
        list(product(names, seeds, grid, MEASURES)),
        schema=["scheme", "seed", "fraction", "measure"],
        orient="row",
    ).with_columns(value=scores.ravel())
    runs = runs.filter(pl.col("measure").is_in(measures))
    if lost := runs["value"].is_nan().sum():
        warn(f"{lost:,} scores were undefined, as those runs came out too flat. They are left out.")
        runs = runs.filter(pl.col("value").is_not_nan())
    if single_runs:
        return runs
    groups = runs.group_by("scheme", "fraction", "measure", maintain_order=True).agg("value")
    values = pl.col("value").list
    return groups.with_columns(
        mean=values.mean(), std=values.std(), runs=values.len().cast(pl.Int64)
    ).drop("value")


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
    (scores,) = run_stories(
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
