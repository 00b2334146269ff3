"""Names as TF-IDF vectors, and each one's nearest on the other side.

"Journal of" counts for little in them, and a rare word for much.
"""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
import polars as pl
from scipy import sparse

from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.orders.arrays import Floats, Ints, distinct

Vectors: TypeAlias = Any
"""A CSR matrix with a row of length 1 for each name."""

_LONGEST = 200  # characters of a name that are read
_PAIRS_AT_ONCE = 100_000
_VISITS = 6_000_000  # of names in the index, for all names of a side together
_FEWEST_VISITS = 150  # for one name
_VISITS_AT_ONCE = 2_000_000
_STEPS = 1 << 20  # to which products are rounded, so that a tie is a tie in any sequence of sums


def of_trigrams(texts: pl.Series) -> Vectors:
    padded = " " + texts.str.head(_LONGEST) + " "
    codes = np.frombuffer(padded.str.join("").item().encode("utf-32-le"), np.uint32)
    codes = codes.astype(np.int64)
    rows = np.repeat(np.arange(len(texts)), padded.str.len_chars().to_numpy())
    grams = codes[:-2] << 42 | codes[1:-1] << 21 | codes[2:]
    in_one_name = rows[:-2] == rows[2:]
    return _weighted(rows[2:][in_one_name], pl.Series(grams[in_one_name]), len(texts))


def of_words(texts: pl.Series) -> Vectors:
    held = _words(texts)
    return _weighted(held["row"].to_numpy(), held["word"], len(texts))


def of_word_pairs(texts: pl.Series) -> Vectors:
    """Return vectors of how each two neighbouring words begin.

    That is rare even in a name whose words are all common.
    """
    start = pl.col("word").str.head(3)
    held = _words(texts).select("row", pair=start + " " + start.shift(-1))
    held = held.filter(pl.col("row") == pl.col("row").shift(-1))
    return _weighted(held["row"].to_numpy(), held["pair"], len(texts))


def products(x: Vectors, y: Vectors, pairs: IndexPairs) -> Floats:
    """The dot product of row i of x and row j of y, for each pair."""
    found = np.empty(len(pairs.i))
    for start in range(0, len(found), _PAIRS_AT_ONCE):
        part = slice(start, start + _PAIRS_AT_ONCE)
        found[part] = x[pairs.i[part]].multiply(y[pairs.j[part]]) @ np.ones(x.shape[1])
    return found


def _words(texts: pl.Series) -> pl.DataFrame:
    split = texts.str.head(_LONGEST).str.split(" ")
    return split.to_frame("word").with_row_index("row").explode("word")


def _weighted(rows: Ints, features: pl.Series, size: int) -> Vectors:
    kinds = features.unique().sort()
    numbers = features.replace_strict(kinds, np.arange(len(kinds)), return_dtype=pl.Int32)
    matrix = sparse.csr_matrix(
        (np.ones(len(rows)), (rows, numbers.to_numpy())), shape=(size, max(len(kinds), 1))
    )
    holders = np.bincount(matrix.indices, minlength=len(kinds))
    # A feature of two names is what pairs them, so it is as rare as a feature of one.
    weights = np.log((size + 2) / np.maximum(holders, 2))[matrix.indices]
    row = np.repeat(np.arange(size), np.diff(matrix.indptr))
    matrix.data = weights / np.sqrt(np.bincount(row, weights**2, minlength=size))[row]
    return matrix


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
