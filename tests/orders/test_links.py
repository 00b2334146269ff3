"""What the constructors make of links and paths that are not quite what they seem."""

import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from scipy.cluster.hierarchy import linkage

import posim_nb as ps
from posim_nb import Order
from posim_nb.orders.forest import from_links
from tests import brute


@pytest.mark.parametrize("one_parent", [True, False])
def test_a_cycle_is_found_where_networkx_finds_one(one_parent):
    random, seen = np.random.default_rng(0), set()
    for _ in range(400):
        n = int(random.integers(1, 12))
        size = int(random.integers(0, n + 1))
        upper = random.integers(n, size=size)
        lower = random.choice(n, size, replace=not one_parent)
        expected = not nx.is_directed_acyclic_graph(
            nx.DiGraph(list(zip(upper, lower, strict=True)))
        )
        assert from_links(n, upper, lower).has_cycle == expected
        seen.add(expected)
    assert seen == {True, False}


@pytest.mark.parametrize("n", [2, 7, 8, 9, 1024])
def test_the_longest_chain_is_no_cycle(n):
    assert not from_links(n, np.arange(1, n), np.arange(n - 1)).has_cycle


def test_links_without_a_cycle_need_no_scipy():
    script = (
        "import sys, posim_nb as ps;"
        "ps.Order.from_edges([(2, 1), (1, 0)]); ps.Order.from_edges([(2, 1), (0, 1)]);"
        "sys.exit('scipy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


MERGES = linkage(np.random.default_rng(0).random((6, 2)))


@pytest.mark.parametrize(
    ("rows", "name"),
    [
        (MERGES, "linkage matrix"),
        (MERGES.tolist(), "linkage matrix"),
        (MERGES[:, :2].astype(int), "children_"),
    ],
)
def test_a_clustering_is_named_with_its_own_door(rows, name):
    with pytest.raises(ps.InputError, match=name) as caught:
        ps.Order.from_edges(rows)
    assert "Order.from_linkage" in str(caught.value)


def test_an_array_of_links_is_still_links():
    assert ps.Order.from_edges(np.array([[0, 1], [0, 2], [2, 3]])).down_set(0) == {1, 2, 3}
    assert ps.Order.from_edges([(0, 1), (2, 3)]).down_set(2) == {3}


@pytest.mark.parametrize("padding", ["", " ", None, float("nan")])
def test_padding_is_no_item(padding):
    assert ps.Order.from_paths([("a", "b", padding), ("a", "c", "d")]).items == tuple("abcd")


@pytest.mark.parametrize(
    "links",
    [
        [("b", "d"), ("a", "c"), ("a", "b")],
        [("b", "c"), ("a", "c"), ("a", "b")],
        [("b", "c"), ("c", "a"), ("a", "b"), ("b", "a"), ("a", "d")],
        [(2, 3), (1, 2), (1, 3)],
    ],
    ids=["tree", "shortcut", "cycles", "numbers"],
)
def test_an_order_remembers_its_links_as_written(links):
    order = Order.from_edges(links + links[:2], items=sorted({*sum(links, ())}), cycles="keep")
    assert order.links().columns == ["upper", "lower"]
    assert order.links().rows() == links
    assert order.reversed().links().rows() == [(y, x) for x, y in links]
    assert set(order.restricted(order.items).links().rows()) == set(links)


@pytest.mark.parametrize("kind", brute.KINDS)
def test_the_links_of_any_part_give_that_part_again(kind):
    rng = np.random.default_rng(0)
    for _ in range(10):
        order = brute.random_order(kind, 20, rng)
        part = order.restricted(range(12))
        again = Order.from_edges(part.links().rows(), items=part.items, cycles="keep")
        assert brute.down_sets(again) == brute.down_sets(part)
        if kind == "dag" or part.kind == "preorder":
            assert {link for link in order.links().rows() if max(link) < 12} <= {
                *part.links().rows()
            }


def test_a_cycle_through_items_that_are_left_out_links_no_item_to_itself():
    links = [("a", "x"), ("x", "a"), ("a", "b"), ("b", "a"), ("x", "c")]
    part = Order.from_edges(links, cycles="keep").restricted(["a", "b", "c"])
    assert part.links().rows() == [("a", "b"), ("b", "a"), ("a", "c")]
