"""Moved."""

from posim_nb.findings.written_links import on_new_cycle as on_new_cycle
