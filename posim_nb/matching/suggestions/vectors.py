"""Names as TF-IDF vectors, in which "Journal of" counts for little and a rare word for much."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
import polars as pl
from scipy import sparse

from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.orders.arrays import Floats, Ints

Vectors: TypeAlias = Any
"""A CSR matrix with a row of length 1 for each name."""

_LONGEST = 200  # characters of a name that are read
_PAIRS_AT_ONCE = 100_000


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
