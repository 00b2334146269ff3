"""Moved to `together`."""

from posim_nb.readers.together import read_candidate as read_candidate
