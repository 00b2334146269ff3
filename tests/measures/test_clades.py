"""Which clades of two trees count as the same one."""

import numpy as np
import pytest

from posim_nb.measures.clades import Tree, matched, partners
from posim_nb.orders.forest import Forest

LEAVES = 30


def with_one_clade(members):
    parent = np.append(np.full(LEAVES + 1, LEAVES + 1), -1)
    parent[list(members)] = LEAVES
    return Tree(Forest(parent), np.arange(LEAVES))


@pytest.mark.parametrize(("other", "partner"), [(range(1, 7), 1), (range(2, 8), -1)])
def test_two_clades_pair_only_if_they_share_over_half_of_their_union(other, partner):
    a, b = with_one_clade(range(6)), with_one_clade(other)
    best = matched(a, b, rooted=True), matched(b, a, rooted=True)
    assert partners(a, b, *best)[1] == partner
