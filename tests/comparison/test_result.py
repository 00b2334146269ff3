"""What compare accepts, warns of and says."""

import json
import math
import re
import warnings

import networkx as nx
import numpy as np
import polars as pl
import pytest
from scipy import stats

import posim_nb as ps
from posim_nb import Order
from posim_nb.comparison.result import findings
from posim_nb.wording.summary import Summary
from tests import brute
from tests.measures.test_rank_agreement import rbo_by_definition

LETTERS = list("abcdefgh")


def test_the_shipped_journals():
    table = ps.datasets.journals()
    a, b = (ps.read(table, item="title", score=name) for name in ("citations", "subscriptions"))
    assert ps.compare(a, b).ami == pytest.approx(0.131413, abs=5e-7)


def test_70_shipped_subdivisions_changed_parent():
    old, new = (order.to_networkx() for order in ps.datasets.subdivisions())
    assert sum(set(old.pred[x]) != set(new.pred[x]) for x in old if x in new) == 70


def test_lists_and_digraphs_are_taken_as_they_are():
    assert ps.compare(["a", "b", "c"], nx.DiGraph([("a", "b"), ("b", "c")])).nmi == 1


@pytest.mark.parametrize(
    ("b", "options", "message"),
    [
        ({"a": 1, "b": 2}, {}, "^b: .*from_ranks.*from_scores"),
        ([3, 1, 2], {}, "^b: .*from_sequence.*from_ranks"),
        (np.array([0.5, 0.1]), {}, "^b: A list of numbers"),
        ([("a", "b")], {}, "^b: .*from_edges"),
        ("ranks.csv", {}, "^b: .*ps.read"),
        (["a", "b", "a"], {}, '^b: "a" is listed twice'),
        (nx.Graph([("a", "b")]), {}, "^b: The graph is undirected"),
        (nx.DiGraph([("a", "b"), ("b", "a")]), {}, '^b: .*"a" → "b" → "a"'),
        (["a", "x", "y"], {}, 'share 1 item.*a has "a", "b", "c".*b has "a", "x", "y"'),
        ([], {}, "b has no items"),
        (["a", "b", "z"], {"items": "same"}, 'only a has "c".*only b has "z"'),
        (LETTERS, {"items": "all"}, '"common", "union", "bottom", "same"'),
        (LETTERS, {"match": "fuzzy"}, '"loose", "exact"'),
        (LETTERS, {"rename": {"z": "a"}}, '"z" is not an item'),
        (LETTERS, {"rename": ["a"]}, "takes a dict"),
    ],
)
def test_bad_input_names_the_side_and_the_remedy(b, options, message):
    with pytest.raises(ps.InputError, match=message):
        ps.compare(LETTERS, b, **options)


def test_numbers_against_their_text_get_a_hint():
    with pytest.raises(ps.InputError, match="make the items text"):
        ps.compare(Order.from_sequence([1, 2, 3]), ["1", "2", "3"])


@pytest.mark.parametrize(
    "order",
    [
        Order.from_sequence(range(3)),
        Order.from_sequence(range(300)),
        Order.from_ranks(np.arange(90) % 4),
        ps.datasets.binary_tree(6),
        ps.datasets.regular_tree(20, 2),
    ],
    ids=repr,
)
def test_an_order_against_its_reverse_warns(order):
    with pytest.warns(ps.PosimWarning, match="opposed") as caught:
        result = ps.compare(order, order.reversed())
    assert caught[0].filename == __file__
    assert "opposed" in result.notes[0]
    assert "opposite directions" in str(result)


def test_a_noisy_reverse_warns():
    x, noise = np.random.default_rng(0).normal(size=(2, 1000))
    with pytest.warns(ps.PosimWarning, match="opposed"):
        ps.compare(Order.from_ranks(x), Order.from_scores(x + 3 * noise))


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["total", "bucket", "interval", "tree", "dag", "dominance"])
def test_unrelated_orders_are_not_called_opposed(kind):
    rng = np.random.default_rng(1)
    for _ in range(40):
        assert not ps.compare(*(brute.random_order(kind, 60, rng) for _ in "ab")).notes


def test_one_inversion_between_sparse_forests_is_not_opposition():
    a = Order.from_edges([(k, k + 1) for k in range(0, 100, 2)], items=range(1000))
    b = Order.from_edges([(1, 0), *((k, k + 500) for k in range(100, 150))], items=range(1000))
    result = ps.compare(a, b)
    assert (result.inversions, result.notes) == (1, ())


def test_a_common_root_does_not_make_two_trees_alike():
    def groups(turn):
        return Order.from_paths(("root", f"group {k % 9}", x) for k, x in enumerate(turn))

    result = ps.compare(groups(range(500)), groups(np.random.default_rng(0).permutation(500)))
    assert re.match(r"a and b have little in common: 3\d% of ancestor relations", str(result))


def test_under_union_the_share_counts_the_pairs_of_unshared_items():
    result = ps.compare(list("abcde"), list("abcyz"), items="union")
    assert str(result).startswith(
        "a and b have little in common once 4 unshared items are filled in: 18% of ordered pairs"
    )


