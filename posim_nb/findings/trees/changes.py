"""Moved."""

from posim_nb.findings.trees.clade_changes import TreeSide as TreeSide
