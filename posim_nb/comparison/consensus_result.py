"""Moved to `consensus`."""

from posim_nb.comparison.consensus import MeanFit as Study

__all__ = ["Study"]
