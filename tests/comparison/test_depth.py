"""by_depth against the definition in Python sets."""

import math
import pickle
from collections import Counter
from itertools import product

import numpy as np
import pytest

import posim_nb as ps
from posim_nb.comparison.depth import chance_table
from tests import brute

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")


def plain(spans_a, spans_b, depth):
    def down_sets(spans):
        return {x: {y for y in spans if spans[x][1] < spans[y][0]} for x in spans}

    def first(spans):
        down = down_sets(spans)
        return {x for x in spans if sum(x in below for below in down.values()) < depth}

    tops = first(spans_a), first(spans_b)
    union, shared = tops[0] | tops[1], len(tops[0] & tops[1])
    cut = [
        down_sets({x: spans[x] if x in top else (99, 99) for x in union})
        for spans, top in zip((spans_a, spans_b), tops, strict=True)
    ]
    ami, n = math.nan, len(union)
    if any(any(down.values()) for down in cut):
        sizes = [Counter(map(len, down.values())).items() for down in cut]
        pairs = product(*sizes)
        chance = sum(i * j * brute.mean_information(a, b, n) for (a, i), (b, j) in pairs) / n
        entropy = sum(brute.information(down, down) for down in cut) / 2
        ami = (brute.information(*cut) - chance) / (entropy - chance)
    return depth, shared, shared / max(map(len, tops)), ami


@pytest.mark.parametrize("widths", [1, 3], ids=["ties", "overlapping bands"])
@pytest.mark.parametrize("seed", range(12))
def test_against_brute_force(seed, widths):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(4, 24))
    sides = [
        {f"i{k}": (low, low + int(rng.integers(widths))) for k, low in enumerate(lows.tolist())}
        for lows in rng.integers(2 + 2 * seed, size=(2, n))
    ]
    table = ps.compare(*map(ps.Order.from_intervals, sides)).by_depth()
    assert table.columns == ["depth", "shared", "overlap", "ami"]
    assert table["depth"].to_list() == [k for k in (1, 2, 3, 5, 10, 20) if k < n] + [n]
    for row in table.rows():
        assert row == pytest.approx(plain(*sides, row[0]), abs=1e-9, nan_ok=True)


def test_chance_knows_the_ties():
    graded = ps.Order.from_ranks({k: 1 + (k >= 20) for k in range(100)})
    table = ps.compare(graded, graded).by_depth()
    chance, knows_ties = chance_table(table)
    assert (knows_ties, chance["overlap"][0], chance["ami"][-1]) == (True, 0.2, 0)
    chance, knows_ties = chance_table(pickle.loads(pickle.dumps(table)))
    assert (knows_ties, chance["overlap"][0]) == (False, 0.01)


def test_a_hierarchy_is_told_what_to_use():
    tree = ps.datasets.binary_tree(3)
    with pytest.raises(ps.InputError, match=r"a is a hierarchy.*by_item\(\)"):
        ps.compare(tree, tree).by_depth()
