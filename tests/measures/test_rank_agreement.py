import numpy as np
import pytest
from scipy import stats

from posim_nb.measures.overlaps import pair_counts
from posim_nb.measures.rank_agreement import (
    Spans,
    products,
    rank_biased_overlap,
    weighted_overlap,
)
from posim_nb.orders.rankings import Ranking


def rbo_by_definition(a, b, p):
    """Of two {item: rank}."""

    def memberships(ranks, d):
        values = list(ranks.values())
        return {
            x: min(max((d - sum(v < rank for v in values)) / values.count(rank), 0), 1)
            for x, rank in ranks.items()
        }

    def overlap(d):
        u, v = memberships(a, d), memberships(b, d)
        squares = sum(x * x for x in u.values()) * sum(x * x for x in v.values())
        return sum(u[x] * v[x] for x in u.keys() & v.keys()) / squares**0.5

    k = min(len(a), len(b))
    return (1 - p) * sum(p ** (d - 1) * overlap(d) for d in range(1, k + 1)) + p**k * overlap(k)


def random_list(rng, pool=30):
    items = rng.permutation(pool)[: rng.integers(2, pool)].tolist()
    ranks = rng.integers(rng.choice([2, 5, 1000]), size=len(items)).tolist()
    return dict(zip(items, ranks, strict=True))


def ranking(ranks):
    return Ranking.from_values(np.array(list(ranks.values())))


def spans(ranks):
    return Spans.of(ranking(ranks))


def matching(a, b):
    return (np.array([list(x).index(i) for i in a if i in b], dtype=np.int64) for x in (a, b))


@pytest.mark.parametrize("p", [0.1, 0.9, 0.99])
def test_rbo_equals_its_definition_with_ties_and_unshared_items(p):
    rng = np.random.default_rng(1)
    for _ in range(40):
        a, b = random_list(rng), random_list(rng)
        found = rank_biased_overlap(ranking(a), ranking(b), p, tuple(matching(a, b)))
        assert found == pytest.approx(rbo_by_definition(a, b, p), abs=1e-12)
        assert rank_biased_overlap(ranking(a), ranking(a), p) == 1


def test_many_pairs_at_once_score_as_each_does_alone():
    rng = np.random.default_rng(2)
    pairs = [(random_list(rng), random_list(rng)) for _ in range(20)]

    def stacked(lists):
        pair = np.repeat(np.arange(20), [len(a.before) for a, _ in lists])
        a, b = (Spans(*np.hstack([both[side] for both in lists])) for side in (0, 1))
        return products(a, b, 30, pair, 20)

    shared = [
        [Spans(*np.array(spans(x))[:, at]) for x, at in zip(two, matching(*two), strict=True)]
        for two in pairs
    ]
    own = (stacked([[spans(two[side])] * 2 for two in pairs]) for side in (0, 1))
    k = np.array([min(map(len, two)) for two in pairs])
    expected = [rbo_by_definition(a, b, 0.9) for a, b in pairs]
    assert weighted_overlap(stacked(shared), *own, k) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("grades", [3, 10, 1000])
def test_tau_equals_scipy(grades):
    x, y = np.random.default_rng(grades).integers(grades, size=(2, 80))
    a, b = Ranking.from_values(x), Ranking.from_values(y)
    pairs = pair_counts(a, b)
    assert pairs.tau == pytest.approx(stats.kendalltau(x, y).statistic, abs=1e-12)
