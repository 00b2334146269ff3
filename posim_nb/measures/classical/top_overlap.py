"""Moved."""

from posim_nb.measures.rank_agreement import PERSISTENCE as PERSISTENCE
from posim_nb.measures.rank_agreement import rank_biased_overlap as rank_biased_overlap
