"""Kendall and the footrule against enumeration, and their shortcuts against the solver."""

from itertools import combinations_with_replacement, pairwise

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import posim_nb as ps
from posim_nb.matching.alignment import align
from posim_nb.measures.classical import distance, ideals, programs
from posim_nb.measures.classical.bounds import Bounds, Deadline
from posim_nb.measures.classical.metrics import Metric
from tests.brute import KINDS, random_order
from tests.distances import enumeration

PAIRS = list(combinations_with_replacement([kind for kind in KINDS if kind != "preorder"], 2))
UNKNOWN = Bounds(0, 10_000)


def structures(a, b):
    pair = align(a, b)
    return pair.a.structure, pair.b.structure


def measure(name, a, b, **options):
    metric, kind = name.split("_")
    return getattr(ps.distances, metric)(a, b, kind=kind, **options)


def samples(kinds, sizes):
    rng = np.random.default_rng([KINDS.index(kind) for kind in kinds])
    return [[random_order(kind, n, rng) for kind in kinds] for n in sizes]


@pytest.mark.slow
@pytest.mark.parametrize("kinds", PAIRS, ids="-".join)
def test_distances_equal_enumeration(kinds):
    for a, b in samples(kinds, [2, 3, 4, 5, 5, 6, 6, 6, 7]):
        for name, expected in enumeration.distances(a, b).items():
            assert measure(name, a, b) == measure(name, b, a) == expected, name


@pytest.mark.slow
@pytest.mark.parametrize("kinds", PAIRS, ids="-".join)
def test_bounds_are_true_when_there_is_no_time_or_no_room(kinds, monkeypatch):
    monkeypatch.setattr(ideals, "MAX_WORK", 0)
    monkeypatch.setattr(ideals, "_BATCH_WORK", 100)
    for a, b in samples(kinds, [4, 5, 6, 6, 6]):
        for name, expected in enumeration.distances(a, b).items():
            for seconds in (0, 10):
                bounds = distance.search(name, *structures(a, b), Deadline(seconds))
                assert bounds.low <= expected <= bounds.high, name


@pytest.mark.slow
@pytest.mark.parametrize("items", ["common", "union", "bottom"])
def test_different_items_equal_enumeration(items):
    for kinds in PAIRS:
        [(a, b)] = samples(kinds, [6])
        a, b = a.restricted(range(5)), b.restricted(range(1, 6))
        pair = align(a, b, items=items)
        for name, expected in enumeration.distances(pair.a, pair.b).items():
            assert measure(name, a, b, items=items) == expected, (kinds, name)
        assert ps.distances.structural(a, b, items=items) == enumeration.structural(pair.a, pair.b)


def test_trial_works_on_the_largest_group():
    def chain_without(free):
        rest = [x for x in range(64) if x != free]
        listings = [[*rest[:k], free, *rest[k:]] for k in range(64)]
        return ps.Order.from_edges(pairwise(rest), items=range(64)), np.argsort(listings)

    (a, first), (b, second) = chain_without(5), chain_without(63)
    table = np.abs(first[:, None] - second[None]).sum(axis=2)
    expected = max(table.min(axis=0).max(), table.min(axis=1).max())
    assert ps.distances.footrule(a, b, kind="hausdorff") == expected


@pytest.mark.slow
@pytest.mark.parametrize("metric", Metric)
def test_solver_and_trial_equal_enumeration_without_any_shortcut(metric, monkeypatch):
    monkeypatch.setattr(ideals, "_BATCH_WORK", 500)
    for kinds in PAIRS:
        [(a, b)] = samples(kinds, [6])
        expected, (x, y) = enumeration.distances(a, b), structures(a, b)
        least = programs.least_distance(x, y, metric, UNKNOWN, Deadline(30))
        assert least.low == least.high == expected[f"{metric.name.lower()}_nearest"]
        there, back = (
            ideals.farthest_by_trial(*way, metric, UNKNOWN, Deadline(30))
            for way in ((x, y), (y, x))
        )
        assert (there | back).exact
        assert (there | back).low == expected[f"{metric.name.lower()}_hausdorff"]


