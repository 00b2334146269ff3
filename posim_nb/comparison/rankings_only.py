"""Moved to `named`."""

from posim_nb.comparison.named import ranking_of as ranking_of
