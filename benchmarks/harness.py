"""What every benchmark shares: the stopwatch and the row that it reports."""

from __future__ import annotations

import gc
import time
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from posim_nb.measures import chance, empirical, information, random_dags

T = TypeVar("T")


class Row(NamedTuple):
    """One line of the report. `at_most` and `faster` make the usual ones."""

    work: str
    ours: str
    peer: str
    ratio: str
    target: str
    met: bool


def best_time(work: Callable[[], object], repeats: int = 3) -> float:
    """The least of several timings, in seconds. `work` clears any cache that it should not use."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def in_turn(
    ours: Callable[[], object], peer: Callable[[], object], repeats: int
) -> tuple[float, float]:
    """The best time of each, taken alternately so that a slow spell of the machine hits both."""
    times = [(best_time(ours, 1), best_time(peer, 1)) for _ in range(repeats)]
    return min(first for first, _ in times), min(second for _, second in times)


def cold(work: Callable[[], T]) -> Callable[[], T]:
    """The work, with every table that the package keeps between calls forgotten first."""
    caches = [
        value
        for module in (chance, empirical, information, random_dags)
        for value in vars(module).values()
        if hasattr(value, "cache_clear")
    ]

    def from_cold() -> T:
        for cache in caches:
            cache.cache_clear()
        return work()

    return from_cold


def duration(seconds: float) -> str:
    if seconds < 0.9995:
        return f"{seconds * 1000:.3g} ms"
    return f"{float(f'{seconds:.3g}'):,g} s"


def at_most(work: str, ours: float, peer: str, theirs: float, factor: float) -> Row:
    """A target of the form: no more than `factor` times the peer's time."""
    ratio = ours / theirs
    times = duration(ours), f"{peer}: {duration(theirs)}"
    return Row(work, *times, f"{ratio:.2f} × the time", f"at most {factor:g} ×", ratio <= factor)


def faster(work: str, ours: float, peer: str, theirs: float, factor: float) -> Row:
    """A target of the form: at least `factor` times as fast as the peer."""
    ratio = theirs / ours
    times = duration(ours), f"{peer}: {duration(theirs)}"
    return Row(work, *times, f"{ratio:,.0f} × faster", f"at least {factor:,g} ×", ratio >= factor)
