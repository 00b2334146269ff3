"""From raw input to AMI, with cold caches."""

from __future__ import annotations

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.stats import kendalltau
from sklearn.metrics.cluster import expected_mutual_information

import posim_nb as ps
from benchmarks.harness import Row, at_most, best_time, cold, duration, faster, in_turn

Maker = Callable[[Any], ps.Order]


def ami(make: Maker, a: Any, b: Any) -> float:
    return cold(lambda: ps.compare(make(a), make(b)).ami)()


def memory(work: str, run_once: Callable[[], object], most: int) -> Row:
    """The peak of what Python and numpy allocate, beyond the input."""
    tracemalloc.start()
    run_once()
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return Row(f"{work}: memory", f"{peak:,.0f} MB", "", "", f"at most {most:,} MB", peak <= most)


def scores(n: int) -> Any:
    x, noise = np.random.default_rng(0).normal(size=(2, n))
    return x, x + noise


def large_rankings() -> Iterator[Row]:
    x, y = scores(1_000_000)
    for name, pair, factor in (("", (x, y), 1.2), (", with ties", (x.round(3), y.round(3)), 1.5)):
        work, ours = f"Two rankings of 1,000,000{name}", partial(ami, ps.Order.from_scores, *pair)
        time, peer = in_turn(ours, partial(kendalltau, *pair), 7)
        yield at_most(work, time, "kendalltau", peer, factor)
        yield memory(work, ours, 500)


def small_rankings(n: int = 1000, sample: int = 2000) -> Row:
    sizes = np.random.default_rng(0).integers(1, n, size=(sample, 2))
    overlaps = [(a, b, max(a + b - n, 0)) for a, b in sizes]
    tables = [np.array([[c, a - c], [b - c, n - a - b + c]]) for a, b, c in overlaps]
    each = best_time(lambda: [expected_mutual_information(table, n) for table in tables]) / sample
    ours = best_time(partial(ami, ps.Order.from_scores, *scores(n)), 15)
    return faster("Two rankings of 1,000", ours, "scikit-learn, estimated", each * n * n, 10_000)


def earlier_parents(n: int, parents: int, seed: int) -> list[tuple[str, str]]:
    """Each item's parents are drawn from the earlier items. The links come in random order."""
    rng = np.random.default_rng(seed)
    lower = rng.permutation(np.repeat(np.arange(1, n), parents))
    names = [f"item {k}" for k in range(n)]
    return [(names[x], names[y]) for x, y in zip(rng.integers(lower), lower, strict=True)]


def named(n: int, grades: int | None) -> list[dict[str, float]]:
    """Two dicts of the same names, in different sequences."""
    rng = np.random.default_rng(0)
    sides = [v if grades is None else np.digitize(v, [-1, 0, 1][: grades - 1]) for v in scores(n)]
    return [
        {f"item {k}": value for k, value in zip(turn.tolist(), side[turn].tolist(), strict=True)}
        for side in sides
        for turn in [rng.permutation(n)]
    ]


def growth() -> Iterator[Row]:
    def bare(a: dict[str, float], b: dict[str, float]) -> object:
        return list(map(dict(zip(b, range(len(b)), strict=True)).get, a))

    sizes = (100_000, 1_000_000)
    small, large = (best_time(partial(bare, *named(n, None)), 5) for n in sizes)
    peer = f"matching the names with a dict: {large / small:.0f} ×"
    inputs: dict[str, tuple[Maker, Callable[[int], list[Any]]]] = {
        "Rankings": (ps.Order.from_scores, lambda n: named(n, None)),
        "Four-grade lists": (ps.Order.from_scores, lambda n: named(n, 4)),
        "Trees": (ps.Order.from_edges, lambda n: [earlier_parents(n, 1, k) for k in (0, 1)]),
    }
    for name, (make, sides) in inputs.items():
        small, large = (best_time(partial(ami, make, *sides(n))) for n in sizes)
        work, ours = (
            f"{name}, 100,000 to 1,000,000 names",
            f"{duration(small)} to {duration(large)}",
        )
        yield Row(
            work, ours, peer, f"{large / small:.0f} × the time", "at most 25 ×", large <= 25 * small
        )


def run() -> Iterator[Row]:
    yield from large_rankings()
    yield small_rankings()
    yield from growth()
