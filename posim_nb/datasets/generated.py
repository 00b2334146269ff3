"""Moved to the package itself."""

from posim_nb.datasets import binary_tree as binary_tree
