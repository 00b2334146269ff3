"""The best matches of clades, against their definition and against DendroPy."""

import random

import numpy as np
import pytest

from posim_nb.measures import clades
from tests.trees.definitions import clades_of, held, information, random_tree, read


def tree_of(order, n, rooted):
    tree = clades.Tree(order.structure, np.array([order.number(str(k)) for k in range(n)]))
    return tree if rooted else tree.centred()


@pytest.mark.parametrize("rooted", [True, False])
@pytest.mark.parametrize("at_once", [16, 1 << 15])
def test_the_fast_path_is_the_definition(rooted, at_once, monkeypatch):
    monkeypatch.setattr(clades, "_AT_ONCE", at_once)
    chance = random.Random(at_once)
    for _ in range(50):
        n = chance.choice([2, 3, 4, 5, 6, 8, 12, 20, 45])
        shapes = [
            {"ladder": chance.choice([0, 0.9]), "flat": chance.choice([0, 0.5])} for _ in "ab"
        ]
        x, y = (read(random_tree(range(n + k), chance, **shapes[k])) for k in (0, 1))
        leaves = frozenset(map(str, range(n)))
        own, other = (clades_of(order, leaves, rooted=rooted) for order in (x, y))
        a, b = tree_of(x, n, rooted), tree_of(y, n, rooted)
        best = clades.matched(a, b, rooted=rooted)
        assert (a.clades, b.clades) == (len(own), len(other))
        assert best.information.sum() == pytest.approx(held(own, other, n, rooted=rooted))
        assert (a.found_in(b, rooted=rooted) > 0).sum() == len(own & other)
        for k, (found, match, shared) in enumerate(zip(*best, strict=True)):
            u, v = set(a.members(k)), set(b.members(match))
            assert (information(u, v, n, rooted=rooted), len(u & v)) == pytest.approx(
                (found, shared)
            )
