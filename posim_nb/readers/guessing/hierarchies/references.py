"""Moved."""

from posim_nb.readers.tables.references import SEVERAL

__all__ = ["SEVERAL"]
