"""The files that can be taken away from an answer."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from pathlib import Path

from posim_nb.widgets.answers import Download
from posim_nb.widgets.side_by_side import SideBySide

DOWNLOADS: dict[str, tuple[str, Callable[[SideBySide, Path], object]]] = {
    "report.html": ("Report", lambda view, path: view.save(path)),
    "changes.csv": ("Changes (CSV)", lambda view, path: view.result.save_changes(path)),
    "changes.xlsx": ("Changes (Excel)", lambda view, path: view.result.save_changes(path)),
    "crosswalk.csv": ("Crosswalk", lambda view, path: view.result.save_matches(path)),
}
"""By file name, the button's text and the call that a user would make."""


def download(name: str, view: SideBySide) -> Download:
    _, save = DOWNLOADS[name]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        save(view, path)
        return Download(name, path.read_bytes())
