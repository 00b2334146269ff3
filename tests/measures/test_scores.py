"""The scores against reference values, the definitions, and the laws that they must obey."""

import itertools
import math

import numpy as np
import pytest
from scipy.stats import kendalltau

import posim_nb as ps
from posim_nb.measures import overlaps
from posim_nb.measures.opposition import margin_variance
from posim_nb.orders import structure
from posim_nb.orders.forest import Forest
from tests import brute

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
PAIRINGS = list(itertools.product(brute.KINDS, repeat=2))
SCORES = ["information", "expected_information", "nmi", "ami", "signed_nmi", "inversions"]


def scores(result):
    return pytest.approx([getattr(result, name) for name in SCORES], abs=1e-12, nan_ok=True)


@pytest.mark.parametrize("case", brute.CASES, ids=lambda case: case["name"])
def test_reference_cases(case):
    result = ps.compare(*brute.case_orders(case))
    for name in [*SCORES, "n", "entropy_a", "entropy_b"]:
        assert getattr(result, name) == pytest.approx(case["expected"][name], abs=1e-9), name


def assert_matches_definition(result, down_a, down_b):
    entropy = (brute.information(down_a, down_a) + brute.information(down_b, down_b)) / 2
    assert result.information == pytest.approx(brute.information(down_a, down_b), abs=1e-11)
    assert dict(result.pairs().rows()) == brute.pair_counts(down_a, down_b)
    up_a, up_b = brute.up_sets(down_a), brute.up_sets(down_b)
    table = result.by_item()
    for row in table.iter_rows(named=True):
        x = row["item"]
        for where, a, b in (("below", down_a[x], down_b[x]), ("above", up_a[x], up_b[x])):
            counts = [row[f"{where}_{side}"] for side in ("a", "b", "both")]
            assert counts == [len(a), len(b), len(a & b)]
    if entropy:
        signed = brute.signed_information(down_a, down_b)
        assert result.signed_nmi == pytest.approx(signed / entropy, abs=1e-11)
        assert table["loss"].min() >= 0
        assert table["loss"].sum() == pytest.approx(1 - result.nmi, abs=1e-11)


@pytest.mark.slow
@pytest.mark.parametrize("forced", [False, True], ids=["as chosen", "rectangles, small blocks"])
@pytest.mark.parametrize(("kind_a", "kind_b"), PAIRINGS)
def test_every_pairing_of_kinds_matches_the_definition(kind_a, kind_b, forced, monkeypatch):
    if forced:
        monkeypatch.setattr(overlaps, "_FEW_PAIRS", 0)
        monkeypatch.setattr(structure, "_BLOCK_BITS", 1)
    rng = np.random.default_rng(PAIRINGS.index((kind_a, kind_b)))
    for n in (2, 3, 8, 16, 70, 130) if kind_a != "dominance" != kind_b else (2, 3, 8, 70):
        a, down_a = brute.random_order_and_sets(kind_a, n, rng)
        b, down_b = brute.random_order_and_sets(kind_b, n, rng)
        result = ps.compare(a, b)
        assert_matches_definition(result, down_a, down_b)
        assert [getattr(result, name) for name in SCORES] == scores(ps.compare(b, a))


@pytest.mark.slow
@pytest.mark.parametrize("policy", ["common", "union", "bottom"])
@pytest.mark.parametrize("kind", brute.KINDS)
def test_policies_match_the_definition(kind, policy):
    rng = np.random.default_rng(1)
    for other in brute.KINDS:
        sides = [brute.random_order_and_sets(k, 14, rng) for k in (kind, other)]
        kept = [set(range(11)), set(range(4, 14))]
        compared = kept[0] & kept[1] if policy == "common" else kept[0] | kept[1]
        expected = []
        for (_, down), own in zip(sides, kept, strict=True):
            added = compared - own if policy == "bottom" else set()
            expected.append(
                {x: down[x] & own & compared | added if x in own else set() for x in compared}
            )
        a, b = (order.restricted(own) for (order, _), own in zip(sides, kept, strict=True))
        result = ps.compare(a, b, items=policy)
        assert_matches_definition(result, *expected)
        assert (set(result.only_in_a), set(result.only_in_b)) == ({0, 1, 2, 3}, {11, 12, 13})


@pytest.mark.parametrize("kind", brute.KINDS)
def test_names_row_order_and_redundant_links_change_nothing(kind):
    rng = np.random.default_rng(2)
    (a, down_a), (b, down_b) = (brute.random_order_and_sets(kind, 25, rng) for _ in "ab")

    def rewritten(down):
        every_pair = [(f"item {x}", f"item {y}") for x in down for y in down[x]]
        rng.shuffle(every_pair)
        items = [f"item {x}" for x in rng.permutation(25)]
        return ps.Order.from_edges(every_pair, items=items, cycles="keep")

    result = ps.compare(rewritten(down_a), rewritten(down_b))
    assert [getattr(result, name) for name in SCORES] == scores(ps.compare(a, b))


