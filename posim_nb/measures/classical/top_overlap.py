"""Rank-biased overlap of two rankings of the same items."""

from __future__ import annotations

import numpy as np

from posim_nb.measures import rank_agreement
from posim_nb.measures.rank_agreement import PERSISTENCE as PERSISTENCE
from posim_nb.measures.rank_agreement import Spans
from posim_nb.orders.rankings import Ranking


def rank_biased_overlap(a: Ranking, b: Ranking, p: float = PERSISTENCE) -> float:
    """Return the RBO of two rankings that are on one numbering."""
    every = np.arange(a.n)
    return rank_agreement.rank_biased_overlap(Spans.of(a), Spans.of(b), every, every, p)
