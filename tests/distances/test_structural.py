from itertools import combinations_with_replacement

import numpy as np
import pytest

import posim_nb as ps
from posim_nb.measures.classical.bounds import Bounds, Deadline
from posim_nb.measures.classical.structural import by_solver, structural
from tests.brute import KINDS, random_order
from tests.distances import enumeration

PAIRS = list(combinations_with_replacement([kind for kind in KINDS if kind != "preorder"], 2))


@pytest.mark.slow
@pytest.mark.parametrize("kinds", PAIRS, ids="-".join)
def test_it_equals_enumeration_for_any_two_sizes(kinds):
    rng = np.random.default_rng([KINDS.index(kind) for kind in kinds])
    for sizes in [(2, 5), (7, 4), (5, 6), (6, 6), (7, 7), (7, 7)]:
        a, b = (random_order(kind, n, rng) for kind, n in zip(kinds, sizes, strict=True))
        expected = enumeration.structural(a, b)
        assert ps.distances.structural(a, b) == ps.distances.structural(b, a) == expected

        x, y = a.structure, b.structure
        hurried = structural(x, y, Deadline(0))
        assert hurried.low <= expected <= hurried.high
        if x.link_count and y.link_count:
            links = x.link_count + y.link_count
            solved = by_solver(x, y, Bounds(links % 2, links), Deadline(30))
            assert solved.low == solved.high == expected


def test_names_play_no_part():
    assert ps.distances.structural(list("abc"), list("vwxyz")) == 2


def test_items_can_be_matched_first():
    assert ps.distances.structural(list("abc"), list("cbayz"), items="common") == 0
    with pytest.raises(ps.InputError, match=r'does nothing.*items="common"'):
        ps.distances.structural(list("abc"), list("xbc"), rename={"a": "x"})


def test_a_large_forest_equals_itself_under_other_names():
    rng = np.random.default_rng(0)
    links = [(int(rng.integers(x)), x) for x in range(1, 5000) if x % 900]
    name = rng.permutation(5000)
    renamed = [(name[x], name[y]) for x, y in rng.permutation(links)]
    assert ps.distances.structural(ps.Order.from_edges(links), ps.Order.from_edges(renamed)) == 0


def test_a_large_dag_equals_itself_under_other_names():
    rng = np.random.default_rng(0)
    graph = random_order("dag", 1500, rng).to_networkx()
    name = rng.permutation(1500)
    renamed = ps.Order.from_edges([(name[x], name[y]) for x, y in rng.permutation(graph.edges)])
    assert ps.distances.structural(graph, renamed) == 0


def test_a_large_tree_against_a_chain_keeps_one_link_of_each_parent():
    tree = ps.Order.from_edges([(x // 2, x) for x in range(2, 2048)])
    chain = ps.Order.from_ranks(np.arange(2047))
    assert ps.distances.structural(tree, chain) == 2 * (2046 - 1023)


def test_an_order_of_one_item_or_none_has_no_links():
    for few in (["a"], []):
        assert ps.distances.structural(few, ["a", {"b", "c"}, "d"]) == 4
        assert ps.distances.structural(few, few) == 0
