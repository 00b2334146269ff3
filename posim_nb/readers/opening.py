"""A source opened as far as it can be without knowing which columns are wanted."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace

from posim_nb.errors import InputError
from posim_nb.messages import Note
from posim_nb.orders.order import Order
from posim_nb.readers import delimited, frames
from posim_nb.readers.documents import parse_json
from posim_nb.readers.framing import to_table
from posim_nb.readers.grid import Grid
from posim_nb.readers.networks import Network, parse_gml, parse_graphml
from posim_nb.readers.obo import parse_obo
from posim_nb.readers.preflib import read_voters
from posim_nb.readers.request import Request, spelled
from posim_nb.readers.source import Source, file_name, load, stem
from posim_nb.readers.table import Table
from posim_nb.readers.trees import Nested
from posim_nb.readers.workbook import Workbook

Part = Table | Grid | Nested | Network | dict[str, Order]


@dataclass
class Opened:
    parts: list[Part]  # several only for a workbook whose sheet was not named
    notes: list[str | Note]
    name: str | None
    call: str  # how a call to `read` on this source begins
    has_sheets: bool = False


def open_source(source: object, request: Request) -> Opened:
    if frames.is_frame(source):
        options = ["sheet", "format", "encoding", "header", "relations"]
        request.refuse(options, "this is a data frame, not a file")
        return Opened([frames.from_frame(source)], [], None, "ps.read(frame")
    loaded = load(source, request.format, request.encoding)
    if loaded.format != "obo":
        request.refuse(["relations"], "only an OBO file has them")
    if loaded.format not in ("excel", "json"):
        request.refuse(["sheet"], "this file is not a workbook")
    name = file_name(source)
    is_path = isinstance(source, str | os.PathLike)
    shown = spelled({"": os.fsdecode(source)})[1:] if is_path else "file"  # type: ignore[arg-type]
    opened = Opened([], loaded.notes, name and stem(name), f"ps.read({shown}")
    if loaded.format != "excel":
        return replace(opened, parts=[_parse(loaded, request)])
    book = Workbook(loaded.data)
    grids = book.in_use() if request.sheet is None else [book.grid(book.find(request.sheet))]
    if not grids:
        raise InputError("The workbook is empty: no visible sheet holds anything. Check the file.")
    return replace(opened, parts=[*grids], has_sheets=len(book.names) > 1)


def _parse(loaded: Source, request: Request) -> Part:
    match loaded.format:
        case "parquet":
            return frames.from_parquet(loaded.data)
        case "json":
            return parse_json(loaded.text, request.sheet)
        case "obo":
            return parse_obo(loaded.text, request.relations)
        case "graphml":
            return parse_graphml(loaded.text)
        case "gml":
            return parse_gml(loaded.text)
        case "preflib":
            return read_voters(loaded.text)
    return delimited.split(loaded.data, loaded.format, request.path_separator)


def as_table(part: Table | Grid, request: Request) -> Table:
    """The part with its header found and the rows of where= picked."""
    if isinstance(part, Grid):
        table = to_table(part, request.header, request.headings())
    else:
        request.refuse(["header"], "this source names its own columns")
        table = replace(part, notes=list(part.notes))
    return table.where(request.where or {})
