"""A document's usual shapes: records, columns, name-to-value maps, nested trees and graphs."""

from __future__ import annotations

from typing import Any

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, quote, routine, some
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Nested, Network
from posim_nb.readers.content.table import Table
from posim_nb.readers.formats.common.faults import too_deep, undirected
from posim_nb.readers.formats.common.graphs import from_nodes
from posim_nb.readers.formats.documents.keyed import by_code, is_keyed_records
from posim_nb.readers.formats.documents.keys import points_down
from posim_nb.readers.formats.documents.lists import by_reference, named_lists
from posim_nb.readers.formats.documents.records import flattened, from_records, from_rows, is_flat
from posim_nb.readers.formats.documents.trees import (
    children_key,
    is_adjacency,
    keyed_tree,
    named_tree,
)

_COLUMNS = vocabulary.NAME | vocabulary.THING | vocabulary.ID | vocabulary.PARENT | {"grade"}


def from_document(data: Any, part: str | int | None) -> Table | Grid | Nested | Network:
    """`part` picks one of the lists that an object holds, as a sheet is picked in a workbook."""
    if not data:
        raise InputError("The file is empty: it holds no values. Download it again.")
    if isinstance(data, dict) and part is not None:
        if part not in data:
            raise InputError(
                Option("sheet", part, refused=True), f": the file has only {some(data, 20)}."
            )
        data = data[part]
    notes = []
    while isinstance(data, dict) and not children_key([data]):
        if isinstance(data.get("nodes"), list) and {"links", "edges"} & set(data):
            return _node_link(data)
        if isinstance(data.get("columns"), list) and isinstance(data.get("data"), list):
            return from_rows([data["columns"], *data["data"]])
        inner = [key for key, value in data.items() if _holds_records(value)]
        if len(inner) > 1:
            raise InputError(
                "The file holds several lists. Pick one with ",
                Option("sheet"),
                f": {some(inner, 20)}.",
            )
        if not inner:
            break
        notes.append(routine(f"Read the records under {quote(inner[0])}."))
        data = data[inner[0]]
    try:
        found = _shaped(data)
    except RecursionError:  # in a value that is only shown, so that no walk counted its levels
        raise too_deep() from None
    if not isinstance(found, Grid):
        (found.table if isinstance(found, Nested) else found).notes += notes
    return found


def _holds_records(value: Any) -> bool:
    def is_records(value: Any) -> bool:
        return (
            isinstance(value, list)
            and bool(value)
            and all(isinstance(row, dict) for row in value)
            and any(isinstance(cell, str) for cell in value[0].values())
        )

    is_wrapper = isinstance(value, dict) and any(map(is_records, value.values()))
    return is_records(value) or is_wrapper


def _shaped(data: Any) -> Table | Grid | Nested | Network:
    records = [data] if isinstance(data, dict) else data
    if not isinstance(records, list) or not records:
        raise InputError("The file holds a single value, not records or a tree. Check the file.")
    if isinstance(data, list) and _is_branches(data):
        return keyed_tree(data)
    if all(isinstance(record, dict) for record in records):
        if key := children_key(records):
            return by_reference(records) or named_tree(records, key)
        if isinstance(data, list):
            return from_records([flattened(record) for record in data])
    if isinstance(data, list):
        return from_rows([row if isinstance(row, list) else [row] for row in data])
    values = list(data.values())
    if not any(isinstance(value, dict | list) for value in values):
        return from_records([{"item": key, "value": value} for key, value in data.items()])
    if found := by_code(data):
        return found
    if all(isinstance(value, dict) for value in values):
        keyed = [{"id": key, **value} for key, value in data.items()]
        if points_down(children_key(keyed) or "") and (graph := by_reference(keyed)):
            return graph
    if all(isinstance(value, dict) and value and is_flat(value.values()) for value in values):
        if all(key.isdecimal() for key in values[0]) and all(
            set(v) == set(values[0]) for v in values
        ):
            return from_records([{key: data[key][row] for key in data} for row in values[0]])
        if any(cell is not None for value in values for cell in value.values()):
            return from_records([{"item": key, **value} for key, value in data.items()])
    if len(data) > 1 and is_keyed_records(data):
        own = "item" if any("id" in value for value in values) else "id"
        return from_records([{own: key, **flattened(value)} for key, value in data.items()])
    if len(data) == 1 and isinstance(inner := values[0], dict) and _is_wrapped(inner):
        return _shaped(inner)
    if all(is_flat(value) if isinstance(value, list) else is_flat([value]) for value in values):
        if _is_columns(data):
            return from_rows([list(data), *map(list, zip(*values, strict=True))])
        return named_lists(data)
    return keyed_tree(data)


def _is_branches(data: list[Any]) -> bool:
    """Names, some with what is below them, as YAML writes an outline: ["Saws", {"Paints": […]}]."""
    branches = [value for value in data if not isinstance(value, str)]
    if not branches or not all(isinstance(value, dict) and len(value) == 1 for value in branches):
        return False
    held = {key: below for value in branches for key, below in value.items()}
    is_nested = all(isinstance(below, list | dict | None) for below in held.values())
    return is_nested and len(held) == len(branches) and any(held.values())


def _is_wrapped(inner: dict[str, Any]) -> bool:
    """Keyed records under one key, as in {"categories": {"A": {"name": …}, …}}."""
    return bool(inner) and (is_keyed_records(inner) or bool(children_key([inner])))


def _is_columns(data: dict[str, Any]) -> bool:
    """Lists of one length are a table's columns if they are headed so, or hold numbers."""
    values = list(data.values())
    if not all(isinstance(value, list) for value in values) or len(set(map(len, values))) > 1:
        return False
    if len(data) > 1 and any(vocabulary.is_only(key, _COLUMNS) for key in data):
        return True
    return not is_adjacency(data) and any(
        pl.Series(list(map(str, v)), dtype=pl.String).cast(pl.Float64, strict=False).count()
        for v in values
    )


def _node_link(data: dict[str, Any]) -> Network:
    if data.get("directed") is False:
        raise undirected('set "directed" to true')
    try:
        nodes = {node.get("id", str(at)): node for at, node in enumerate(data["nodes"])}
        links = [
            (link["source"], link["target"])
            for link in data["links" if "links" in data else "edges"]
        ]
        unknown = [end for link in links for end in link if end not in nodes]
    except (KeyError, TypeError, AttributeError):
        raise InputError(
            'A graph needs nodes with an "id", and links with a "source" and a "target".'
        ) from None
    if unknown:
        raise InputError(f"Links name {some(unknown)}, which the nodes do not list. Add them.")
    return from_nodes(nodes, links)