def test_undefined_scores_are_nan_with_the_reason():
    flat = Order.from_sequence([set(LETTERS)])
    with pytest.warns(ps.PosimWarning, match="undefined.*neither"):
        result = ps.compare(flat, flat)
    assert all(map(math.isnan, [result.nmi, result.ami, result.signed_nmi]))
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["ami"] is None
    assert "undefined" in result._repr_html_()

    ring = Order.from_networkx(nx.cycle_graph(5, nx.DiGraph), cycles="keep")
    with pytest.warns(ps.PosimWarning, match="AMI is undefined"):
        result = ps.compare(ring, ring)
    assert (result.nmi, math.isnan(result.ami)) == (1, True)


def test_comparing_under_half_of_a_side_warns():
    with pytest.warns(ps.PosimWarning, match=r"Under half of a was compared \(3 of 8"):
        ps.compare(LETTERS, LETTERS[:3])


def test_the_summary_counts_unranked_items_apart():
    a = Order.from_ranks(dict(zip("abcde", range(5), strict=True)), name="old")
    b = Order.from_ranks({"a": 1, "b": 2, "c": 3, "d": None, "z": 4}, name="new")
    result = ps.compare(a, b)
    assert (result.only_in_a, result.only_in_b) == (("d", "e"), ("z",))
    assert "3 items compared (60% of old, 75% of new)" in result.report()
    assert "2 only in old (1 of them unranked in new) · 1 only in new" in result.report()
    assert "in the same order on the 3 items they share" in str(result)


def test_a_warning_from_reading_is_flagged_in_the_summary():
    names = [f"item {k}" for k in range(20)]
    table = pl.DataFrame({"name": [*names, "item 0"], "rank": range(1, 22)})
    with pytest.warns(ps.PosimWarning, match="Dropped"):
        order = ps.read(table, item="name", rank="rank")
    summary = Summary.of(findings(ps.compare(order, names)))
    (caution,), routine = summary.warnings, summary.notes
    assert "Dropped" in caution
    assert any("only in b" in note for note in routine)


def test_names_stay_text_in_the_summary():
    names = ["<script>x</script>", "<b>y</b>", "$z$", "w"]
    a = Order.from_sequence([*names, "<i>gone</i>"], name="<u>a</u>")
    html = ps.compare(a, [names[k] for k in (1, 2, 0, 3)])._repr_html_()
    assert not any(tag in html for tag in ("<script", "<b>y", "<u>", "<i>"))
    assert "&lt;script&gt;x" in html


def test_to_dict_is_json_whatever_the_items():
    a = Order.from_sequence([1, 2, 3, (4, 5), np.int64(6)])
    found = json.loads(json.dumps(ps.compare(a, Order.from_sequence([1, 2, 3])).to_dict()))
    assert found["only_in_a"] == ["(4, 5)", 6]
    assert (found["schema"], found["n"], found["ami"]) == (1, 3, 1)


@pytest.mark.slow
@pytest.mark.parametrize("policy", ["common", "union", "bottom"])
def test_every_table_and_summary_comes_for_every_pairing(policy):
    rng = np.random.default_rng(2)
    for kind_a in brute.KINDS:
        for kind_b in brute.KINDS:
            a = brute.random_order(kind_a, 12, rng).restricted(range(10))
            b = brute.random_order(kind_b, 12, rng).restricted(range(1, 12))
            with warnings.catch_warnings(action="ignore", category=ps.PosimWarning):
                result = ps.compare(a, b, items=policy)
            changes = result.changes()
            assert changes["text"].str.len_chars().min() > 0
            assert sorted(changes["item"].tail(3)) == [0, 10, 11]
            assert changes["size"].is_sorted(descending=True)
            assert changes["text"][0] in result.report(format="text")
            assert f"{result.nmi:.3f}" in result._repr_html_()


@pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
def test_tau_and_rbo_of_lists_with_ties_and_unshared_items():
    rng = np.random.default_rng(3)
    for _ in range(30):
        a, b = (
            {int(x): int(rng.integers(12)) for x in rng.permutation(30)[: rng.integers(20, 30)]}
            for _ in "ab"
        )
        result, both = ps.compare(Order.from_ranks(a), Order.from_ranks(b)), a.keys() & b.keys()
        expected = stats.kendalltau([a[x] for x in both], [b[x] for x in both]).statistic
        assert result.tau == pytest.approx(expected, abs=1e-12)
        assert result.rbo(0.8) == pytest.approx(rbo_by_definition(a, b, 0.8), abs=1e-12)


def test_a_hierarchy_has_no_tau_and_no_rbo():
    tree = ps.datasets.binary_tree(3)
    found = ps.compare(tree, tree).to_dict()
    assert (found["tau"], found["rbo"], found["agreement"]) == (None, None, 1)


@pytest.mark.parametrize("p", [0, 1, -0.5, math.nan, "0.9", None, True])
def test_the_persistence_lies_between_0_and_1(p):
    with pytest.raises(ps.InputError, match="between 0 and 1"):
        ps.compare(list("abc"), list("abc")).rbo(p)
