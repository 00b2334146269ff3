"""The quick way to a longest rise finds the very one that the plain way does."""

import itertools

import numpy as np
import pytest

from posim_nb.measures.movers import shared_ancestors
from posim_nb.measures.overlaps import shared_above
from posim_nb.measures.rises import longest_rise, plain_longest_rise
from posim_nb.orders.arrays import sorted_by
from posim_nb.orders.forest import Forest
from tests import brute


def test_the_plain_way_finds_the_cheapest_of_the_longest():
    rng = np.random.default_rng(0)
    for _ in range(100):
        values, costs = rng.permutation(8), rng.integers(5, size=8).astype(float)
        subsets = (list(s) for k in range(1, 9) for s in itertools.combinations(range(8), k))
        best = min((-len(s), costs[s].sum()) for s in subsets if (np.diff(values[s]) > 0).all())
        found = plain_longest_rise(values.tolist(), costs.tolist())
        assert (np.diff(values[found]) > 0).all()
        assert (-len(found), costs[found].sum()) == best


@pytest.mark.parametrize("noise", [0, 0.0005, 0.01, 0.3, 100])
@pytest.mark.parametrize("n", [1, 2, 40, 3000])
def test_the_quick_way_agrees(n, noise):
    rng = np.random.default_rng(n)
    for _ in range(5):
        values = np.argsort(np.linspace(0, 1, n) + noise * rng.normal(size=n))
        costs = rng.integers(3, size=n) / 2
        plain = plain_longest_rise(values.tolist(), costs.tolist())
        assert longest_rise(values, costs).tolist() == plain


def test_no_values_have_no_rise():
    assert not len(longest_rise(np.empty(0, dtype=np.int64)))


@pytest.mark.parametrize("most", [3, 2**40])
def test_sorted_by_is_a_stable_sort_whether_or_not_the_keys_fit(most):
    x, y = np.random.default_rng(1).integers(most, size=(2, 200))
    assert sorted_by(x, y).tolist() == sorted(range(200), key=lambda k: (x[k], y[k]))


@pytest.mark.parametrize("kind", ["tree", "dag", "total"])
def test_climbing_counts_the_shared_ancestors(kind, monkeypatch):
    monkeypatch.setattr(Forest, "has_few_ancestors", lambda *_: True)
    rng = np.random.default_rng(2)
    a, b = (brute.random_order(each, 60, rng).structure for each in ("tree", kind))
    items = rng.permutation(60)[:25]
    assert np.array_equal(shared_ancestors(a, b, items), shared_above(a, b)[items])
