"""The bytes of a path or an open file, within the limit on size."""

from __future__ import annotations

import io
import os
import re
from pathlib import Path
from typing import IO, Any

from posim_nb.errors import InputError
from posim_nb.messages import Either, did_you_mean, quote
from posim_nb.readers import limits

_URL = re.compile(r"[a-z][a-z0-9+.-]+://|(?:https?|ftp):/", re.IGNORECASE)


def content_of(source: object) -> bytes | str:
    if isinstance(source, str | os.PathLike):
        return _from_path(os.fsdecode(source))
    if isinstance(source, bytes | bytearray | memoryview):
        source = io.BytesIO(source)
    if not hasattr(source, "read"):
        raise InputError(
            f"Cannot read a {type(source).__name__}. Pass a path, an open file or a data frame. "
            "Lists, dicts and graphs go to the constructors of Order, such as Order.from_ranks."
        )
    try:
        # A file object that was read or written before is still meant whole.
        if getattr(source, "seekable", bool)():
            source.seek(0)  # type: ignore[attr-defined]
        return read_within(source, limits.FILE_BYTES, "The file holds")  # type: ignore[arg-type]
    except UnicodeError:
        raise InputError(
            "The file was opened as text in an encoding that does not fit it. "
            'Pass its path, or open it with mode "rb".'
        ) from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"The open file cannot be read ({error}). Pass its path.") from None


def _from_path(text: str) -> bytes | str:
    if _URL.match(text):
        raise InputError(
            f"{quote(text)} is a URL, and reading never uses the network. "
            "Download the file and pass its path."
        )
    if "\n" in text or "\0" in text:
        raise InputError(
            "This is text, not the path of a file. ",
            Either("Wrap it in io.StringIO.", "Save it in one."),
        )
    path = Path(os.path.expanduser(text))
    try:
        if path.is_dir():
            raise InputError(f"{quote(text)} is a folder. Pass the path of one file in it.")
        if path.stat().st_size > limits.FILE_BYTES:
            raise too_large("The file holds", limits.FILE_BYTES)
        with path.open("rb") as file:
            if path.is_file():
                return file.read()
            return read_within(file, limits.FILE_BYTES, "The file holds")
    except FileNotFoundError:
        beside = (other.name for other in path.parent.glob("*"))
        raise InputError(
            f"There is no such file in {path.parent.absolute()}."
            f"{did_you_mean(path.name, beside) or ' Check the path.'}"
        ) from None
    except OSError as error:
        raise InputError(f"The file cannot be opened: {error.strerror}.") from None


def read_within(file: IO[Any], most: int, subject: str) -> Any:
    chunks, size = [], 0
    while chunk := file.read(1 << 24):
        chunks.append(chunk)
        size += len(chunk)
        if size > most:
            raise too_large(subject, most)
    return chunks[0][:0].join(chunks) if chunks else b""


def too_large(subject: str, most: int) -> InputError:
    return InputError(
        f"{subject} more than {limits.megabytes(most)}, which is the limit. "
        "Save only the rows and columns that you need",
        Either(", or pass them as a data frame.", ".", "."),
    )
