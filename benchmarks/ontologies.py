"""Two releases of a large ontology: DAGs that differ in a few links."""

from __future__ import annotations

import pickle
import resource
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from operator import attrgetter

import numpy as np
import rustworkx as rx

import posim_nb as ps
from benchmarks.harness import Row, at_most, best_time, cold, duration

Edges = list[tuple[int, int]]


def releases(n: int, second: float = 0.4) -> tuple[Edges, Edges]:
    """Two sets of links, of which 2% differ. Each item's one or two parents are earlier items."""
    rng = np.random.default_rng(0)
    items = np.arange(1, n)
    lower = rng.permutation(np.append(items, items[rng.random(n - 1) < second]))
    old = rng.integers(lower)
    new = np.where(rng.random(len(lower)) < 0.02, rng.integers(lower), old)
    a, b = (list(zip(upper.tolist(), lower.tolist(), strict=True)) for upper in (old, new))
    return a, b


def from_orders(
    sides: tuple[Edges, Edges], work: Callable[[ps.Comparison], object], repeats: int
) -> float:
    """The best time from two orders that have worked nothing out yet."""
    named = ([(f"T:{x}", f"T:{y}") for x, y in links] for links in sides)
    saved = pickle.dumps([ps.Order.from_edges(links) for links in named])

    def once() -> float:
        a, b = pickle.loads(saved)
        return best_time(cold(lambda: work(ps.compare(a, b))), 1)

    return min(once() for _ in range(repeats))


def peer(sides: tuple[Edges, Edges], repeats: int) -> float:
    a, b = graphs = [rx.PyDiGraph[None, None]() for _ in range(2)]
    for graph, links in zip(graphs, sides, strict=True):
        graph.extend_from_edge_list(links)
    items = a.node_indices()
    return best_time(
        lambda: [len(rx.descendants(a, x) & rx.descendants(b, x)) for x in items], repeats
    )


def with_peak_memory(n: int) -> tuple[float, float]:
    """The time to the summary, and the process's peak in GB."""
    return from_orders(releases(n), str, 2), resource.getrusage(
        resource.RUSAGE_SELF
    ).ru_maxrss / 1e6


def run() -> Iterator[Row]:
    sparse, dense, ami = releases(45_000), releases(45_000, second=1), attrgetter("ami")
    name, theirs = "rustworkx's descendants and intersections", peer(sparse, 3)
    scores, summary = from_orders(sparse, ami, 5), from_orders(sparse, str, 5)
    yield at_most("The scores of two DAGs of 45,000", scores, name, theirs, 0.4)
    yield at_most("The same, to the printed summary", summary, name, theirs, 0.8)
    work = "The scores when every item has two parents"
    yield at_most(work, from_orders(dense, ami, 2), name, peer(dense, 1), 1)
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as apart:
        large, peak = apart.submit(with_peak_memory, 450_000).result()
    work, ratio = "Two DAGs of 450,000 to the summary", large / summary
    times = duration(large), f"45,000: {duration(summary)}"
    yield Row(work, *times, f"{ratio:.0f} × the time", "at most 25 ×", ratio <= 25)
    yield Row(f"{work}: peak memory", f"{peak:.1f} GB", "", "", "under 3 GB", peak < 3)
