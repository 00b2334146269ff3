"""A source opened as far as it can be without knowing which columns are wanted."""

from __future__ import annotations

from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats import dataframes, known
from posim_nb.readers.request import Request
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.sources.source import load


def open_source(source: object, origin: Origin, request: Request) -> Content:
    if dataframes.is_frame(source):
        options = ["sheet", "rooted", "format", "encoding", "header", "relations"]
        request.refuse(options, "this is a data frame, not a file")
        return Content([dataframes.from_frame(source)])
    return known.parse(load(source, origin, request.encoding), request)
