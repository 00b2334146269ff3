"""Moved to `parts`."""

from posim_nb.readers.content.parts import Trees as Trees
