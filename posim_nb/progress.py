"""Long runs: one progress bar for all of them, and spreading them over workers."""

from __future__ import annotations

import numbers
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Protocol, TypeVar

from posim_nb.errors import InputError
from posim_nb.messages import quote

DELAY = 1.0  # seconds: quicker work shows no bar at all

T = TypeVar("T")


class Tick(Protocol):
    def __call__(self, steps: int = 0) -> None:
        """Report steps done. With none, it only lets the bar appear."""


def no_tick(steps: int = 0) -> None:
    """Report nothing, for work that nobody watches."""


@contextmanager
def progress_bar(description: str, total: int | None, *, show: bool) -> Iterator[Tick]:
    """A tqdm bar that is made only once the work proves slow, and is gone when it ends."""
    start, done = time.monotonic(), 0
    bar: Any = None

    def tick(steps: int = 0) -> None:
        nonlocal bar, done
        done += steps
        if bar is not None:
            bar.update(steps)
        elif show and time.monotonic() - start >= DELAY:
            from tqdm.auto import tqdm

            bar = tqdm(desc=description, total=total, initial=done, leave=False)

    try:
        yield tick
    finally:
        if bar is not None:
            bar.total = None  # else a notebook keeps an unfinished bar, in red
            bar.close()


def run_all(
    work: Callable[..., T],
    tasks: Sequence[tuple[Any, ...]],
    description: str,
    *,
    n_jobs: int | None,
    progress: bool,
) -> list[T]:
    """`work(*task)` for each task, in order, on whichever joblib backend is active."""
    if n_jobs is not None and (not isinstance(n_jobs, numbers.Integral) or n_jobs == 0):
        raise InputError(
            f"n_jobs={quote(n_jobs)} is not allowed. Use a number of workers, or -1 for all cores."
        )
    results = []
    with progress_bar(description, len(tasks), show=progress) as tick:
        for result in _as_done(work, tasks, n_jobs):
            results.append(result)
            tick(1)
    return results


def _as_done(
    work: Callable[..., T], tasks: Sequence[tuple[Any, ...]], n_jobs: int | None
) -> Iterable[T]:
    from joblib import Parallel, delayed, effective_n_jobs
    from joblib.parallel import MultiprocessingBackend, get_active_backend

    calls, (backend, _) = (delayed(work)(*task) for task in tasks), get_active_backend()
    if isinstance(backend, MultiprocessingBackend):
        # It forks, and polars locks up in a forked process. loky starts as many afresh.
        return Parallel(effective_n_jobs(n_jobs), "loky", return_as="generator")(calls)
    return Parallel(n_jobs, return_as="generator" if backend.supports_return_generator else "list")(
        calls
    )
