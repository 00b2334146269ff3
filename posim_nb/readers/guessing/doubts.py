"""Moved."""

from posim_nb.errors import UnclearError

__all__ = ["UnclearError"]
