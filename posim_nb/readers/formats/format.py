"""What a format must say of itself."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from posim_nb.readers.content.parts import Content
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source


@dataclass(frozen=True)
class Format:
    """How one format is recognised and parsed.

    Its parser's library is imported inside `parse`, so that other files do not wait for it.
    """

    name: str
    recognises: Callable[[Source], object]
    """Whether the content is of this format. Extensions often lie, so they do not count here."""
    parse: Callable[[Source, Request], Content]
    extensions: tuple[str, ...] = ()
    """Further words for it, as an extension or as the option `format`."""
    options: tuple[str, ...] = ()
    """Which of `sheet` and `relations` it takes."""
    is_binary: bool = False
    """Whether it reads `Source.raw`, and not the text."""
    trusts_extension: bool = True
    """Whether a file that nothing recognises is parsed so, if that is its extension."""
    is_loose: bool = False
    """Whether text of many kinds can pass for it, so that it needs the absence of a better one."""
