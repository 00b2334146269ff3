"""Moved."""

from typing import Any

from posim_nb.findings import unshared
from posim_nb.findings.unshared import same_label as same_label


def likely_replacements(changes: Any, side: int, numbers: Any) -> Any:
    return unshared.likely_replacements(changes.unshared, side, numbers)
