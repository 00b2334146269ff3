"""Planted changes are reported, and nothing else is."""

import itertools

import numpy as np
import polars as pl
import pytest

import posim_nb as ps
from posim_nb import Order
from posim_nb.measures.movers import mid_rank_shift, moved_in_ranking
from tests import brute

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
TREE = [(k // 2, k) for k in range(2, 32)]


def changes(a, b, **options):
    return ps.compare(a, b, **options).changes().select("item", "change", "text").rows()


def with_parents(**new):
    return Order.from_edges([(new.get(f"of{y}", x), y) for x, y in TREE])


def test_a_moved_branch_is_one_change_and_a_moved_leaf_is_listed():
    result = ps.compare(with_parents(), with_parents(of31=8, of4=3))
    assert result.changes().drop("label", "fate").rows() == [
        (4, "moved", "2", "3", 14, "moved from under 2 to under 3, with 6 items below it"),
        (31, "moved", "15", "8", 4, "moved from under 15 to under 8"),
    ]
    assert result.by_item().filter(item=31)["loss"].item() == 0


def test_an_added_and_a_lost_parent():
    more = Order.from_edges([*TREE, (3, 9)])
    ((item, change, text),) = changes(with_parents(), more)
    assert (item, change, text) == (9, "gained_parent", "now also under 3, with 2 items below it")
    assert changes(more, with_parents())[0][1] == "lost_parent"


def test_a_link_that_only_becomes_redundant_is_no_change():
    before = [("r", "u"), ("r", "v"), ("u", "w"), ("v", "w")]
    found = changes(Order.from_edges(before), Order.from_edges([*before, ("u", "v")]))
    assert [item for item, *_ in found] == ["v"]


def test_a_move_is_told_with_the_real_parent_even_if_that_is_new():
    a = Order.from_edges([("r", "x"), ("r", "y"), ("x", "leaf")])
    b = Order.from_edges([("r", "x"), ("r", "y"), ("r", "new"), ("new", "leaf")])
    assert changes(a, b) == [
        ("leaf", "moved", "moved from under x to under new"),
        ("new", "only_in_b", "only in b, under r"),
    ]


def test_a_jump_in_rank_does_not_list_those_pushed_aside():
    before = [f"j{k}" for k in range(1, 201)]
    after = [*before[:30], "j112", *before[30:111], *before[112:]]
    assert changes(before, after) == [("j112", "rose", "rose from 112 to 31")]
    assert changes(after, before) == [("j112", "fell", "fell from 31 to 112")]


def test_an_exchange_around_one_item_lists_both_ends():
    assert [row[0] for row in changes(list("xabcy"), list("xcbay"))] == ["a", "c"]


def test_ranks_that_would_mislead_are_told_among_the_shared_items():
    a = Order.from_sequence([*"uvwxyz", *"abcdefg"])
    found = changes(a, list("bcdaefg"))
    assert found[0] == (
        "a",
        "fell",
        "went from 7 to 4, but fell among the shared items (from 1 to 4)",
    )


def test_a_rank_that_stayed_is_said_to_have_stayed():
    table = ps.compare([{"a", "b", "c"}, "d"], list("bacd")).changes()
    assert table.select("before", "after", "text").rows() == [
        ("1", "1", "stayed at 1, but rose among the rest (from 1–3 to 1)"),
        ("1", "3", "fell from 1 to 3"),
    ]


def graded(grades):
    table = pl.DataFrame({"name": [f"j{k}" for k in range(len(grades))], "grade": grades})
    return ps.read(table, item="name", grade="grade", grades=["A*", "A", "B", "C"])


def test_a_change_of_grade():
    before = ["A*", "A", "A", "B", "B", "B", "C", "C"]
    after = [*before[:4], "A*", *before[5:]]
    assert changes(graded(before), graded(after)) == [("j4", "rose", "B to A*")]


def test_a_whole_grade_that_rose_is_listed_although_no_pair_changed():
    assert changes(graded(["A", "C", "C"]), graded(["A", "B", "B"])) == [
        ("j1", "rose", "C to B"),
        ("j2", "rose", "C to B"),
    ]
    assert "1 of 2 items changed grade" in str(ps.compare(graded(["A", "C"]), graded(["A", "B"])))


def test_a_change_of_bucket_with_no_inversion():
    a, b = Order.from_ranks([1, 1, 2, 2, 2, 3]), Order.from_ranks([1, 1, 1, 2, 2, 3])
    assert changes(a, b) == [(2, "rose", "rose from 2 to 1")]


def test_one_changed_item_of_a_dominance_order_is_one_change():
    table = ps.datasets.journals()
    boosted = table.with_columns(table["citations"].clone().scatter(0, 99_999))
    criteria = {"citations": "max", "price": "min"}
    a, b = (ps.read(each, item="title", criteria=criteria) for each in (table, boosted))
    assert [row[:2] for row in changes(a, b)] == [(table["title"][0], "relations")]


@pytest.mark.parametrize("kind", brute.KINDS)
def test_equal_orders_have_no_changes(kind):
    order = brute.random_order(kind, 30, np.random.default_rng(0))
    assert changes(order, order) == []


def test_the_items_that_stay_in_a_ranking_are_as_many_as_can_be():
    rng = np.random.default_rng(1)
    for _ in range(60):
        x, y = rng.integers(rng.integers(2, 12), size=(2, 8))
        same = np.sign(np.subtract.outer(x, x)) == np.sign(np.subtract.outer(y, y))
        subsets = (s for k in range(8, 0, -1) for s in itertools.combinations(range(8), k))
        most = next(len(s) for s in subsets if same[np.ix_(s, s)].all())
        a, b = Order.from_ranks(x).structure, Order.from_ranks(y).structure
        moved = moved_in_ranking(a, b, np.abs(mid_rank_shift(a, b)))
        level = a.above - a.below == b.above - b.below
        assert 8 - most - level.sum() <= moved.sum() <= 8 - most
        stay = np.flatnonzero(~moved & ~level)
        assert same[np.ix_(stay, stay)].all()
