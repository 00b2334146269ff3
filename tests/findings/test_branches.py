"""Changes are gathered into the events that a plain walk down the tree gives."""

import math
from collections import Counter
from itertools import permutations

import numpy as np
import pytest

import posim_nb as ps


def events_by_walking(parent, spots):
    """The sizes of the events, where each item is numbered after its parent."""
    n = len(parent)
    size, within = np.ones(n), np.bincount(spots, minlength=n)
    for x in range(n - 1, 0, -1):
        size[parent[x]] += size[x]
        within[parent[x]] += within[x]
    event = list(range(n))
    for x in range(1, n):
        if 2 * size[parent[x]] <= n:
            outer = event[parent[x]]
            found, due = within[x], size[x] * within[outer] / size[outer]
            if found <= due or found * math.log(found / due) - found + due <= math.log(n):
                event[x] = outer
    return sorted(Counter(event[x] for x in spots).values())


def test_dense_branches_inside_dense_branches_have_events_of_their_own():
    rng, n = np.random.default_rng(0), 3_000
    for _ in range(5):
        parent = np.maximum((np.arange(n) - 1) // 2 - rng.integers(3, size=n), 0)
        weight = np.ones(n)
        for x in range(1, n):
            weight[x] = weight[parent[x]] * (6 if rng.random() < 0.1 else 1)
        spots = rng.choice(n, 600, p=weight / weight.sum())
        links = [(f"n{parent[x]}x", f"n{x}x") for x in range(1, n)]
        added = [(f"n{x}x", f"new{k}x") for k, x in enumerate(spots)]
        result = ps.compare(ps.Order.from_edges(links), ps.Order.from_edges(links + added))
        expected = events_by_walking(np.append(parent, spots), spots)
        assert sorted(result.by_branch()["count"]) == expected


@pytest.mark.parametrize("gained", [True, False])
def test_a_further_parent_is_told_under_that_parent_and_not_the_first(gained):
    kinds = ["Fruit", "Roots", "Gifts", "Herbs"]
    links = [("Shop", x) for x in kinds] + [(x, f"{x} {k}x") for x in kinds for k in range(6)]
    for first, further in permutations(kinds, 2):
        more = [(further, f"{first} {k}x") for k in range(4)]
        pair = ps.Order.from_edges(links), ps.Order.from_edges(links + more)
        result = ps.compare(*(pair if gained else pair[::-1]))
        assert result.by_branch().select("branch", "count").rows() == [(further, 4)]
