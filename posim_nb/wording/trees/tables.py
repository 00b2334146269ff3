"""Moved to `clades`."""

from posim_nb.wording.clades import events as events
from posim_nb.wording.clades import leaf_count as leaf_count
