"""The borrowed measures against scipy, scikit-learn and their definitions."""

import json
import pickle
from itertools import product

import numpy as np
import polars as pl
import pytest
from scipy import stats
from sklearn.metrics import adjusted_mutual_info_score, mutual_info_score

import posim_nb as ps
from posim_nb.matching.alignment import align
from posim_nb.measures.classical import overlap_nmi
from posim_nb.measures.classical.partitions import partition_ami
from posim_nb.measures.rank_agreement import rank_biased_overlap
from posim_nb.orders.rankings import Ranking
from tests.brute import KINDS, down_sets, random_order

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
FOR_RANKINGS = ["tau_b", "spearman_rho", "weighted_tau", "rbo", "partition_ami"]


def baselines(a, b, **options):
    table = ps.baselines(a, b, **options)
    assert table.schema == {"measure": pl.String, "value": pl.Float64, "note": pl.String}
    assert table.height == 16
    assert not table["value"].is_nan().any()
    assert all(note.endswith(".") for note in table["note"])
    return dict(table.select("measure", "value").rows()), dict(table.drop("value").rows())


@pytest.mark.parametrize(("n", "grades"), [(8, 3), (90, 4), (300, 40), (300, 3000)])
def test_correlations_equal_scipy_on_the_raw_scores(n, grades):
    rng = np.random.default_rng(n)
    x = rng.integers(grades, size=n)
    y = x + rng.integers(grades, size=n)
    shuffled = {int(i): y[i] for i in rng.permutation(n)}
    value, _ = baselines(ps.Order.from_scores(x), ps.Order.from_scores(shuffled))
    assert value["tau_b"] == pytest.approx(stats.kendalltau(x, y).statistic)
    assert value["spearman_rho"] == pytest.approx(stats.spearmanr(x, y).statistic)
    assert value["weighted_tau"] == pytest.approx(stats.weightedtau(x, y).statistic)
    assert value["partition_ami"] == pytest.approx(adjusted_mutual_info_score(x, y), abs=1e-9)


def test_only_the_weighted_measures_mind_the_top_more():
    names = [f"item {k}" for k in range(40)]
    top, _ = baselines(names, names[4::-1] + names[5:])
    bottom, _ = baselines(names, names[:35] + names[:34:-1])
    assert top["tau_b"] == pytest.approx(bottom["tau_b"])
    assert top["weighted_tau"] < bottom["weighted_tau"]
    assert top["rbo"] < bottom["rbo"]


@pytest.mark.parametrize(
    ("n", "groups_a", "groups_b"),
    [(3, 2, 2), (12, 2, 9), (500, 4, 5), (900, 300, 3), (6000, 2, 60)],
)
def test_partition_ami_equals_scikit_learn(n, groups_a, groups_b):
    rng = np.random.default_rng(n)
    for _ in range(5):
        x = np.append([0, 1], rng.random(n - 2) ** 3 * groups_a).astype(int)
        y = np.where(rng.random(n) < 0.5, x % groups_b, rng.integers(groups_b, size=n))
        found = partition_ami(Ranking.from_values(x), Ranking.from_values(y))
        assert found == pytest.approx(adjusted_mutual_info_score(x, y), abs=1e-9)


@pytest.mark.parametrize(("n", "p"), [(2, 0.9), (30, 0.9), (30, 0.5), (600, 0.9)])
def test_rbo_without_ties_is_the_weighted_mean_of_the_overlaps(n, p):
    x, y = np.arange(n), np.random.default_rng(n).permutation(n)
    shares = [np.count_nonzero((x < d) & (y < d)) / d for d in range(1, n + 1)]
    expected = (1 - p) * sum(p**k * share for k, share in enumerate(shares)) + p**n
    assert rank_biased_overlap(Ranking(x), Ranking(y), p) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(("n", "grades"), [(9, 3), (50, 12), (700, 5), (700, 300)])
def test_rbo_with_ties_takes_a_tied_item_in_part(n, grades):
    x, y = np.random.default_rng(n).integers(grades, size=(2, n))
    ends = [(stats.rankdata(side, "min"), stats.rankdata(side, "max")) for side in (x, y)]
    expected = 0.9**n
    for d in range(1, n + 1):
        u, v = (np.clip((d - first + 1) / (last - first + 1), 0, 1) for first, last in ends)
        expected += 0.1 * 0.9 ** (d - 1) * (u @ v) / np.sqrt((u @ u) * (v @ v))
    a, b = Ranking.from_values(x), Ranking.from_values(y)
    assert rank_biased_overlap(a, b) == pytest.approx(expected, abs=1e-12)
    assert rank_biased_overlap(a, a) == pytest.approx(1)


