"""EMI and the permutation test: known values, honest errors, and behaviour on unrelated pairs."""

import itertools
import math

import numpy as np
import pytest
from scipy.stats import sem

import posim_nb as ps
from posim_nb import Order, progress
from posim_nb.cli.voice import SHELL
from posim_nb.comparison.result import findings
from posim_nb.datasets import binary_tree, random_dag
from posim_nb.measures import empirical
from posim_nb.measures.random_dags import Family
from posim_nb.orders.rankings import Intervals
from tests import brute

quietly = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")


def chance(a, b, samples):
    found = empirical.estimates(Family(*a), Family(*b), seed=0)
    return next(estimate for estimate in found if estimate.samples >= samples)


@pytest.mark.parametrize(("levels", "expected"), [(4, 0.235632420992), (8, 0.134544711370)])
def test_trees_are_exact(levels, expected):
    result = ps.compare(binary_tree(levels), ps.swap(binary_tree(levels), 4, 7))
    emi = result.emi()
    assert emi.expected_information == pytest.approx(expected, abs=1e-11)
    assert emi.value == pytest.approx(
        (result.information - expected) / (result.entropy_a - expected)
    )
    assert (emi.stderr, emi.samples) == (0, 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "expected", "its_error", "samples"),
    [
        ((4, 3, 2), 0.334832278, 0, 700),
        ((5, 6, 1), 0.427036528, 0, 500),
        ((50, 80, 1), 0.3268, 3e-4, 500),
        ((255, 400, 1), 0.2881, 3e-4, 300),
        ((2047, 3000, 1), 0.2406, 3e-4, 100),
    ],
)
def test_sampled_chance_levels(family, expected, its_error, samples):
    found = chance(family, family, samples)
    assert found.stderr < 0.004
    assert abs(found.value - expected) < 3.5 * math.hypot(found.stderr, its_error)


@pytest.mark.slow
@quietly
@pytest.mark.parametrize(
    ("a", "b"),
    [((60, 59, 1), (60, 59, 1)), ((60, 53, 7), (60, 59, 1)), ((40, 60, 1), (40, 70, 5))],
)
def test_unrelated_pairs_average_the_chance_levels(a, b):
    rng = np.random.default_rng(0)
    results = [ps.compare(random_dag(*a, rng), random_dag(*b, rng)) for _ in range(800)]
    information, ami = np.array([(each.information, each.ami) for each in results]).T
    expected = chance(a, b, 0 if a[1] < 60 else 400)
    assert abs(ami.mean()) < 3.5 * sem(ami)
    error = math.hypot(sem(information), expected.stderr)
    assert abs(information.mean() - expected.value) < 3.5 * error < 0.15 * expected.value


def two_dags():
    return ps.compare(random_dag(60, 90, seed=1), ps.rewire(random_dag(60, 90, seed=1), 0.2))


@pytest.mark.slow
def test_the_spread_across_seeds_matches_the_standard_error():
    result = two_dags()
    runs = [result.emi(seed=seed, tolerance=1) for seed in range(120)]
    assert {emi.samples for emi in runs} == {20}
    reported = math.sqrt(np.mean([emi.stderr**2 for emi in runs]))
    assert np.std([emi.value for emi in runs], ddof=1) == pytest.approx(reported, rel=0.2)


def test_it_draws_until_the_tolerance_or_the_limit_and_says_which():
    result = two_dags()
    goal = result.emi(tolerance=1).stderr / 2
    close = result.emi(tolerance=goal)
    assert close.samples > 20
    assert close.stderr < goal
    assert "under tolerance" in close.note
    with pytest.warns(ps.PosimWarning, match="max_samples=25"):
        assert result.emi(tolerance=1e-9, max_samples=25).samples == 25


def test_a_seed_gives_one_answer_and_draws_are_reused(monkeypatch):
    result = two_dags()
    first = result.emi(seed=3)
    empirical._drawn.cache_clear()
    assert result.emi(seed=3) == first != result.emi(seed=4)
    monkeypatch.setattr(empirical, "draw_shape", None)
    assert result.emi(seed=3) == first
    turned = ps.compare(findings(result).pair.b, findings(result).pair.a).emi(seed=3)
    assert turned.value == pytest.approx(first.value, abs=1e-12)


