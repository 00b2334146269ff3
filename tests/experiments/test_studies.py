"""The experiments against reference figures, the paper's findings and single comparisons."""

import math
from functools import cache

import numpy as np
import polars as pl
import pytest
from scipy.stats import gaussian_kde

import posim_nb as ps
from posim_nb.datasets import binary_tree
from posim_nb.experiments import decay, equivalent_fraction, level_swaps, overlap
from posim_nb.experiments.studies import scaled_overlaps
from tests import brute

quietly = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
SCHEMES = ["top-down", "random", "bottom-up"]
# Mean NMI over 100 runs on the tree of 2,047 and the deviation of one, in thousandths.
DECAY = {
    "shuffle": {
        0.1: [(344, 5), (722, 12), (773, 2)],
        0.25: [(124, 2), (440, 12), (524, 2)],
        0.5: [(3, 1), (157, 7), (215, 2)],
        1.0: [(1, 0), (1, 0), (1, 0)],
    },
    "rewire": {
        0.1: [(209, 18), (444, 38), (775, 3)],
        0.25: [(108, 8), (166, 16), (528, 3)],
        0.5: [(44, 4), (51, 4), (225, 2)],
        1.0: [(1, 0), (1, 0), (1, 0)],
    },
}


def test_level_swaps_on_the_tree_of_255():
    table = level_swaps(binary_tree(8), wide=True)
    nmi = [0.993199, 0.938448, 0.949986, 0.962369, 0.970103, 0.973961, 0.975944]
    signed = [0.838088, 0.919093, 0.946156, 0.961592, 0.969965, 0.973946, 0.975944]
    assert table["level"].to_list() == [2, 3, 4, 5, 6, 7, 8]
    assert table["runs"].to_list() == [math.comb(2**k, 2) for k in range(1, 8)]
    assert table["nmi"].to_list() == pytest.approx(nmi, abs=5e-7)
    assert table["signed_nmi"].to_list() == pytest.approx(signed, abs=5e-7)
    assert table["inversions"].max() == 0


def test_a_wide_level_is_sampled_by_the_seed():
    def deepest(seed):
        table = level_swaps(binary_tree(8), max_pairs=200, seed=seed, wide=True)
        return table.select("runs", "nmi").row(-1)

    assert deepest(1) == deepest(1) != deepest(2)
    assert deepest(1) == pytest.approx((200, 0.975944), abs=0.003)


@cache
def papers_decay(mode):
    return decay(binary_tree(11), mode=mode, fractions=DECAY[mode], repeats=30, progress=False)


@pytest.mark.parametrize("mode", DECAY)
def test_decay_matches_the_reference_within_sampling_error(mode):
    for row in papers_decay(mode).filter(measure="nmi").iter_rows(named=True):
        mean, deviation = DECAY[mode][row["fraction"]][SCHEMES.index(row["scheme"])]
        error = (deviation + 0.5) * math.sqrt(1 / 30 + 1 / 100)
        assert abs(1000 * row["mean"] - mean) < 3.5 * error + 0.5, row


@pytest.mark.parametrize(("mode", "measure"), [("shuffle", "ami"), ("rewire", "emi")])
def test_top_down_falls_fastest_and_all_end_near_zero(mode, measure):
    table = (
        papers_decay(mode).filter(measure=measure).pivot("scheme", index="fraction", values="mean")
    )
    *before, last = table.select(SCHEMES).rows()
    assert all(top < random < bottom for top, random, bottom in before)
    assert last == pytest.approx((0, 0, 0), abs=0.005)


@quietly
@pytest.mark.parametrize(("mode", "change"), [("shuffle", ps.shuffle), ("rewire", ps.rewire)])
@pytest.mark.parametrize("kind", brute.KINDS)
def test_a_single_run_is_the_comparison_with_its_seed(kind, mode, change):
    order = brute.random_order(kind, 30, np.random.default_rng(0))
    if (kind, mode) == ("preorder", "rewire"):
        with pytest.raises(ps.InputError, match="cycles"):
            decay(order, mode=mode)
        return
    runs = decay(order, mode=mode, fractions=[0.6, 0.2], repeats=2, single_runs=True)
    runs = runs.filter(pl.col("measure") != "emi")
    assert len(runs) == 3 * 2 * 2 * 4
    for scheme, seed, fraction, measure, value in runs.rows():
        result = ps.compare(order, change(order, fraction, scheme=scheme, seed=seed))
        assert value == pytest.approx(getattr(result, measure), abs=1e-12)


