"""What the user handed over, as bytes, and as text for the formats that ask."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

from posim_nb.errors import InputError
from posim_nb.messages import Note
from posim_nb.readers.sources.decoding import to_utf8
from posim_nb.readers.sources.files import content_of
from posim_nb.readers.sources.origin import Origin


@dataclass
class Source:
    raw: bytes  # unpacked, and not decoded
    origin: Origin
    encoding: str | None = None
    notes: list[Note] = field(default_factory=list)
    members: dict[str, Callable[[], bytes]] = field(default_factory=dict)
    """The files of an archive of several, each with a call that reads it."""
    sha256: str | None = None  # of the bytes as they were handed over; text has none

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
    content = content_of(source)
    if isinstance(content, str):
        return Source(content.encode(errors="replace"), origin, "utf-8")
    return replace(unpacked(content, origin, encoding), sha256=hashlib.sha256(content).hexdigest())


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