@pytest.mark.slow
def test_emi_is_near_ami_on_the_shipped_data_and_with_1000_roots():
    table, many_roots = ps.datasets.journals(), random_dag(2047, 2000, roots=1000)
    for a, b in [
        [ps.read(table, item="title", score=name) for name in ("citations", "subscriptions")],
        ps.datasets.subdivisions(),
        (many_roots, ps.shuffle(many_roots, 0.2)),
    ]:
        result = ps.compare(a, b)
        emi = result.emi()
        assert emi.stderr < 1e-3
        assert emi.value == pytest.approx(result.ami, abs=0.01)


def test_a_star_and_a_preorder_have_no_emi():
    star = ps.datasets.regular_tree(254, 2)
    with pytest.warns(ps.PosimWarning, match=r"entropy \(0.0256\) is not above"):
        assert math.isnan(ps.compare(star, star).emi().value)
    cyclic = Order.from_edges([(1, 2), (2, 1), (2, 3)], cycles="keep")
    with pytest.warns(ps.PosimWarning, match="has a cycle"):
        assert math.isnan(ps.compare(cyclic, cyclic).emi().value)


def test_a_large_graded_list_is_refused_without_building_its_links(monkeypatch):
    monkeypatch.setattr(Intervals, "links", None)
    graded = Order.from_ranks(np.arange(15_000) % 4)
    with pytest.raises(ps.InputError, match=r"42,187,500 links.*Report AMI"):
        ps.compare(graded, graded).emi()


@quietly
@pytest.mark.parametrize("kind", brute.KINDS)
def test_tiny_orders_are_enumerated(kind):
    rng = np.random.default_rng(3)
    (a, down_a), (b, down_b) = (brute.random_order_and_sets(kind, 5, rng) for _ in "ab")
    null = [
        brute.signed_information(down_a, {to[x]: {to[y] for y in down_b[x]} for x in down_b})
        for to in itertools.permutations(range(5))
    ]
    result = ps.compare(a, b)
    test = result.significance()
    assert test.exact
    assert np.sort(test.null) * findings(result).totals.entropy == pytest.approx(
        sorted(null), abs=1e-12
    )
    assert test.p_value == np.mean(np.array(null) >= null[0] - 1e-12)


@quietly
def test_the_p_value_is_one_sided_and_never_zero():
    ranking = Order.from_sequence(range(50))
    alike = ps.compare(ranking, ranking).significance(permutations=199)
    assert (alike.p_value, len(alike.null), alike.exact) == (1 / 200, 199, False)
    assert ps.compare(ranking, ranking.reversed()).significance().p_value == 1


@pytest.mark.slow
@quietly
@pytest.mark.parametrize("kind", ["total", "bucket", "tree"])
def test_p_values_of_unrelated_pairs_are_not_too_small(kind):
    rng = np.random.default_rng(4)
    pairs = ([brute.random_order(kind, 20, rng) for _ in "ab"] for _ in range(300))
    p = np.array(
        [ps.compare(*pair).significance(permutations=39, seed=rng).p_value for pair in pairs]
    )
    for level in (0.05, 0.25, 0.5):
        assert np.mean(p <= level) < level + 3 * math.sqrt(level * (1 - level) / len(p))


def test_only_slow_work_shows_a_bar_and_it_can_be_silenced(capsys, monkeypatch):
    result = two_dags()
    monkeypatch.setattr(progress, "DELAY", math.inf)
    result.significance()
    monkeypatch.setattr(progress, "DELAY", 0)
    result.significance(progress=False)
    result.emi(progress=False)
    assert not capsys.readouterr().err
    result.significance()
    result.emi()
    shown = capsys.readouterr().err
    assert "Permuting" in shown
    assert "Drawing random DAGs" in shown


def test_an_interrupted_emi_leaves_nothing_wrong_behind(monkeypatch):
    result, real, calls = two_dags(), empirical.draw_shape, itertools.count()
    expected = result.emi()
    empirical._drawn.cache_clear()

    def interrupted_once(*arguments):
        if next(calls) == 7:
            raise KeyboardInterrupt
        return real(*arguments)

    monkeypatch.setattr(empirical, "draw_shape", interrupted_once)
    with pytest.raises(KeyboardInterrupt):
        result.emi()
    assert result.emi() == expected


def test_the_command_hears_of_the_limit_without_pythons_arguments():
    with pytest.warns(ps.PosimWarning) as raised:
        two_dags().emi(tolerance=1e-9, max_samples=25)
    spoken = raised[0].message.message.spoken(SHELL)
    assert spoken.startswith("EMI stopped at 25 draws") and spoken.endswith("under 1e-09.")