def test_emi_in_a_study_is_the_trees_emi():
    tree = binary_tree(6)
    runs = decay(tree, mode="rewire", fractions=[0.3], repeats=1, single_runs=True)
    scheme, seed, fraction, _, value = runs.filter(measure="emi").row(0)
    changed = ps.rewire(tree, fraction, scheme=scheme, seed=seed)
    assert value == pytest.approx(ps.compare(tree, changed).emi().value)


@pytest.mark.parametrize(
    ("order", "warning", "measures"),
    [
        (ps.datasets.regular_tree(60, 2), "EMI is left out.*not above", 4),
        (ps.Order.from_ranks(np.arange(9000) % 4), "EMI is left out.*links", 4),
        (ps.Order.from_ranks([1, 1, 1]), "no item above another", 1),
    ],
)
def test_a_measure_out_of_reach_is_left_out_and_the_rest_come(order, warning, measures):
    with pytest.warns(ps.PosimWarning, match=warning):
        table = decay(order, fractions=[0, 1], repeats=2)
    assert table["measure"].n_unique() == measures
    assert table["mean"].is_finite().all()


def test_a_total_order_has_no_level_to_swap_in():
    with pytest.warns(ps.PosimWarning, match="No level"):
        assert level_swaps(list("abc")).is_empty()


def test_ami_tells_neighbouring_fractions_apart_better_than_inversions():
    table = overlap(binary_tree(9), repeats=100)
    assert table.filter(pl.col("f1") == pl.col("f2"))["overlap"].to_list() == pytest.approx(
        [1] * 42
    )
    neighbours = table.filter((pl.col("f2") - pl.col("f1") - 0.05).abs() < 1e-9)
    mean = dict(neighbours.group_by("measure").agg(pl.col("overlap").mean()).rows())
    assert mean["ami"] < mean["inversions"] / 2


def test_the_overlap_integral_is_that_of_scipys_densities():
    samples = np.random.default_rng(0).normal([[0], [1]], [[1], [2]], (2, 50))
    p, q = (gaussian_kde(row, "silverman") for row in samples)
    expected = p.integrate_kde(q) / math.sqrt(p.integrate_kde(p) * q.integrate_kde(q))
    assert scaled_overlaps(samples)[0, 1] == pytest.approx(expected)
    assert scaled_overlaps(1000 * samples)[0, 1] == pytest.approx(expected)


@pytest.mark.parametrize(("mode", "change"), [("shuffle", ps.shuffle), ("rewire", ps.rewire)])
def test_the_equivalent_fraction_recovers_a_known_one(mode, change):
    tree = binary_tree(9)
    result = ps.compare(tree, change(tree, 0.23, seed=99))
    found = equivalent_fraction(result, mode=mode, repeats=39, progress=False)
    assert found.low < 0.23 < found.high < found.low + 0.2
    assert found.value == pytest.approx(0.23, abs=0.06)
    assert f"{found.value:.0%} of the {'items' if mode == 'shuffle' else 'links'}" in str(found)


@pytest.mark.slow
def test_the_interval_covers_the_truth_95_times_in_100():
    ranking, rng = ps.Order.from_sequence(range(100)), np.random.default_rng(0)
    covered = []
    for fraction in rng.integers(15, 70, size=300) / 100:
        result = ps.compare(ranking, ps.shuffle(ranking, fraction, seed=rng))
        found = equivalent_fraction(result, repeats=39, seed=rng)
        covered.append(found.low <= fraction <= found.high)
    assert 0.92 <= np.mean(covered) <= 0.99


def test_equal_orders_are_equivalent_to_no_shuffling():
    found = equivalent_fraction(ps.compare(binary_tree(8), binary_tree(8)), repeats=39)
    assert (found.value, found.low) == (0, 0)
    assert found.high < 0.03


def test_a_notebooks_bar_goes_even_if_the_interrupt_comes_while_it_is_drawn(monkeypatch):
    from tqdm import auto, notebook, std

    from posim_nb import progress

    bars = []

    def interrupted(bar, n):
        bars.append(bar)
        raise KeyboardInterrupt

    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(auto, "tqdm", notebook.tqdm)
    monkeypatch.setattr(std.tqdm, "update", interrupted)
    with pytest.raises(KeyboardInterrupt):
        list(progress.tracked(range(5), "Counting", 5))
    assert bars[0].container.comm is None
