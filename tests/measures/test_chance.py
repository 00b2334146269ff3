"""The fast chance level against published values and the plain double sum."""

from collections import Counter

import numpy as np
import pytest

import posim_nb as ps
from posim_nb.measures.chance import expected_information, mean_information, mirrored_table
from tests import brute


@pytest.mark.parametrize(
    ("n", "expected", "tolerance"),
    [
        (300, 0.521464261924, 1e-10),
        (1000, 0.509362280918, 1e-10),
        (2000, 0.505632628868, 1e-10),
        (100_000, 0.50025011, 1e-8),
        (1_000_000, 0.50003549, 1e-8),
    ],
)
def test_two_total_orders(n, expected, tolerance):
    sizes = np.arange(n)
    assert expected_information(sizes, sizes) == pytest.approx(expected, abs=tolerance)


def test_the_binary_tree_of_255():
    result = ps.compare(ps.datasets.binary_tree(8), ps.datasets.binary_tree(8))
    assert result.entropy_a == pytest.approx(16.432134750114, abs=1e-11)
    assert result.expected_information == pytest.approx(0.066566723960, abs=1e-11)


@pytest.mark.parametrize("n", [2, 3, 100, 101, 129, 180, 181, 258, 1023, 5000])
def test_sizes_off_the_grid_match_the_double_sum(n):
    rng = np.random.default_rng(n)
    for _ in range(4):
        near = rng.integers(min(n, 130), size=2)
        a, b = (rng.choice([*rng.integers(n, size=2), near[k], n - 1 - near[k]], n) for k in (0, 1))
        plain = sum(
            i * j * brute.mean_information(x, y, n)
            for x, i in Counter(a.tolist()).items()
            for y, j in Counter(b.tolist()).items()
        )
        assert expected_information(a, b) == pytest.approx(plain / n, rel=1e-9)


@pytest.mark.parametrize("n", [7, 400])
def test_the_mirrored_table_is_the_definition(n):
    sizes = np.unique(np.linspace(0, (n - 1) // 2, 6).astype(int))
    both = [*sizes.tolist(), *(n - 1 - sizes).tolist()]
    plain = [[mean_information(a, b, n) for b in both] for a in both]
    assert mirrored_table(sizes, n) == pytest.approx(np.array(plain), abs=1e-13)
