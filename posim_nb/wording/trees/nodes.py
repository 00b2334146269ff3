"""Moved to `clades`."""

from posim_nb.wording.clades import Nodes as Nodes
