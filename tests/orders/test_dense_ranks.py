"""Every fast way to rank values gives numpy's plain answer."""

import numpy as np
import pytest

from posim_nb.orders.arrays import dense_ranks

rng = np.random.default_rng(0)
NORMAL = rng.normal(size=30_000)
VALUES = {
    "distinct": NORMAL,
    "rounded": NORMAL.round(2),
    "rounded, with an outlier": np.append(NORMAL.round(2), 1e9),
    "rounded, with one near miss": np.append(NORMAL.round(2), 0.5 + 1e-15),
    "signed zeros and infinities": np.append(NORMAL, [0.0, -0.0, 5e-324, np.inf, -np.inf, np.inf]),
    "apart in the last bits": 1 + rng.integers(9000, size=30_000) * 2.0**-52,
    "apart past a float's reach": 2**62 + rng.integers(5000, size=30_000),
    "unsigned": rng.integers(2**64 - 99, 2**64 - 1, size=30_000, dtype=np.uint64),
    "small integers": rng.integers(-100, 100, size=30_000, dtype=np.int8),
    "single precision": NORMAL.astype(np.float32),
    "all alike": np.full(30_000, 0.5),
    "none": np.empty(0),
}


@pytest.mark.parametrize("name", VALUES)
def test_against_unique(name):
    values = VALUES[name]
    assert np.array_equal(dense_ranks(values), np.unique(values, return_inverse=True)[1])
