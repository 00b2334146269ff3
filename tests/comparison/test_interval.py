"""The interval and the contrast: their formula, their coverage and their sentences."""

import copy
import html
import math
import pickle

import numpy as np
import pytest
from scipy import stats

import posim_nb as ps
from benchmarks.certainty import coverage, false_alarms


def noisy(n, *noises, seed=0):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=n)
    return [ps.Order.from_scores(x + noise * rng.normal(size=n)) for noise in noises]


def test_up_to_50_items_it_is_the_leave_one_out_jackknife():
    a, b = noisy(50, 0, 0.5)
    result = ps.compare(a, b)
    without = np.array([ps.compare(a.restricted(set(range(50)) - {k}), b).ami for k in range(50)])
    stderr = math.sqrt(49 * without.var())
    found = result.interval(level=0.8)
    assert found.stderr == pytest.approx(stderr)
    assert (found.low, found.high) == pytest.approx(stats.t.interval(0.8, 49, result.ami, stderr))
    assert "with an 80% interval" in str(found)


@pytest.mark.slow
def test_a_small_simulation():
    assert 0.86 <= coverage(0.95, graded=False, runs=60) <= 1
    assert false_alarms(runs=30) <= 0.14


def test_the_sentence_says_what_the_interval_is_about():
    found = ps.compare(*noisy(200, 0, 0.5)).interval()
    assert f"95% interval of {found.low:.3f} to {found.high:.3f}" in str(found)
    assert "if the 200 items compared are a random sample" in str(found)
    assert pickle.loads(pickle.dumps(found)) == copy.deepcopy(found) == found


def test_the_seed_fixes_the_groups():
    result = ps.compare(*noisy(200, 0, 0.5))
    assert result.interval(seed=1) == result.interval(seed=1) != result.interval(seed=2)


def test_it_is_cut_at_1():
    names = [f"n{k}" for k in range(60)]
    swapped = [*names[:30], names[31], names[30], *names[32:]]
    assert ps.compare(names, swapped).interval().high == 1


def test_few_items_get_a_caution():
    with pytest.warns(ps.PosimWarning, match="only 49 items"):
        assert "rough" in str(ps.compare(*noisy(49, 0, 0.5)).interval())


def test_too_few_items_give_nan_and_the_reason():
    with pytest.warns(ps.PosimWarning, match="no interval"):
        assert math.isnan(ps.compare(["a", "b"], ["a", "b"]).interval().low)


@pytest.mark.parametrize("level", [0, 1, 95, "0.9", math.nan, True])
def test_a_level_is_a_share(level):
    with pytest.raises(ps.InputError, match="between 0 and 1"):
        ps.compare(*noisy(60, 0, 1)).interval(level=level)


def test_a_hierarchy_is_refused_with_the_reason():
    tree, ranking = ps.datasets.binary_tree(3), ps.Order.from_sequence(range(1, 8))
    with pytest.raises(ps.InputError, match=r"b is a hierarchy.*no sample"):
        ps.compare(ranking, tree).interval()
    with pytest.raises(ps.InputError, match="the reference is a hierarchy"):
        ps.contrast(tree, ranking, ranking)


def test_a_contrast_is_of_the_items_that_all_three_share():
    reference, a, b = noisy(300, 0, 0.3, 1)
    found = ps.contrast(reference, a.restricted(range(250)), b.restricted(range(50, 300)))
    shared = reference.restricted(range(50, 250))
    assert found.n == 200
    assert found.difference == pytest.approx(ps.compare(shared, a).ami - ps.compare(shared, b).ami)
    assert 0 < found.low < found.difference < found.high
    assert found.p_value < 0.001
    assert str(found).startswith("a is closer to the reference than b is")
    assert "200 items that all three share" in str(found)


def test_swapping_the_two_turns_the_sign():
    reference, a, b = noisy(100, 0, 0.3, 1)
    one, other = ps.contrast(reference, a, b), ps.contrast(reference, b, a)
    assert (one.low, one.high, one.p_value) == pytest.approx(
        (-other.high, -other.low, other.p_value)
    )
    assert str(other).startswith("b is closer")


def test_equal_rivals_are_not_told_apart():
    reference, a = noisy(80, 0, 1)
    found = ps.contrast(reference, a, a)
    assert (found.difference, found.p_value) == (0, 1)
    assert str(found).startswith("Neither")


def test_a_contrast_pairs_names_as_compare_does():
    names = [f"Club {k}" for k in range(60)]
    upper = [name.upper() for name in names]
    assert ps.contrast(names, upper, names).n == 60
    with pytest.raises(ps.InputError, match="share 0 items"):
        ps.contrast(names, upper, names, match="exact")


def test_an_upside_down_rival_is_not_just_called_closer():
    reference, b = noisy(80, 0, 1)
    with pytest.warns(ps.PosimWarning, match="opposed"):
        assert "does not see direction" in str(ps.contrast(reference, reference.reversed(), b))


def test_the_test_against_chance_reads_as_a_sentence():
    assert "none of 999 random placements" in str(ps.compare(*noisy(60, 0, 0.5)).significance())
    text = str(ps.compare(list("abc"), list("abc")).significance())
    assert "Chance could" in text
    assert "1 of the 6 possible placements" in text


def test_a_notebook_shows_the_sentence_with_names_as_text():
    random = np.random.default_rng(0)
    reference, a, b = (
        ps.Order.from_scores(np.arange(60) + random.normal(0, noise, 60), name=name)
        for noise, name in ((1, "truth"), (5, "<b>one"), (20, "two"))
    )
    for result in (ps.contrast(reference, a, b), ps.compare(reference, a).interval()):
        assert html.escape(str(result)) in result._repr_html_()
    assert "&lt;b&gt;one" in ps.contrast(reference, a, b)._repr_html_()