@pytest.mark.parametrize("kind", brute.KINDS)
def test_an_order_scores_exactly_one_against_itself(kind):
    order = brute.random_order(kind, 200, np.random.default_rng(3))
    result = ps.compare(order, order)
    assert (result.nmi, result.ami, result.signed_nmi, result.inversions) == (1, 1, 1, 0)


@pytest.mark.parametrize(("kind_a", "kind_b"), PAIRINGS[::5])
def test_chance_level_and_variance_are_those_of_all_permutations(kind_a, kind_b):
    rng = np.random.default_rng(4)
    a, down_a = brute.random_order_and_sets(kind_a, 5, rng)
    b, down_b = brute.random_order_and_sets(kind_b, 5, rng)
    informations, margins = [], []
    for to in itertools.permutations(range(5)):
        moved = {to[x]: {to[y] for y in down} for x, down in down_b.items()}
        informations.append(brute.information(down_a, moved))
        pairs = brute.pair_counts(down_a, moved)
        margins.append(pairs["agree"] - pairs["inverted"])
    assert ps.compare(a, b).expected_information == pytest.approx(np.mean(informations), abs=1e-12)
    assert margin_variance(a.structure, b.structure) == pytest.approx(np.var(margins))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "distinct"), [*itertools.product([1024, 1025, 40_000], [5, 700, 10**12]), (2**21, 10**6)]
)
def test_pairs_of_large_rankings_give_scipys_tau(n, distinct):
    x, y = np.random.default_rng(5).integers(distinct, size=(2, n))
    result = ps.compare(ps.Order.from_ranks(x), ps.Order.from_ranks(x + y))
    agree, inverted, only_a, only_b, _ = result.pairs()["count"]
    tau = (agree - inverted) / math.sqrt((agree + inverted + only_a) * (agree + inverted + only_b))
    assert tau == pytest.approx(kendalltau(x, x + y).statistic, abs=1e-12)


@pytest.mark.parametrize("extra", [[], [(0, 2), (7, 4000)]], ids=["chain", "with shortcuts"])
def test_a_chain_5000_links_deep_scores_as_its_ranking(extra):
    chain = ps.Order.from_edges([(k, k + 1) for k in range(5000)] + extra)
    other = ps.Order.from_ranks(np.arange(5001) + np.random.default_rng(6).normal(0, 99, 5001))
    result = ps.compare(chain, other)
    expected = ps.compare(ps.Order.from_ranks(np.arange(5001)), other)
    assert [getattr(result, name) for name in SCORES] == scores(expected)
    assert result.by_item()["level_a"].max() == 5001
    assert "Biggest changes" in str(result)


@pytest.mark.parametrize("kinds", [("tree", "tree"), ("tree", "forest"), ("forest", "forest")])
def test_moved_branches_give_the_overlaps_of_two_forests(kinds):
    rng = np.random.default_rng(5)
    for _ in range(30):
        a, other = (brute.random_order(kind, 25, rng).structure for kind in kinds)
        swapped = np.arange(25)
        swapped[:4] = rng.permutation(4)
        for b in (other, a.take(swapped), a):
            in_a, in_b = a.matrix(), b.matrix()
            shared, inverted = overlaps._by_moved_branches(a, b)
            assert shared.tolist() == (in_a & in_b).sum(axis=1).tolist()
            assert inverted == (in_a & in_b.T).sum()


def test_two_large_forests_that_differ_little_are_scored_without_a_listing():
    rng, n = np.random.default_rng(6), 40_000
    old = (rng.random(n) * np.arange(n)).astype(int)
    old[0] = -1
    new, moved = old.copy(), rng.choice(np.arange(100, n), 200)
    new[moved] = rng.random(200) * moved
    swap = np.arange(n)
    swap[[old[-1], n - 1]] = n - 1, old[-1]
    a, b = Forest(old), Forest(new).take(swap)
    shared, pairs = overlaps.overlap(a, b)
    upper, lower = np.append(old[moved], [0, 5]), np.append(moved, [5, 5])
    holds = b.precedes(upper, lower)
    assert "ranges" not in {*vars(a), *vars(b)}
    expected, inverted = overlaps._by_rectangles(a, b)
    assert np.array_equal(shared, expected)
    assert pairs.inverted == inverted > 0
    assert holds.tolist() == [x in b.up_set(y) for x, y in zip(upper, lower, strict=True)]
