"""Moved."""

from posim_nb.findings.facts import Caution as Caution
from posim_nb.findings.facts import Concern as Concern
from posim_nb.findings.facts import find_cautions as find_cautions
