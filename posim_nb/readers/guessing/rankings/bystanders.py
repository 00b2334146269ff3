"""Moved."""

from posim_nb.readers.tables.profile import is_alphabetical

__all__ = ["is_alphabetical"]
