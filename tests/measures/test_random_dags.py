"""The sampler against full enumeration."""

import itertools
from collections import Counter
from functools import cache

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

import posim_nb as ps
from posim_nb.measures import random_dags
from posim_nb.measures.chance import chance_table
from posim_nb.measures.empirical import forest_histogram
from posim_nb.measures.random_dags import Family, draw_links

# How many DAGs each has, and the mean information between two of them.
FAMILIES = {
    (4, 4, 1): (132, 0.409963377),
    (4, 3, 2): (84, 0.334832278),
    (5, 5, 1): (2640, 0.373778585),
    (5, 6, 1): (4850, 0.427036528),
    (5, 5, 2): (3180, 0.375091930),
}
FORESTS_AND_DENSE = [(4, 3, 1), (5, 3, 2), (5, 2, 3), (4, 6, 1), (5, 9, 1), (5, 6, 3)]


@cache
def every_dag(n, links, roots):
    found = set()
    for shape in itertools.combinations(itertools.combinations(range(n), 2), links):
        if n - len({y for _, y in shape}) == roots:
            for to in itertools.permutations(range(n)):
                found.add(frozenset((to[x], to[y]) for x, y in shape))
    return found


def p_uniform(family, draw):
    """The χ² test's p-value, at six draws for each DAG."""
    dags, rng = every_dag(*family), np.random.default_rng(0)
    seen = Counter(draw(Family(*family), rng) for _ in range(max(6 * len(dags), 3000)))
    assert set(seen) <= dags
    return chisquare([seen[dag] for dag in dags]).pvalue


def ours(family, rng):
    return frozenset(zip(*(ends.tolist() for ends in draw_links(family, rng)), strict=True))


def attach_to_an_earlier_item(family, rng):
    n, links, roots = family
    shape = {(int(rng.integers(y)), y) for y in range(roots, n)}
    while len(shape) < links:
        y = int(rng.integers(roots, n))
        shape.add((int(rng.integers(y)), y))
    to = rng.permutation(n).tolist()
    return frozenset((to[x], to[y]) for x, y in shape)


@pytest.mark.slow
@pytest.mark.parametrize("family", [*FAMILIES, *FORESTS_AND_DENSE], ids=str)
def test_draws_are_uniform(family):
    assert p_uniform(family, ours) > 0.001


@pytest.mark.parametrize("family", [(4, 4, 1), (4, 3, 1), (5, 5, 1)], ids=str)
def test_the_same_test_rejects_the_easy_sampler(family):
    assert p_uniform(family, attach_to_an_earlier_item) < 1e-9


def mean_histogram(family):
    n, dags = family[0], every_dag(*family)
    sizes = [
        len(nx.descendants(graph, x)) for graph in map(nx.DiGraph, map(list, dags)) for x in graph
    ]
    histogram = np.bincount(sizes, minlength=n) / len(dags)
    histogram[0] += n - histogram.sum()  # the items with no link
    return histogram


@pytest.mark.parametrize("family", FAMILIES, ids=str)
def test_enumeration_gives_the_known_counts_and_chance_levels(family):
    table = chance_table(family[0])
    weights = table.weights(mean_histogram(family))
    found = len(every_dag(*family)), table.against(weights) @ weights
    assert found == pytest.approx(FAMILIES[family], abs=1e-9)


@pytest.mark.parametrize("family", [(4, 3, 1), (5, 3, 2), (5, 1, 4), (3, 0, 3)], ids=str)
def test_the_formula_for_forests_matches_enumeration(family):
    assert forest_histogram(family[0], family[2]) == pytest.approx(mean_histogram(family))


def test_scaling_in_bands_gives_the_table_of_plain_logarithms(monkeypatch):
    def table():
        return random_dags.LevelSizes(90, 20, np.log(0.99), 40, lambda: None)._onward[1:71]

    one_band = table()
    monkeypatch.setattr(random_dags, "_SAFE_EXPONENT", 1e-6)  # a band for each width
    assert table() == pytest.approx(one_band, rel=1e-10)


@pytest.mark.parametrize(
    "family",
    [
        (1, 0, 1),
        (6, 0, 6),
        (300, 300, 1),
        (60, 1770, 1),
        (60, 1700, 5),
        (400, 900, 390),
        (900, 700, 400),
    ],
    ids=str,
)
def test_draws_have_the_numbers_asked_for(family):
    graph = nx.DiGraph(list(ours(Family.checked(*family), np.random.default_rng(0))))
    graph.add_nodes_from(range(family[0]))
    roots = sum(not parents for _, parents in graph.in_degree)
    assert (len(graph), graph.number_of_edges(), roots) == family
    assert nx.is_directed_acyclic_graph(graph)


def test_random_dag_is_seeded_and_numbered_from_one():
    def links(seed):
        return set(ps.datasets.random_dag(30, 45, roots=2, seed=seed).to_networkx().edges)

    assert links(1) == links(1) != links(2)
    assert links(np.random.default_rng(5)) == links(np.random.default_rng(5))
    assert ps.datasets.random_dag(4, 3).items == (1, 2, 3, 4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((5, 3), "from 4 to 10 links"),
        ((5, 10, 2), "from 3 to 9 links"),
        ((5, 4, 6), "roots=6.*from 1 to 5"),
        ((5.5, 4), "whole number"),
        ((5, 4, 1, -1), "seed=-1.*Generator"),
        ((50_000, 60_000, 20_000), "too many roots"),
        ((5000, 3_000_000), "2,000,000 links"),
    ],
)
def test_impossible_and_unreachable_families_are_refused(arguments, message):
    with pytest.raises(ps.InputError, match=message):
        ps.datasets.random_dag(*arguments)
