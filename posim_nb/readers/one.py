"""`read`: one order from a file or a frame."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import IO, Any, TypeAlias

from posim_nb.orders.inputs import naming
from posim_nb.orders.order import Order
from posim_nb.readers.building.own_frame import own_order
from posim_nb.readers.content.table import Column
from posim_nb.readers.opening import open_source
from posim_nb.readers.request import HeaderOption, checked
from posim_nb.readers.route import read_content
from posim_nb.readers.sources.origin import Origin

Readable: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str] | Any
"""A path, an open file, or a polars or pandas frame."""


def read(
    source: Readable,
    *,
    item: Column | Sequence[Column] | None = None,
    label: Column | None = None,
    rank: Column | None = None,
    score: Column | None = None,
    grade: Column | None = None,
    grades: Sequence[object] | None = None,
    criteria: Mapping[Any, str] | None = None,
    parent: Column | None = None,
    path: Column | None = None,
    levels: Sequence[Column] | None = None,
    code: Column | None = None,
    bounds: Sequence[Column] | bool = False,
    where: Mapping[Any, object] | None = None,
    sheet: str | int | None = None,
    duplicates: str | None = None,
    namesakes: str = "apart",
    aliases: Sequence[Column] | Column | None = None,
    name: str | None = None,
    reverse: bool = False,
    cycles: str = "error",
    relations: Sequence[str] | None = None,
    rooted: bool | None = None,
    path_separator: str | None = None,
    format: str | None = None,
    encoding: str | None = None,
    header: HeaderOption = "auto",
    decimal: str | None = None,
) -> Order:
    """Read a ranking or a hierarchy from a path, an open file, or a polars or pandas frame.

    Start with `read(path)`. It picks what is plain and notes its choice, or raises an InputError
    with calls to copy. A column is a header, or a position from 0. Items are always text.

    >>> import io
    >>> read(io.StringIO("Rank;Club\\n1;PSV\\n=2;Ajax\\n=2;AZ\\n"))
    <Order: bucket order of 3 items, top: "PSV" > "Ajax" = "AZ">

    What orders the items (one of these):
        rank: a column in which low is better. It may hold =12, 12th, 201–250, 1501+ or 2:01:39.
            rank="row order" takes the rows as they run.
        score: a column in which high is better. It may hold 13,802 or <0.1.
            Beside either, `bounds` makes an interval order: two columns as [low, high], or True
            for cells such as 71.2 ± 1.5.
        grade: a column of grades. `grades` lists them best first, unless the scale is usual.
        criteria: several columns, as {"citations": "max", "price": "min"}. An item precedes
            those that it equals or beats on all, and beats on one.
        parent: a column with each item's parent. For an adjacency matrix, pass
            item="matrix column", parent="matrix row".
        path: a column of paths. `path_separator` is what parts their steps.
        levels: a column for each level, the top one first.
        code: a column of codes whose prefixes are the hierarchy: 11, 111, 1111.

    Which items:
        item, label: the columns that identify an item, and that name it for the reader.
            Several columns make one name: item=["model", "size"] gives "Wren (224)".
            Beside `path` or `levels`, each item hangs below its path.
        aliases: columns of other identifiers, such as ISSNs, by which `compare` pairs items.
        where: the rows to keep, as {"year": 2016}. A list gives several values, and
            {"Country": {"not": "World"}} leaves rows out.
        sheet: a workbook's sheet, by name or position.
        duplicates: "drop", "best", "apart" or "error", for an item listed with different values.
            If it is left out, a few such items are dropped with a warning.
        namesakes: "same" makes one item of a name that paths or levels have under two parents.

    The rest:
        name: what results call this order.
        reverse: turn the order upside down, as links from child to parent need.
        cycles: "keep" reads links that form cycles as a preorder.
        relations: the OBO relations to follow; ["is_a"] unless given.
        rooted: whether the root of a Newick or Nexus tree has a meaning; else the file decides.
        format, encoding, header, decimal: overrule a guess. `header` is a row from 0, True for
            the first, or False for none. `decimal` is "." or ",".
    """
    options = {option: value for option, value in locals().items() if option != "source"}
    origin = Origin.of(source)
    with naming(name or origin.file_name):
        request = checked(**options)
        if (order := own_order(source, request)) is not None:
            return order
        return read_content(open_source(source, origin, request), origin, request)