@pytest.mark.slow
@pytest.mark.parametrize("metric", Metric)
@pytest.mark.parametrize("kinds", [("tree", "dag"), ("interval", "bucket"), ("total", "interval")])
def test_splitting_and_closed_forms_equal_the_solver_on_the_whole(kinds, metric):
    for a, b in samples(kinds, range(8, 15)):
        whole = programs.least_distance(*structures(a, b), metric, UNKNOWN, Deadline(30))
        assert whole.low == whole.high == measure(f"{metric.name.lower()}_nearest", a, b)


def test_footrule_against_intervals_equals_the_solver():
    for a, b in samples(("total", "interval"), [9, 10, 11, 12] * 12):
        whole = programs.least_distance(*structures(a, b), Metric.FOOTRULE, UNKNOWN, Deadline(30))
        assert whole.low == whole.high == ps.distances.footrule(a, b)


def test_footrule_of_a_large_ranking_with_ties_is_an_assignment():
    rng = np.random.default_rng(0)
    rank, grade = rng.permutation(400), rng.integers(6, size=400)
    cost = np.abs(rank[:, None] - np.arange(400)) + 10**6 * (grade[:, None] != np.sort(grade))
    found = ps.distances.footrule(ps.Order.from_ranks(rank), ps.Order.from_ranks(grade))
    assert found == cost[linear_sum_assignment(cost)].sum()


def test_large_intervals_that_allow_a_ranking_are_at_no_distance_from_it():
    rank = np.random.default_rng(0).permutation(20_000)
    spans = ps.Order.from_intervals(np.column_stack([rank - rank % 7, rank + rank % 5]))
    assert spans.kind == "interval"
    assert ps.distances.footrule(ps.Order.from_ranks(rank), spans) == 0
    assert ps.distances.kendall(ps.Order.from_ranks(rank), spans) == 0


def test_large_graded_lists_need_no_links():
    n = 100_000  # the diagrams would have billions of links
    a, b = ps.Order.from_ranks(np.arange(n) % 2), ps.Order.from_ranks(np.arange(n) // 2 % 2)
    cell = n // 4
    assert ps.distances.kendall(a, b) == cell**2
    assert ps.distances.kendall(a, b, kind="hausdorff") == 3 * cell**2
    assert ps.distances.footrule(a, b) == 2 * cell**2
    assert ps.distances.structural(a, b) == 0


def test_a_long_chain_of_links_is_a_ranking():
    chain = ps.Order.from_edges([(x, x + 1) for x in range(999)])
    assert ps.distances.kendall(chain, chain.reversed(), kind="hausdorff") == 1000 * 999 // 2


def test_large_trees_are_solved_where_they_conflict():
    def tree(rename):
        return ps.Order.from_edges([(rename(x // 2), rename(x)) for x in range(2, 4096)])

    # Each of 20 leaves changes places with its parent, which costs one inversion.
    leaves = range(2048, 2128, 4)
    trade = {x: x // 2 for x in leaves} | {x // 2: x for x in leaves}
    a, b = tree(lambda x: x), tree(lambda x: trade.get(x, x))
    assert (ps.distances.kendall(a, b), ps.distances.footrule(a, b)) == (20, 40)
    for name in ("kendall_hausdorff", "footrule_hausdorff"):
        assert measure(name, a, a) == 0


@pytest.mark.slow
def test_stacked_orders_add_up():
    [(a, b)] = samples(("dag", "tree"), [6])

    def stacked(order):
        links = list(order.to_networkx().edges)
        edges = [((k, x), (k, y)) for k in range(30) for x, y in links]
        edges += [((k, x), (k + 1, y)) for k in range(29) for x in range(6) for y in range(6)]
        return ps.Order.from_edges(edges)

    expected = enumeration.distances(a, b)
    for name in expected:
        assert measure(name, stacked(a), stacked(b)) == 30 * expected[name]
