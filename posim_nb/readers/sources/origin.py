"""Where a source came from, for naming its order and for advice that can be copied."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from posim_nb.messages import Reading

_ENDING = re.compile(r"(?<=.)\.([A-Za-z]\w{1,6})(?ai:\.(?:gz|bz2|xz|zip))?$")
_STREAM = re.compile(r"<stdin>|/dev/stdin|/(?:dev|proc/\w+)/fd/\d+")  # these name no file


@dataclass(frozen=True)
class Origin:
    """A source's path and name, as far as it has them.

    >>> origin = Origin.of("data/iab-2.2.TSV.gz")
    >>> origin.file_name, origin.stem, origin.extension
    ('iab-2.2.TSV.gz', 'iab-2.2', 'tsv')
    """

    path: str | None = None  # as it was given
    file_name: str | None = None  # which an open file may have too
    stand_in: str = "file"

    @staticmethod
    def of(source: object) -> Origin:
        is_path = isinstance(source, str | os.PathLike)
        if not is_path and not hasattr(source, "read"):
            return Origin(stand_in="file" if isinstance(source, bytes) else "frame")
        named = source if is_path else getattr(source, "name", None)
        if not isinstance(named, str | os.PathLike):
            return Origin()
        path = os.fsdecode(named)
        name = None if "\n" in path or _STREAM.fullmatch(path) else Path(path).name[-100:] or None
        return Origin(path if is_path else None, name)

    @property
    def stem(self) -> str | None:
        return self.file_name and _ENDING.sub("", self.file_name)

    @property
    def extension(self) -> str:
        found = _ENDING.search(self.file_name or "")
        return found[1].lower() if found else ""

    def reading(self, options: Mapping[str, object], function: str = "read") -> Reading:
        return Reading(self.path, options, function, self.stand_in)
