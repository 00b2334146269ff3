"""Moved."""

from posim_nb.findings.facts import Likeness as Likeness
