"""The fast count against the plain one, at every size where its steps change."""

import numpy as np
import pytest

from posim_nb.measures.counting import larger_after


@pytest.mark.parametrize("n", [1, 2, 63, 64, 65, 129, 1000, 2048, 2049, 5000, 70_000])
def test_larger_after(n):
    rng = np.random.default_rng(n)
    rows = np.array([rng.permutation(n) for _ in range(3)])
    for row, counts in zip(rows, larger_after(rows), strict=True):
        places = rng.permutation(n)[:300]
        assert counts[row[places]].tolist() == [(row[k + 1 :] > row[k]).sum() for k in places]
