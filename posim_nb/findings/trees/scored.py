"""Moved."""

from posim_nb.findings.trees.leaf_facts import ByLeaves as ByLeaves
