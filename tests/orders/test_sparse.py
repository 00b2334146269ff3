"""Ancestor lists and bitsets both give what the definitions give."""

import networkx as nx
import numpy as np
import pytest

import posim_nb as ps
from posim_nb.measures.movers import shared_ancestors
from posim_nb.measures.overlaps import overlap, shared_above
from posim_nb.orders import ancestors, graph, limits
from tests import brute

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")


@pytest.fixture(params=["lists", "bitsets"])
def by_lists(request, monkeypatch):
    if request.param == "lists":
        monkeypatch.setattr(graph, "_FEW_NODES", 0)
        monkeypatch.setattr(graph, "_BITS_A_PAIR", 0.001)
        monkeypatch.setattr(graph, "_PAIRS_A_LEVEL", 0)
        monkeypatch.setattr(ancestors, "_BATCH", 40)
    return request.param == "lists"


@pytest.mark.parametrize("other", ["dag", "preorder", "forest", "bucket", "dominance"])
@pytest.mark.parametrize("kind", ["dag", "preorder"])
def test_overlaps_of_whole_and_restricted_orders(kind, other, by_lists):
    rng = np.random.default_rng(0)
    for kept in (40, 40, 40, 25, 25, 10):
        items = rng.permutation(40)[:kept].tolist()
        drawn = [brute.random_order_and_sets(each, 40, rng) for each in (kind, other)]
        a, b = (order.structure.take(np.array([*map(order.number, items)])) for order, _ in drawn)
        down_a, down_b = ({x: down[x] & set(items) for x in items} for _, down in drawn)
        up_a, up_b = brute.up_sets(down_a), brute.up_sets(down_b)
        assert (a.ancestor_lists is not None) == by_lists
        assert a.below.tolist() == [len(down_a[x]) for x in items]
        assert a.above.tolist() == [len(up_a[x]) for x in items]
        upper, lower = np.divmod(np.arange(kept * kept), kept)
        assert a.precedes(upper, lower).tolist() == [y in down_a[x] for x in items for y in items]
        for one, two in ((a, b), (b, a)):
            shared, _ = overlap(one, two)
            assert shared.tolist() == [len(down_a[x] & down_b[x]) for x in items]
            assert shared_above(one, two).tolist() == [len(up_a[x] & up_b[x]) for x in items]
        assert overlap(a, b).pairs._asdict() == brute.pair_counts(down_a, down_b)
        some = np.arange(0, kept, 3)
        assert (shared_ancestors(a, b, some) == shared_above(a, b)[some]).all()


def test_the_hasse_diagram_and_the_levels(by_lists):
    rng = np.random.default_rng(1)
    for kept in (40, 40, 25, 25, 10):
        order, down = brute.random_order_and_sets("dag", 40, rng)
        part = order.restricted(range(kept))
        closure = nx.DiGraph({x: down[x] & set(part.items) for x in part.items})
        assert set(part.to_networkx().edges) == set(nx.transitive_reduction(closure).edges)
        levels = {x: k for k, xs in enumerate(nx.topological_generations(closure), 1) for x in xs}
        assert part.structure.levels.tolist() == [levels[x] for x in part.items]


def two_parents(n, reach):
    rng = np.random.default_rng(0)
    lower = np.append(np.arange(1, n), np.arange(1, n, 3))
    upper = rng.integers(np.maximum(lower - reach, 0), lower)
    return ps.Order.from_edges(zip(upper.tolist(), lower.tolist(), strict=True))


def test_the_count_of_pairs_chooses_the_method():
    assert two_parents(30_000, reach=30_000).structure.ancestor_lists is not None
    assert two_parents(30_000, reach=100).structure.ancestor_lists is None


def test_only_a_sparse_dag_may_pass_the_limit_of_the_bitsets(monkeypatch):
    for module in (graph, limits):
        monkeypatch.setattr(module, "MAX_BITSET_ITEMS", 5_000)
    monkeypatch.setattr(graph, "MAX_LISTED_PAIRS", 1_000_000)
    sparse = two_parents(10_000, reach=10_000)
    result = ps.compare(sparse, ps.shuffle(sparse.restricted(range(9_000)), 0.01))
    assert 0.5 < result.ami < 1 and "moved" in str(result)
    with pytest.raises(ps.InputError, match="limit of 5,000 for a DAG"):
        two_parents(10_000, reach=100)
