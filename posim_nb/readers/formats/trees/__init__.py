"""A forward."""

from posim_nb.readers import limits as syntax

__all__ = ["syntax"]
