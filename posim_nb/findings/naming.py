"""Moved."""

from posim_nb.findings.renamings import own_labels as own_labels
