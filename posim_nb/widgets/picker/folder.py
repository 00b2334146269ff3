"""The files beside the notebook, which need not be sent."""

from __future__ import annotations

from pathlib import Path

from posim_nb.readers.formats.known import BY_WORD

_ENDINGS = {f".{word}" for word in (*BY_WORD, "txt", "gz", "bz2", "xz", "zip")}


def nearby() -> list[str]:
    """The names of those that could be read."""
    found = (path for path in Path().glob("[!.]*") if path.suffix.lower() in _ENDINGS)
    return sorted(path.name for path in found if path.is_file())
