"""swap, shuffle and rewire."""

import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

import posim_nb as ps
from posim_nb.experiments import perturb
from posim_nb.experiments.perturb import SCHEMES, rewired, shuffled
from tests import brute

TREE = ps.datasets.binary_tree(4)


@pytest.mark.parametrize("kind", brute.KINDS)
def test_a_swap_exchanges_two_names(kind):
    order, down = brute.random_order_and_sets(kind, 12, np.random.default_rng(0))
    to = {x: x for x in down} | {3: 7, 7: 3}
    expected = {to[x]: {to[y] for y in down[x]} for x in down}
    assert brute.down_sets(ps.swap(order, 3, 7)) == expected


@pytest.mark.parametrize("kind", brute.KINDS)
def test_a_shuffle_keeps_the_shape_and_nothing_is_no_change(kind):
    order, down = brute.random_order_and_sets(kind, 12, np.random.default_rng(1))
    assert nx.is_isomorphic(ps.shuffle(order, 0.7).to_networkx(), order.to_networkx())
    assert brute.down_sets(ps.shuffle(order, 0)) == down


@pytest.mark.parametrize(("scheme", "first"), [("top-down", range(3)), ("bottom-up", range(4, 7))])
def test_the_chosen_items_are_permuted_uniformly(scheme, first):
    ranking = ps.Order.from_sequence(range(7)).structure
    seen = Counter(tuple(*shuffled(ranking, scheme, seed, [3])) for seed in range(900))
    rest = list(range(7))
    expected = {
        (*rest[: first[0]], *p, *rest[first[-1] + 1 :]) for p in itertools.permutations(first)
    }
    assert set(seen) == expected
    assert chisquare(list(seen.values())).pvalue > 0.001


@pytest.mark.parametrize("scheme", SCHEMES)
def test_each_step_of_a_shuffle_is_one_exchange(scheme):
    frames = list(shuffled(TREE.structure, scheme, 5, range(16)))
    assert {(x != y).sum() for x, y in itertools.pairwise(frames)} <= {0, 2}
    assert (frames[9] == next(shuffled(TREE.structure, scheme, 5, [9]))).all()


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("kind", brute.KINDS[:-1])
def test_rewiring_moves_one_link_a_step_and_keeps_a_dag(kind, scheme):
    order = brute.random_order(kind, 20, np.random.default_rng(2))
    before, lower = order.structure.links()
    m, moved_levels = len(lower), []
    for step, (upper, ends) in enumerate(rewired(order.structure, scheme, 7, range(m + 1))):
        graph = nx.DiGraph(zip(upper.tolist(), ends.tolist(), strict=True))
        assert graph.number_of_edges() == m
        assert nx.is_directed_acyclic_graph(graph)
        assert (ends == lower).all()
        assert (upper != before).sum() <= 1
        moved_levels += order.structure.levels[lower[upper != before]].tolist()
        before = upper
        if step == m // 2:
            halfway = brute.down_sets(ps.rewire(order, step / m, scheme=scheme, seed=7))
            for x in graph:
                assert halfway[order.items[x]] == {order.items[y] for y in nx.descendants(graph, x)}
    if scheme != "random":
        assert moved_levels == sorted(moved_levels, reverse=scheme == "bottom-up")


@pytest.mark.parametrize("tries", [1, 6])
@pytest.mark.parametrize("extra", [[], [("z", "c")]], ids=["forest", "dag"])
def test_a_new_upper_end_is_uniform_over_the_allowed_ones(extra, tries, monkeypatch):
    monkeypatch.setattr(perturb, "_TRIES", tries)
    order = ps.Order.from_edges([("r", "a"), ("a", "b"), ("b", "c"), *extra], items=list("rabcyz"))
    first_step = (rewired(order.structure, "top-down", seed, [1]) for seed in range(600))
    seen = Counter(order.items[upper[lower == 1].item()] for ((upper, lower),) in first_step)
    assert set(seen) == set("ryz")
    assert chisquare(list(seen.values())).pvalue > 0.001


def test_shuffled_items_take_the_rank_of_their_new_place():
    order = ps.Order.from_ranks({"a": 10, "b": 20, "c": 30, "d": 40, "e": 50})
    changes = ps.compare(order, ps.swap(order, "b", "d")).changes()
    assert changes["text"].to_list() == ["fell from 20 to 40", "rose from 40 to 20"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ps.shuffle(TREE, 1.5), "f=1.5.*from 0 to 1"),
        (lambda: ps.rewire(TREE, float("nan")), "g=nan.*from 0 to 1"),
        (lambda: ps.shuffle(TREE, 0.5, scheme="topdown"), '"top-down", "random", "bottom-up"'),
        (lambda: ps.swap(TREE, 1, 99), "99 is not an item.*Its items are 1, 2, 3"),
        (lambda: ps.rewire(ps.Order.from_ranks(np.arange(9000) % 4), 0.1), "Shuffle it instead"),
        (lambda: ps.rewire(ps.Order.from_edges([(1, 2), (2, 1)], cycles="keep"), 1), "cycles"),
        (lambda: ps.experiments.decay(TREE, fractions=[0, 20]), "fraction=20"),
        (lambda: ps.experiments.decay(TREE, mode="swap"), '"shuffle", "rewire"'),
        (lambda: ps.experiments.decay(TREE, repeats=0), "repeats=0"),
        (lambda: ps.experiments.decay(["a"]), "two items"),
        (lambda: ps.experiments.equivalent_fraction(TREE), "takes a result"),
    ],
)
def test_bad_input_gives_the_legal_values(call, message):
    with pytest.raises(ps.InputError, match=message):
        call()
