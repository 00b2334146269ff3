"""Where the Picker's files come from: the notebook's folder, or the browser, in pieces."""

from __future__ import annotations

import io
import itertools
from pathlib import Path

from posim_nb.errors import InputError
from posim_nb.messages import quote
from posim_nb.readers.formats.known import BY_WORD

_TICKETS = itertools.count(1)
_ENDINGS = {f".{word}" for word in (*BY_WORD, "txt", "gz", "bz2", "xz", "zip")}


def nearby() -> list[str]:
    """Return the names of the files beside the notebook that could be read."""
    found = (path for path in Path().glob("[!.]*") if path.suffix.lower() in _ENDINGS)
    return sorted(path.name for path in found if path.is_file())


class Upload:
    """A file that arrives in pieces, from js/src/picker/upload.ts."""

    def __init__(self, name: str, size: int) -> None:
        self.name, self.size = name, size
        self.ticket = next(_TICKETS)
        """Tells its pieces from those of a file that was dropped in the same place before."""
        self._file = io.BytesIO()

    def add(self, piece: bytes) -> None:
        self._file.write(piece)

    def file(self) -> io.BytesIO:
        """The whole file, with its name."""
        if self._file.tell() != self.size:
            raise InputError(
                f"{self._file.tell():,} bytes of {quote(self.name)} arrived, and it has "
                f"{self.size:,}. Drop it again."
            )
        self._file.name = self.name
        return self._file
