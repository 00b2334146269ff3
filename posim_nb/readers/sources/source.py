"""What the user handed over, as bytes, and as text for the formats that ask."""

from __future__ import annotations

import hashlib
import io
import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from threading import Thread
from typing import Any

from posim_nb.errors import InputError
from posim_nb.messages import Either, Note, did_you_mean, quote
from posim_nb.readers import limits
from posim_nb.readers.sources.decoding import to_utf8
from posim_nb.readers.sources.origin import Origin


@dataclass
class Source:
    """A file's bytes and where they came from. They are decoded when first read as text."""

    raw: bytes  # unpacked, and not decoded
    origin: Origin
    encoding: str | None = None
    notes: list[Note] = field(default_factory=list)
    members: dict[str, Callable[[], bytes]] = field(default_factory=dict)
    """The files of an archive of several, each with a call that reads it."""
    sha256: Callable[[], str] | None = None  # of the bytes as they were handed over; text has none

    @cached_property
    def data(self) -> bytes:
        """UTF-8 with plain line ends, whatever the file was saved in. Binary data is refused."""
        data = to_utf8(self.raw, self.encoding, self.notes)
        if not data or data.isspace():
            raise InputError("The file is empty. Download or save it again.")
        return data

    @property
    def text(self) -> str:
        return self.data.decode()

    @cached_property
    def head(self) -> str:
        """The start of the text, by which a format is recognised."""
        return self.data[:100_000].decode(errors="ignore").lstrip()

    @cached_property
    def lines(self) -> list[str]:
        """The first 300 lines of the head."""
        return self.head.split("\n", 300)[:300]

    @cached_property
    def opening(self) -> str:
        """The first line that is neither blank nor a # comment, without its indent."""
        return re.match(r"(?:\s++|#.*+)*+(.*)", self.head)[1]  # type: ignore[index]


def load(source: object, origin: Origin, encoding: str | None) -> Source:
    content = _content(source)
    if isinstance(content, str):
        return Source(content.encode(errors="replace"), origin, "utf-8")
    return replace(unpacked(content, origin, encoding), sha256=_hashing(content))


def _hashing(content: bytes) -> Callable[[], str]:
    """Return a call that gives the SHA-256, which another core works out during the reading."""
    digest = hashlib.sha256()
    worker = Thread(target=digest.update, args=[content])
    worker.start()

    def sha256() -> str:
        worker.join()
        return digest.hexdigest()

    return sha256


def unpacked(data: bytes, origin: Origin, encoding: str | None) -> Source:
    """Return the bytes as a source, unpacked.

    The only file of an archive lends its name, and so its extension.
    """
    if not data.startswith((b"\x1f\x8b", b"BZh", b"\xfd7z", b"PK")) and data[257:262] != b"ustar":
        return Source(data, origin, encoding)
    from posim_nb.readers.sources.archives import unpack

    raw, name, members = unpack(data)
    named = replace(origin, file_name=name) if name else origin
    return Source(raw, named, encoding, members=members)


def _content(source: Any) -> bytes | str:
    """Return all that a path or an open file holds."""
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
            source.seek(0)
        return limits.read_within(source, limits.FILE_BYTES)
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
    """Return the content of a file, refusing a URL, a folder, or text that is no path."""
    if re.match(r"(?ai)[a-z][a-z0-9+.-]+://|(?:https?|ftp):/", text):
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
            raise limits.too_large("The file holds", limits.FILE_BYTES)
        with path.open("rb") as file:
            return file.read() if path.is_file() else limits.read_within(file, limits.FILE_BYTES)
    except FileNotFoundError:
        beside = (other.name for other in path.parent.glob("*"))
        raise InputError(
            f"There is no such file in {path.parent.absolute()}."
            f"{did_you_mean(path.name, beside) or ' Check the path.'}"
        ) from None
    except OSError as error:
        raise InputError(f"The file cannot be opened: {error.strerror}.") from None
