"""How many of a reference's links, or of its ancestor pairs, a candidate found."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from posim_nb.orders.arrays import Links, among, distinct, packed, unpacked


class Retrieval(NamedTuple):
    """Precision, recall and F1. A share of nothing is 0."""

    precision: float
    recall: float
    f1: float

    @staticmethod
    def of(both: int, reference: int, candidate: int) -> Retrieval:
        """The three shares, from the size of each side's set and of their intersection.

        >>> Retrieval.of(both=3, reference=4, candidate=6)
        Retrieval(precision=0.5, recall=0.75, f1=0.6)
        """
        wholes = candidate, reference, (reference + candidate) / 2
        return Retrieval(*(both / whole if whole else 0.0 for whole in wholes))


class LinkScores(NamedTuple):
    """How well a candidate's links agree with a reference's."""

    found: Retrieval
    reversed: int
    """The candidate has x → y alone, and the reference y → x alone."""
    shd: int
    """The structural Hamming distance: the pairs of items whose links differ in any way."""

    @staticmethod
    def of(reference: Links, candidate: Links) -> LinkScores:
        """The scores of two sets of links on one numbering."""
        true, given = packed(*reference), packed(*candidate)
        missed, wrong = true[~among(true, given)], given[~among(given, true)]
        turned = packed(*unpacked(wrong)[::-1])
        x, y = unpacked(np.append(missed, wrong))
        return LinkScores(
            Retrieval.of(len(true) - len(missed), len(true), len(given)),
            int(among(turned, missed).sum()),
            len(distinct(packed(np.minimum(x, y), np.maximum(x, y)))),
        )
