"""Moved."""

from posim_nb.readers.choice import choose

__all__ = ["choose"]
