"""Names that are spelled alike, or of which one has all the other's words."""

from __future__ import annotations

import numpy as np
import polars as pl
from rapidfuzz import distance, process
from scipy import sparse

from posim_nb.matching.index_pairs import IndexPairs, holding
from posim_nb.matching.suggestions import vectors
from posim_nb.matching.suggestions.leftovers import Leftovers, few_holders, offered
from posim_nb.orders.arrays import Flags, Floats

_NEAREST = 5
_INSIDE = 0.35  # of the way from its cosine to 1, for a name inside another
_SOLE_WORD = 0.42  # too little to be listed, unless the spelling or the rank adds to it
_MARKS = r"\d+|\b[a-z]$"  # a number, or the letter of a series


class Spelling:
    """How alike the names of two `Leftovers` are spelled. Its pairs are of places in them."""

    def __init__(self, a: Leftovers, b: Leftovers, others: pl.Series) -> None:
        """Build the vectors. `others` has some paired names, which show what is common."""
        self._texts = a.plain, b.plain
        every, middle, end = pl.concat([*self._texts, others]), len(a.plain), len(b.plain)
        self._trigrams, self._words, self._word_pairs = (
            (matrix[:middle], matrix[middle : middle + end])
            for matrix in (
                vectors.of_trigrams(every),
                vectors.of_words(every),
                vectors.of_word_pairs(every),
            )
        )

    def cosines(self, pairs: IndexPairs) -> Floats:
        return vectors.products(*self._trigrams, pairs)

    def offers(self, candidates: int) -> pl.DataFrame:
        x, y = (
            sparse.hstack([grams, word_pairs / 2], format="csr")
            for grams, word_pairs in zip(self._trigrams, self._word_pairs, strict=True)
        )
        pairs = vectors.nearest(x, y, max(_NEAREST, candidates + 2))
        cosines = self.cosines(pairs)
        kept = np.flatnonzero(cosines > 0.15)
        kept = kept[self._may_be_one(pairs.where(kept))]
        pairs, cosines = pairs.where(kept), cosines[kept]
        x_in_y, y_in_x = self._within(pairs)
        same, inside = x_in_y & y_in_x, x_in_y != y_in_x
        alike = np.maximum(cosines, self._one_typo_apart(pairs))
        return pl.concat(
            [
                offered(pairs.where(same), np.maximum(cosines[same], 0.9), "the same words"),
                offered(
                    pairs.where(inside),
                    (cosines + _INSIDE * (1 - cosines))[inside],
                    "one name inside the other",
                ),
                offered(pairs.where(~same), alike[~same], "similar spelling"),
            ]
        )

    def sole_words(self) -> pl.DataFrame:
        """Return offers for the names that alone share a word.

        A name in another language often keeps one word, such as its town.
        """
        in_a, in_b = (
            holding(np.arange(len(text)), text.str.extract_all(r"\p{L}{3,}")).explode("key")
            for text in self._texts
        )
        pairs = few_holders(in_a, in_b, 1)
        pairs = pairs.where(self._may_be_one(pairs))
        return offered(pairs, _SOLE_WORD, "a word that no other unmatched name has")

    def _may_be_one(self, pairs: IndexPairs) -> Flags:
        """Return whether each pair's numbers and series letters agree.

        Series 1 is not Series 2, however many letters they share.
        """
        marks = [text.str.extract_all(_MARKS) for text in self._texts]
        marked_a, marked_b = ((side.list.len() > 0).to_numpy() for side in marks)
        both = marked_a[pairs.i] & marked_b[pairs.j]
        x, y = (
            side.list.eval(pl.element().str.strip_chars_start("0").hash()).list.unique()[at[both]]
            for side, at in zip(marks, pairs, strict=True)
        )
        shared = x.list.set_intersection(y).list.len()
        possible = ~both
        possible[both] = ((shared == x.list.len()) | (shared == y.list.len())).to_numpy()
        return possible

    def _within(self, pairs: IndexPairs) -> tuple[Flags, Flags]:
        """Whether b's name has all the words of a's, and the reverse."""
        x, y = (side.sign() for side in self._words)
        shared = vectors.products(x, y, pairs)
        return shared == np.diff(x.indptr)[pairs.i], shared == np.diff(y.indptr)[pairs.j]

    def _one_typo_apart(self, pairs: IndexPairs) -> Floats:
        """Return a high score for the pairs that are one edit apart, and 0 for the rest.

        One wrong letter spoils three trigrams, which is most of what a short name has.
        """
        x, y = (text.to_numpy()[at] for text, at in zip(self._texts, pairs, strict=True))
        edits = process.cpdist(x, y, scorer=distance.OSA.distance, score_cutoff=1)
        length_a, length_b = (text.str.len_chars().to_numpy() for text in self._texts)
        longer = np.maximum(length_a[pairs.i], length_b[pairs.j])
        return np.where((edits == 1) & (longer > 4), 0.85 * (1 - 1 / longer), 0.0)
