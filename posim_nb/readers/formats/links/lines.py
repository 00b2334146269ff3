"""Which form of links, if any, the lines of a text have."""

from __future__ import annotations

from posim_nb.errors import InputError
from posim_nb.messages import Option
from posim_nb.readers.content.parts import Content, Network
from posim_nb.readers.formats import delimited
from posim_nb.readers.formats.links.adjacency import (
    TAGS,
    from_children,
    from_edge_list,
    from_tagged,
    may_list_children,
)
from posim_nb.readers.formats.links.arrows import from_arrows
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_SHORT = 20_000  # bytes


def _lines(text: str) -> list[str]:
    return [line for line in text.split("\n") if line.strip() and line[0] != "#"]


def _links(lines: list[str], *, asked: bool = False) -> Network | None:
    if not lines:
        return None
    return (
        from_edge_list(lines)
        or from_tagged(lines)
        or from_arrows(lines, asked=asked)
        or from_children(lines)
    )


def is_links(source: Source) -> bool:
    """Whether the lines are links, or begin as links do.

    Only the whole of a long file shows whether its lines name each other.
    """
    if len(source.data) <= _SHORT:
        return _links(_lines(source.text)) is not None
    first = _lines(source.head[:_SHORT].rpartition("\n")[0])
    return bool(first and (_links(first) or first[0][:2] in TAGS or may_list_children(first)))


def parse_links(source: Source, request: Request) -> Content:
    if found := _links(_lines(source.text), asked=request.format is not None):
        return Content([found])
    if request.format is None:  # it only began as links do
        return delimited.parse_csv(source, request)
    raise InputError(
        "The lines hold no arrows, and are not each a parent and its children. For links in two "
        "columns, leave ",
        Option("format"),
        " out.",
    )
