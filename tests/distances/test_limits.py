"""What happens when there is no exact answer, and with bad options."""

import re
import threading

import numpy as np
import pytest
from scipy import optimize

import posim_nb as ps
from posim_nb.orders.dominance import Dominance
from tests.brute import random_order

FUNCTIONS = [ps.distances.kendall, ps.distances.footrule, ps.distances.structural]
RING = ps.Order.from_edges([("a", "b"), ("b", "c"), ("c", "b")], cycles="keep", name="ring")


def dags(n):
    rng = np.random.default_rng(3)
    return random_order("dag", n, rng), random_order("dag", n, rng)


def bounds_in(error):
    found = re.search(r"between ([\d,]+) and ([\d,]+)\.", str(error.value))
    return [int(number.replace(",", "")) for number in found.groups()]


@pytest.mark.parametrize("function", FUNCTIONS)
def test_out_of_time_gives_bounds_that_hold_the_answer(function):
    a, b = dags(12)
    with pytest.raises(ps.InputError, match=r"time_limit=1e-09 seconds\. Allow more") as error:
        function(a, b, time_limit=1e-9)
    low, high = bounds_in(error)
    assert low < high
    assert low <= function(a, b, time_limit=60) <= high


@pytest.mark.parametrize("function", FUNCTIONS)
def test_too_large_names_the_limit_and_does_not_ask_for_time(function):
    with pytest.raises(ps.InputError, match=r"up to 64.*restricted\(\)") as error:
        function(*dags(400), time_limit=1000)
    low, high = bounds_in(error)
    assert 0 < low < high


@pytest.mark.parametrize("n", [20, 60])
def test_too_many_extensions_are_not_tried(n):
    rng = np.random.default_rng(0)
    a, b = (ps.Order.from_edges([(int(p[x // 3]), int(p[x])) for x in range(1, n)])
            for p in (rng.permutation(n), rng.permutation(n)))  # fmt: skip
    with pytest.raises(ps.InputError, match="too many"):
        ps.distances.kendall(a, b, kind="hausdorff", time_limit=1000)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_large_dominance_orders_are_not_linked(function):
    rng = np.random.default_rng(0)
    a, b = (
        ps.Order.build(range(3001), Dominance.from_criteria(rng.random((3001, 2))))
        for _ in range(2)
    )
    with pytest.raises(ps.InputError, match="dominance orders of up to 3,000 items"):
        function(a, b)
    assert "_hasse" not in vars(a.structure)


def test_a_solver_that_ignores_its_clock_is_left_behind(monkeypatch):
    release, events = threading.Event(), []

    def deaf(*_, **__):
        events.append("started")
        release.wait(60)
        events.append("finished")

    monkeypatch.setattr(optimize, "milp", deaf)
    a, b = ps.Order.from_edges([(1, 2), (3, 4)]), ps.Order.from_edges([(2, 3), (4, 1)])
    try:
        with pytest.raises(ps.InputError, match="needs more than time_limit"):
            ps.distances.kendall(a, b, time_limit=0.5)
        assert events == ["started"]
    finally:
        release.set()


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_preorder_is_refused(function):
    with pytest.raises(ps.InputError, match="ring has a cycle, and a preorder has no"):
        function(list("abc"), RING)


def test_a_cycle_among_items_left_out_is_no_obstacle():
    assert ps.distances.kendall(RING, ["b", "a"]) == 1


def test_items_are_matched_as_in_compare():
    a, b = ["Ajax", "PSV", "AZ"], ["psv", "ajax", "Twente"]
    assert ps.distances.kendall(a, b) == 1
    assert ps.distances.kendall(a, b, items="bottom") == 2
    assert ps.distances.footrule(a, b, rename={"AZ": "Twente"}, items="same") == 2
    with pytest.raises(ps.InputError, match="share 0 items"):
        ps.distances.footrule(a, b, match="exact")


@pytest.mark.parametrize("function", [*FUNCTIONS, ps.baselines])
@pytest.mark.parametrize("seconds", [0, -1, float("nan"), float("inf"), None, "5", True])
def test_a_bad_time_limit_is_refused(function, seconds):
    with pytest.raises(ps.InputError, match="number of seconds above 0"):
        function(["a", "b"], ["a", "b"], time_limit=seconds)


def test_a_mistyped_kind_gets_a_hint():
    with pytest.raises(ps.InputError, match='Did you mean "hausdorff"'):
        ps.distances.kendall(["a", "b"], ["a", "b"], kind="Hausdorff")


def test_the_module_shows_only_its_three_functions():
    assert dir(ps.distances) == ["footrule", "kendall", "structural"]
