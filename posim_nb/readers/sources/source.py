"""What the user handed over, as bytes, and as text for the formats that ask."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from posim_nb.errors import InputError
from posim_nb.messages import Note
from posim_nb.readers.sources.archives import unpack
from posim_nb.readers.sources.decoding import to_utf8
from posim_nb.readers.sources.files import content_of
from posim_nb.readers.sources.origin import Origin


@dataclass
class Source:
    raw: bytes  # unpacked, and not decoded
    origin: Origin
    encoding: str | None = None
    notes: list[Note] = field(default_factory=list)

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


def load(source: object, origin: Origin, encoding: str | None) -> Source:
    content = content_of(source)
    if isinstance(content, str):
        return Source(content.encode(errors="replace"), origin, "utf-8")
    return Source(unpack(content), origin, encoding)
