"""Order: what each constructor means, and what it refuses."""

import pickle
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy.stats import rankdata

import posim_nb as ps
from posim_nb import Order
from posim_nb.orders import graph, limits, structure
from tests import brute


@pytest.mark.parametrize("block_bits", [1, 10**9])
@pytest.mark.parametrize("kind", brute.KINDS)
def test_down_sets_diagram_and_levels_match_networkx(kind, block_bits, monkeypatch):
    monkeypatch.setattr(structure, "_BLOCK_BITS", block_bits)
    rng = np.random.default_rng(0)
    for n in (2, 5, 12, 30, 100):
        whole, down = brute.random_order_and_sets(kind, n, rng)
        kept = set(rng.choice(n, n - n // 3, replace=False).tolist())
        for order, sets in [
            (whole, down),
            (whole.reversed(), brute.up_sets(down)),
            (whole.restricted(kept), {x: down[x] & kept for x in kept}),
            (pickle.loads(pickle.dumps(whole)), down),
        ]:
            assert brute.down_sets(order) == sets
            diagram = order.to_networkx()
            assert {x: nx.descendants(diagram, x) for x in diagram} == sets
            assert order.structure.link_count == diagram.number_of_edges()
            if order.kind != "preorder":
                assert set(diagram.edges) == set(nx.transitive_reduction(diagram).edges)
            cycles = nx.condensation(diagram)
            level = {
                c: k for k, row in enumerate(nx.topological_generations(cycles), 1) for c in row
            }
            expected = [level[cycles.graph["mapping"][x]] for x in order.items]
            assert order.structure.levels.tolist() == expected


@pytest.mark.parametrize(
    ("order", "kind"),
    [
        (Order.from_sequence("a b".split()), "total"),  # noqa: SIM905
        (Order.from_sequence(["a", ["b", "c"], []]), "bucket"),
        (Order.from_intervals({"a": (1, 2), "b": (3, 9), "c": (3, np.inf)}), "bucket"),
        (Order.from_intervals({"a": (1, 2), "b": (2, 3), "c": (3, 4)}), "interval"),
        (Order.from_edges([(1, 2), (2, 3), (1, 3), (1, 2), (1, 4)]), "tree"),
        (Order.from_edges([(1, 2)], items=[1, 2, 3]), "forest"),
        (Order.from_edges([(1, 3), (2, 3)]), "dag"),
        (Order.from_edges([(1, 2), (2, 1)], cycles="keep"), "preorder"),
        (Order.from_edges([(1, 2), (2, 2)], cycles="keep"), "tree"),
    ],
)
def test_kinds(order, kind):
    assert order.kind == kind


def test_repr_shows_the_direction():
    values = {"gold": 1, "silver": 2}
    assert 'total order of 2 items, top: "gold" > "silver"' in repr(Order.from_ranks(values))
    assert 'top: "silver" > "gold"' in repr(Order.from_scores(values))
    for empty in (Order.from_sequence([]), Order.from_edges([]), Order.from_ranks({})):
        assert "of 0 items" in repr(empty)


def test_an_order_never_changes():
    ranks = np.array([1.0, 2.0, 3.0])
    order = Order.from_ranks(ranks)
    ranks[0] = 9
    assert order.down_set(0) == {1, 2}
    with pytest.raises(AttributeError):
        order.name = "other"


@pytest.mark.parametrize(
    "ranks",
    [
        [2, None, 1],
        np.array([2, np.nan, 1]),
        np.ma.array([2, 5, 1], mask=[0, 1, 0]),
        pl.Series([2, None, 1]),
        pd.Series([2, pd.NA, 1], dtype="Int64"),
        {0: Decimal(2), 1: float("nan"), 2: 1},
        [10**400 + 1, None, 10**400],
        [np.True_, None, np.False_],
        np.array(["2021", "NaT", "2020"], dtype="datetime64[ns]"),
    ],
    ids=lambda ranks: type(ranks).__name__,
)
def test_a_missing_rank_is_left_out_with_a_note(ranks):
    order = Order.from_ranks(ranks, name="gappy")
    assert brute.down_sets(order) == {2: {0}, 0: set()}
    assert (
        "gappy: Left out 1 item with no rank: 1."
        in ps.compare(order, Order.from_sequence([2, 0])).notes
    )


def test_close_and_extreme_values_are_not_tied():
    assert Order.from_ranks([2**60 + 1, 2**60, 0.5]).down_set(1) == {0}
    assert Order.from_ranks([2**63 + 1, 2**63, -1]).down_set(1) == {0}
    assert Order.from_scores(np.array([0, 200], dtype=np.uint8)).down_set(1) == {0}
    assert Order.from_scores([-np.inf, np.inf, 0]).down_set(2) == {0}


@pytest.mark.parametrize("size", [300, 30_000])
def test_ranks_are_scipys_however_close_the_values(size):
    rng = np.random.default_rng(0)
    steps = rng.integers(-999, 999, size)
    odd = rng.choice([0.0, -0.0, np.inf, -np.inf, 5e-324, -5e-324], size)
    for values in (
        rng.normal(size=size),
        odd,
        1 + steps * 2e-16,
        -1 + steps * 2e-16,
        2**62 + steps,
    ):
        assert (Order.from_ranks(values).structure.levels == rankdata(values, "dense")).all()


def test_a_pandas_series_is_matched_by_its_index():
    a = pd.Series({"x": 1, "y": 2, "z": 3})
    assert ps.compare(Order.from_ranks(a), Order.from_ranks(a[::-1])).ami == 1


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Order.from_edges(["ab", "bc"]), '"ab" is not a pair'),
        (lambda: Order.from_edges([(1, 2), (2, 3), (3, 1)], name="x"), "x: .*1 → 2 → 3 → 1.*keep"),
        (lambda: Order.from_edges([(1, 1)]), "cycle: 1 → 1"),
        (lambda: Order.from_edges([(k, (k + 1) % 900) for k in range(900)]), "more … → 898"),
        (lambda: Order.from_edges([(None, "a")]), "a root needs no link"),
        (lambda: Order.from_edges({"a": "b"}), "which end is on top"),
        (lambda: Order.from_edges([], cycles="kept"), 'Did you mean "keep"'),
        (lambda: Order.from_networkx(nx.path_graph(3)), "undirected.*DiGraph"),
        (lambda: Order.from_sequence(["a", {"b", "a"}]), '"a" is listed twice'),
        (lambda: Order.from_sequence("abc"), "not the str"),
        (lambda: Order.from_sequence({"a", "b"}), "best first"),
        (lambda: Order.from_sequence([[["a"]]]), "nesting"),
        (lambda: Order.from_intervals({"a": (3, 1)}), '"a" ends before it starts'),
        (lambda: Order.from_ranks({"a": "1"}), '"a" is "1", which is not a number'),
        (lambda: Order.from_ranks(np.ones((2, 2))), "not a number"),
        (lambda: Order.from_ranks(pl.DataFrame({"a": [1]})), "ps.read"),
        (lambda: Order.from_ranks(pd.Series([1, 2], index=["a", "a"])), "listed twice"),
        (lambda: Order.from_paths(["a > b"]), "each path as a tuple"),
        (lambda: Order.from_sequence(["Nature"]).down_set("nature"), 'Did you mean "Nature"'),
        (lambda: Order.from_sequence(["a"]).restricted(["b"]), '"b" is not an item'),
        (lambda: Order(["a"]), "from_sequence"),
        (lambda: Order.from_sequence(range(10**9)), "limit of 20,000,000"),
        (lambda: Order.from_ranks(np.arange(30_000) % 4).to_networkx(), "168,750,000 links"),
    ],
)
def test_bad_input_names_its_cause(make, message):
    with pytest.raises(ps.InputError, match=message):
        make()


def test_only_orders_that_need_bitsets_have_the_lower_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_BITSET_ITEMS", 3)
    monkeypatch.setattr(graph, "MAX_SPARSE_ITEMS", 3)
    assert len(Order.from_edges([(1, 2), (1, 3), (1, 4)])) == 4
    with pytest.raises(ps.InputError, match="limit of 3 for a DAG"):
        Order.from_edges([(2, 1), (3, 1), (4, 1)])
