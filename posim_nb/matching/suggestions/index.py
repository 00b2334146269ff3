"""Each name's nearest on the other side, found through its rarest features."""

from __future__ import annotations

import numpy as np

from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.suggestions.vectors import Vectors
from posim_nb.orders.arrays import Ints, distinct

_VISITS = 6_000_000  # of names in the index, for all names of a side together
_FEWEST_VISITS = 150  # for one name
_VISITS_AT_ONCE = 2_000_000
_STEPS = 1 << 20  # to which products are rounded, so that a tie is a tie in any sequence of sums


def nearest(x: Vectors, y: Vectors, most: int) -> IndexPairs:
    """The `most` nearest rows of y for each row of x, and of x for each of y.

    For lists of up to some hundreds these are the largest entries of `x @ y.T`. In longer ones
    a name is sought by its rarer features only, so the work grows with the names, not the pairs.
    """
    forth, back = _sought(x, y, most), _sought(y, x, most)
    both = distinct(np.append(forth.i << 32 | forth.j, back.j << 32 | back.i))
    return IndexPairs(both >> 32, both & 0xFFFFFFFF)


def _sought(x: Vectors, y: Vectors, most: int) -> IndexPairs:
    index = y.T.tocsr()
    visits = max(_VISITS // x.shape[0], _FEWEST_VISITS)
    asked = _rarest(x, np.diff(index.indptr), visits)
    step = max(_VISITS_AT_ONCE // min(visits, y.shape[0]), 1)
    found = []
    for start in range(0, x.shape[0], step):
        rows, columns = _largest(asked[start : start + step] @ index, most)
        found.append((rows + start, columns))
    return IndexPairs(*map(np.concatenate, zip(*found, strict=True)))


def _rarest(x: Vectors, holders: Ints, visits: int) -> Vectors:
    """Each row with only its rarest features, as many as `visits` holders allow."""
    rows, cost = _rows(x), holders[x.indices].astype(np.int64)
    by_cost = np.argsort(rows << 32 | cost, kind="stable")
    spent = np.append(0, np.cumsum(cost[by_cost]))
    kept = x.copy()
    kept.data[by_cost[spent[1:] - spent[x.indptr[rows]] > visits]] = 0
    kept.eliminate_zeros()
    return kept


def _largest(found: Vectors, most: int) -> IndexPairs:
    """Where each row's largest entries are, without those under half of its very largest."""
    rows, filled = _rows(found), np.flatnonzero(np.diff(found.indptr))
    best = np.zeros(found.shape[0])
    best[filled] = np.maximum.reduceat(found.data, found.indptr[filled])
    near = np.flatnonzero(found.data >= best[rows] / 2)
    rows, columns = rows[near], found.indices[near].astype(np.int64)
    shortfall = np.rint((1 - found.data[near] / best[rows]) * _STEPS).astype(np.int64)
    ranked = np.sort((rows * _STEPS + shortfall) * _STEPS + columns)
    rows, columns = ranked // _STEPS**2, ranked % _STEPS
    is_late = np.zeros(len(rows), dtype=bool)
    is_late[most:] = rows[most:] == rows[:-most]
    return IndexPairs(rows, columns).where(~is_late)


def _rows(matrix: Vectors) -> Ints:
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
