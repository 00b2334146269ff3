"""The interval, the contrast and the depths: how often they are right, and what they cost."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

import posim_nb as ps
from benchmarks.harness import Row, at_most, best_time, cold

ITEMS = 200
GRADE_CUTS = (-0.3, 0.6, 1.4)


def sample(rng: np.random.Generator, n: int, rho: float, *, graded: bool) -> list[ps.Order]:
    """Two rankings by scores from a bivariate normal."""
    x, noise = rng.normal(size=(2, n))
    scores = (x, rho * x + (1 - rho**2) ** 0.5 * noise)
    return [ps.Order.from_scores(np.digitize(s, GRADE_CUTS) if graded else s) for s in scores]


def coverage(rho: float, *, graded: bool, runs: int) -> float:
    """How often the 95% interval holds the population's AMI, taken from 200,000 of its items."""
    rng = np.random.default_rng(0)
    truth = ps.compare(*sample(rng, 200_000, rho, graded=graded)).ami
    results = (ps.compare(*sample(rng, ITEMS, rho, graded=graded)) for _ in range(runs))
    intervals = (result.interval(seed=rng, progress=False) for result in results)
    return sum(found.low <= truth <= found.high for found in intervals) / runs


def false_alarms(runs: int) -> float:
    """How often p < 0.05 for two equally noisy copies of the reference."""
    rng = np.random.default_rng(0)
    alarms = 0
    for _ in range(runs):
        x, *noises = rng.normal(size=(3, ITEMS))
        orders = map(ps.Order.from_scores, (x, *(x + noise / 2 for noise in noises)))
        alarms += ps.contrast(*orders, seed=rng, progress=False).p_value < 0.05
    return alarms / runs


def costs(n: int) -> Iterator[Row]:
    x, noise = np.random.default_rng(0).normal(size=(2, n))

    def compare() -> ps.Comparison:
        return ps.compare(ps.Order.from_scores(x), ps.Order.from_scores(x + noise))

    result, peer = compare(), best_time(cold(compare), 7)
    for method, most in ((result.interval, 50), (result.by_depth, 10)):
        ours = best_time(cold(partial(method, progress=False)))
        yield at_most(f"`{method.__name__}()` of {n:,} items", ours, "a cold compare", peer, most)


def run(runs: int = 1000) -> Iterator[Row]:
    for rho, graded in ((0.6, False), (0.95, False), (0.85, True)):
        share = coverage(rho, graded=graded, runs=runs)
        work = f"Coverage of the 95% interval: ρ = {rho}{', four grades' if graded else ''}"
        yield Row(work, f"{share:.1%} of {runs:,}", "", "", "92 to 98%", 0.92 <= share <= 0.98)
    share = false_alarms(runs)
    work = "False alarms of `contrast` at 5%"
    yield Row(work, f"{share:.1%} of {runs:,}", "", "", "2 to 8%", 0.02 <= share <= 0.08)
    for n in (1000, 100_000):
        yield from costs(n)
