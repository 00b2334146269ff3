"""Long runs: one progress bar for all of them, and spreading them over workers."""

from __future__ import annotations

import numbers
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Protocol, TypeVar

from posim_nb.errors import not_allowed

DELAY = 1.0  # seconds: quicker work shows no bar at all

T = TypeVar("T")
WATCHER: ContextVar[Callable[[str, int, int | None], None]] = ContextVar("watcher")
"""Where set, it is told each bar's description, steps done and total, and no bar is drawn."""


class Tick(Protocol):
    def __call__(self, steps: int = 0) -> None:
        """Report steps done. With none, it only lets the bar appear."""


def no_tick(steps: int = 0) -> None:
    """Report nothing, for work that nobody watches."""


@contextmanager
def progress_bar(description: str, total: int | None, *, show: bool) -> Iterator[Tick]:
    """Yield the `Tick` of a bar that is made only once the work proves slow, and goes after it."""
    start, done = time.monotonic(), 0
    bar: Any = None

    def tick(steps: int = 0) -> None:
        nonlocal bar, done
        done += steps
        if bar is not None:
            bar.update(steps)
        elif not show or time.monotonic() - start < DELAY:
            return
        elif watcher := WATCHER.get(None):
            watcher(description, done, total)
        else:
            from tqdm.auto import tqdm

            bar = tqdm(desc=description, total=total, initial=done, leave=False)

    try:
        yield tick
    finally:
        if bar is not None:
            bar.close()
            if hasattr(bar, "container"):  # a notebook would keep an unfinished bar, in red
                bar.container.close()


def tracked(steps: Iterable[T], description: str, total: int, *, show: bool = True) -> Iterator[T]:
    """Yield the steps, and count each on a `progress_bar`."""
    with progress_bar(description, total, show=show) as tick:
        for step in steps:
            yield step
            tick(1)


def run_all(
    work: Callable[..., T],
    tasks: Sequence[tuple[Any, ...]],
    description: str,
    *,
    n_jobs: int | None,
    progress: bool,
) -> list[T]:
    """Return `work(*task)` for each task, in order, on whichever joblib backend is active."""
    from joblib import Parallel, delayed, effective_n_jobs
    from joblib.parallel import MultiprocessingBackend, get_active_backend

    if n_jobs is not None and (not isinstance(n_jobs, numbers.Integral) or n_jobs == 0):
        raise not_allowed("n_jobs", n_jobs, "a number of workers, or -1 for all cores.")
    backend, _ = get_active_backend()
    if isinstance(backend, MultiprocessingBackend):
        # It forks, and polars locks up in a forked process. loky starts as many afresh.
        pool = Parallel(effective_n_jobs(n_jobs), "loky", return_as="generator")
    else:
        form = "generator" if backend.supports_return_generator else "list"
        pool = Parallel(n_jobs, return_as=form)
    results = pool(delayed(work)(*task) for task in tasks)
    return list(tracked(results, description, len(tasks), show=progress))
