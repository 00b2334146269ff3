"""Many rankings: every pair of them, two runs group by group, and their consensus."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
import polars as pl
from scipy.stats import kendalltau

import posim_nb as ps
from benchmarks.harness import Row, at_most, best_time, cold, in_turn
from posim_nb.comparison import batches

Lists = dict[int, list[str]]
rng = np.random.default_rng(0)


def afresh(work: Any, *arguments: Any, **options: Any) -> Any:
    def timed() -> None:
        batches.chance_terms.cache_clear()
        with warnings.catch_warnings(action="ignore", category=ps.PosimWarning):
            work(*arguments, **options)

    return cold(timed)


def noisy(names: list[str], size: int) -> list[str]:
    """Return some of the names, roughly in their sequence."""
    drawn = rng.choice(len(names), size, replace=False)
    return [names[k] for k in drawn[np.argsort(drawn + rng.normal(0, len(names) / 4, size))]]


def orders_of(lists: Lists) -> dict[int, ps.Order]:
    return {key: ps.Order.from_sequence(names) for key, names in lists.items()}


def frames_of(lists: Lists) -> list[pl.DataFrame]:
    return [pl.DataFrame({"name": names}).with_row_index("rank") for names in lists.values()]


def join_and_tau(pairs: Iterable[tuple[pl.DataFrame, pl.DataFrame]]) -> None:
    for a, b in pairs:
        both = a.join(b, on="name")
        kendalltau(both["rank"].to_numpy(), both["rank_right"].to_numpy())


def same_items() -> Iterator[Row]:
    def ours(scores: Any) -> None:
        ps.compare_all(dict(enumerate(map(ps.Order.from_scores, scores))), progress=False)

    def peer(scores: Any) -> None:
        for x, y in combinations(scores, 2):
            kendalltau(x, y)

    scores = rng.normal(size=1000) + rng.normal(size=(100, 1000))
    for name, values in (("no ties", scores), ("with ties", (scores * 25).round())):
        times = in_turn(afresh(ours, values), partial(peer, values), 2)
        work = f"compare_all: 100 rankings of 1,000, {name}"
        yield at_most(work, times[0], "kendalltau", times[1], 1)


def other_items() -> Iterator[Row]:
    names, peer = [f"University of Place {k}" for k in range(1500)], "a join and kendalltau"
    lists = {k: noisy(names, 1000) for k in range(30)}
    pairs = list(combinations(frames_of(lists), 2))
    ours = afresh(ps.compare_all, orders_of(lists), progress=False)
    times = in_turn(ours, partial(join_and_tau, pairs), 3)
    yield at_most("compare_all: 30 lists of 1,000 names from 1,500", times[0], peer, times[1], 1.5)

    pools = [[f"FT{query}-{k}" for k in range(150)] for query in range(1000)]
    a, b = ({query: noisy(pool, 100) for query, pool in enumerate(pools)} for _ in "ab")
    pairs = list(zip(frames_of(a), frames_of(b), strict=True))
    ours = afresh(ps.compare_groups, orders_of(a), orders_of(b))
    times = in_turn(ours, partial(join_and_tau, pairs), 3)
    yield at_most("compare_groups: 1,000 queries × 100 documents", times[0], peer, times[1], 2)


def graded_lists() -> list[list[set[str]]]:
    """Return ten lists of four or five grades over 950 journals, as large as Harzing's."""
    quality, lists = rng.normal(size=950), []
    for size in (456, 50, 551, 246, 818, 918, 591, 879, 529, 346):
        held = np.argsort(-quality + rng.normal(0, 1, 950))[:size]
        held = held[np.argsort(-quality[held] + rng.normal(0, 0.5, size))]
        grades = np.split(held, (size * np.array([0.05, 0.2, 0.5, 0.85])).astype(int))
        lists.append([{f"Journal {k}" for k in grade} for grade in grades])
    return lists


def kemeny_cost(lists: list[list[set[str]]], ranking: Iterable[Iterable[Any]]) -> float:
    place = {str(name): k for k, bucket in enumerate(ranking) for name in bucket}
    cost = 0.0
    for grades in lists:
        own, agreed = np.array([(k, place[x]) for k, xs in enumerate(grades) for x in xs]).T
        cost += np.abs(np.sign(own[:, None] - own) - np.sign(agreed[:, None] - agreed)).sum() / 4
    return cost


def kemeny_against_bioconsert(work: str, lists: list[list[set[str]]]) -> Row:
    import corankco

    # A pair costs only in the lists that hold both: 1 if opposite, and ½ if tied on one side.
    scheme = corankco.ScoringScheme([[0, 1, 0.5, 0, 0, 0], [0.5, 0.5, 0, 0, 0, 0]])
    dataset = corankco.Dataset.from_raw_list(lists)
    peer = partial(corankco.BioConsert().compute_consensus_rankings, dataset, scheme, True)
    ours = partial(
        ps.consensus, dict(enumerate(map(ps.Order.from_sequence, lists))), method="kemeny"
    )
    buckets = ours().by_item().group_by("rank", maintain_order=True).agg("item")["item"]
    costs = kemeny_cost(lists, buckets), kemeny_cost(lists, peer().consensus_rankings[0])
    times = in_turn(ours, peer, 2)
    row = at_most(work, times[0], f"corankco's BioConsert, cost {costs[1]:,}", times[1], 1)
    return row._replace(ours=f"{row.ours}, cost {costs[0]:,}", met=row.met and costs[0] <= costs[1])


def consensus() -> Iterator[Row]:
    import corankco

    names = [f"Journal of Topic {k}" for k in range(10_000)]
    lists = {k: noisy(names, 10_000) for k in range(10)}
    orders = orders_of(lists)
    dataset = corankco.Dataset.from_raw_list([[{x} for x in each] for each in lists.values()])
    scheme = corankco.ScoringScheme.get_unifying_scoring_scheme()
    borda = partial(corankco.BordaCount().compute_consensus_rankings, dataset, scheme)
    times = in_turn(lambda: ps.consensus(orders).order, borda, 3)
    work = "The levelled mean of 10 lists of 10,000"
    yield at_most(work, times[0], "corankco's Borda count", times[1], 0.1)
    yield kemeny_against_bioconsert("Kemeny: 10 graded lists of 950 journals", graded_lists())

    ballots = orders_of({k: noisy(names[:10], int(rng.integers(5, 11))) for k in range(5000)})
    seconds = best_time(lambda: str(ps.consensus(ballots)), 1)
    yield at_most("The consensus of 5,000 ballots, printed", seconds, "a limit", 10, 1)


def run() -> Iterator[Row]:
    yield from same_items()
    yield from other_items()
    yield from consensus()