@pytest.mark.parametrize("kinds", list(product(KINDS, repeat=2)), ids="-".join)
def test_overlap_nmi_is_the_nmi_of_the_table_of_overlaps(kinds, monkeypatch):
    monkeypatch.setattr(overlap_nmi, "_BLOCK_CELLS", 10)
    rng = np.random.default_rng([KINDS.index(kind) for kind in kinds])
    a, b = (random_order(kind, 25, rng) for kind in kinds)
    down_a, down_b = down_sets(a).values(), down_sets(b).values()
    table = np.array([[len(x & y) for y in down_b] for x in down_a])
    entropy = (stats.entropy(table.sum(axis=0)) + stats.entropy(table.sum(axis=1))) / 2
    expected = mutual_info_score(None, None, contingency=table) / entropy
    pair = align(a, b)
    found = overlap_nmi.overlap_nmi(pair.a.structure, pair.b.structure)
    assert found == pytest.approx(expected, abs=1e-10)


def test_hierarchies_have_no_rank_correlation():
    tree = ps.Order.from_edges([("r", "a"), ("r", "b"), ("a", "c")], name="family")
    value, note = baselines(list("rabc"), tree)
    for measure in FOR_RANKINGS:
        assert value[measure] is None
        assert "family is not one" in note[measure]
    assert (value["kendall_nearest"], value["kendall_hausdorff"]) == (0, 1)


def test_a_chain_of_links_counts_as_a_ranking():
    value, _ = baselines(ps.Order.from_edges([("a", "b"), ("b", "c")]), list("acb"))
    assert value["tau_b"] == pytest.approx(1 / 3)


def test_a_preorder_has_scores_but_no_distances():
    ring = ps.Order.from_edges([("a", "b"), ("b", "c"), ("c", "b"), ("c", "d")], cycles="keep")
    value, note = baselines(ring, list("abcd"))
    assert value["nmi"] > 0
    assert value["footrule_nearest"] is value["structural"] is value["emi"] is None
    assert "no extensions" in note["kendall_hausdorff"]


def test_undefined_values_are_null_with_the_reason():
    value, note = baselines([set("abc")], [set("abc")])
    assert value["ami"] is value["tau_b"] is value["partition_ami"] is value["overlap_nmi"] is None
    assert "undefined" in note["ami"]
    assert "ties all" in note["tau_b"]
    value, note = baselines(list("abc"), list("acb"))
    assert value["partition_ami"] is None
    assert "tie no items" in note["partition_ami"]


def test_what_would_take_too_long_is_null_with_its_bounds():
    rng = np.random.default_rng(0)
    value, note = baselines(random_order("tree", 300, rng), random_order("dag", 300, rng))
    assert value["kendall_hausdorff"] is None
    assert note["kendall_hausdorff"].startswith("Not found exactly. It lies between")
    ranks = [ps.Order.from_ranks(rng.permutation(20_000)) for _ in range(2)]
    value, note = baselines(*ranks)
    assert value["overlap_nmi"] is None
    assert "too long" in note["overlap_nmi"]


def test_emi_is_given_where_it_is_quick():
    rng = np.random.default_rng(0)
    trees = [random_order("tree", 500, rng) for _ in range(2)]
    assert baselines(*trees)[0]["emi"] == ps.compare(*trees).emi().value
    small = [random_order("dag", 9, rng) for _ in range(2)]
    value, note = baselines(*small, seed=5)
    assert value["emi"] == ps.compare(*small).emi(seed=5, max_samples=200).value
    assert "standard error" in note["emi"]
    value, note = baselines(trees[0], random_order("dag", 500, rng))
    assert value["emi"] is None
    assert ".emi()" in note["emi"]


@pytest.mark.slow
def test_items_put_at_the_bottom_of_a_tree_are_not_linked_one_by_one():
    a, b = (ps.Order.from_edges([(x // 2, x) for x in range(2, n)]) for n in (6_000, 12_000))
    value, note = baselines(a, b, items="bottom")  # 18 million links
    assert value["kendall_nearest"] == 0
    assert "up to 1,000,000 links" in note["structural"]


def test_the_table_is_shown_whole_with_names_as_text():
    tree = ps.Order.from_edges([("a", "b"), ("a", "c")], name="<b>x</b>")
    settings, table = pl.Config.state(), ps.baselines(tree, list("abc"))
    for shown in (repr(table), table._repr_html_()):
        assert "…" not in shown
        assert "&hellip;" not in shown
        assert all(measure in shown for measure in table["measure"])
    assert "<b>" not in table._repr_html_()
    assert pl.Config.state() == settings
    assert pickle.loads(pickle.dumps(table)).equals(table)


def test_the_warnings_of_compare_are_raised():
    with pytest.warns(ps.PosimWarning, match="opposed"):
        ps.baselines(list("abcdefgh"), list("hgfedcba"))


@pytest.mark.slow
def test_every_real_pair_is_answered_without_running_out_of_time(shared):
    for case in json.loads((shared / "reference" / "real.json").read_text()):
        a, b = (ps.read(shared / "data" / case[side].pop("file"), **case[side]) for side in "ab")
        value, note = baselines(a, b, match="exact", time_limit=60)
        assert value["ami"] == pytest.approx(case["expected"]["ami"], abs=1e-8)
        assert value["kendall_nearest"] == case["expected"]["inversions"]
        assert value["overlap_nmi"] is not None
        assert not any("time_limit" in text for text in note.values())
