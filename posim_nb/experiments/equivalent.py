"""What a score means: the amount of random change that would give it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import isotonic_regression

from posim_nb.comparison.result import Comparison, findings
from posim_nb.errors import InputError, Seed, check_option, check_seed, check_whole, warn
from posim_nb.experiments.runs import MEASURES, Scorer, run_schemes, run_seeds
from posim_nb.experiments.steps import MODES, step_count
from posim_nb.findings.trees.scored import ByLeaves
from posim_nb.orders.arrays import Floats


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
        doing = (
            "shuffling {} of the items" if self.mode == "shuffle" else "rewiring {} of the links"
        )
        return f"as different as {doing.format(value)} ({low} to {high})"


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
