"""The files that can be taken away from an answer."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from posim_nb.comparison.matches import matching_of
from posim_nb.matching.crosswalk.decisions import Decisions
from posim_nb.widgets.answers import Download
from posim_nb.widgets.side_by_side import SideBySide

_SAVES: dict[str, tuple[str, Callable[[SideBySide, Path], object]]] = {
    "report.html": ("Report", lambda view, path: view.save(path)),
    "changes.csv": ("Changes (CSV)", lambda view, path: view.result.save_changes(path)),
    "changes.xlsx": ("Changes (Excel)", lambda view, path: view.result.save_changes(path)),
}
"""By file name, the button's text and the call that a user would make."""


def offers(decisions: Decisions) -> dict[str, str]:
    """Each button's text by its file's name. A crosswalk that came as a workbook goes as one."""
    extension = "xlsx" if (decisions.content or b"").startswith(b"PK") else "csv"
    texts = {name: text for name, (text, _) in _SAVES.items()}
    return texts | {f"crosswalk.{extension}": "Crosswalk"}


def download(name: str, view: Any) -> Download:
    """Return the file of that name, made from a SideBySide or, for the report, an Overview."""
    if name not in _SAVES:
        from posim_nb.matching.crosswalk_table import crosswalk_bytes

        return Download(name, crosswalk_bytes(matching_of(view.result), Path(name).suffix))
    _, save = _SAVES[name]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        save(view, path)
        return Download(name, path.read_bytes())
