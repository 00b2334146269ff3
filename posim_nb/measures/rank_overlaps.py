"""Moved."""

from posim_nb.measures.counting import overlaps_of_rankings as overlaps_of_rankings
