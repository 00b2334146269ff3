"""A document's usual shapes: records, columns, name-to-value maps, nested trees and graphs."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, quote, routine, some
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Nested, Network
from posim_nb.readers.content.table import Preset, Table, from_columns
from posim_nb.readers.formats.documents.linked import (
    as_graph,
    by_code,
    by_reference,
    is_keyed_records,
    named_lists,
)
from posim_nb.readers.formats.documents.nested import (
    children_key,
    is_adjacency,
    keyed_tree,
    named_tree,
    nests_names,
)
from posim_nb.readers.formats.documents.records import (
    Node,
    are_objects,
    flattened,
    from_records,
    from_rows,
    is_flat,
    name_keys,
    points_down,
)
from posim_nb.readers.formats.faults import too_deep
from posim_nb.readers.request import Request

_CONTEXT = "@context"  # makes the keys beside it properties, which are never items
_COLUMNS = vocabulary.NAME | vocabulary.THING | vocabulary.ID | vocabulary.PARENT | {"grade"}
_RUN_COLUMNS = ["query", "document", "score"]
_QUERY = re.compile(r"(?i)(?:q|qid|query|topic)[-_ ]?\d+")
_ID = re.compile(r"\S*\d\S*")


def from_document(data: Any, request: Request) -> Table | Grid | Nested | Network:
    """Return the table, tree or graph that a parsed document holds.

    `sheet` picks one of the lists that an object holds, as it picks a workbook's sheet.
    """
    part = request.sheet
    if not data:
        raise InputError("The file is empty: it holds no values. Download it again.")
    if isinstance(data, dict) and part is not None:
        if part not in data:
            refused = Option("sheet", part, refused=True)
            raise InputError(refused, f": the file has only {some(data, 20)}.")
        data = data[part]
    notes = []
    while isinstance(data, dict) and not children_key([data]):
        if graph := as_graph(data):
            return graph
        if isinstance(data.get("columns"), list) and isinstance(data.get("data"), list):
            return from_rows([data["columns"], *data["data"]])
        inner = [key for key, value in data.items() if key != _CONTEXT and _holds_records(value)]
        if _CONTEXT in data and not inner:
            raise InputError(
                "The file is JSON-LD, but it holds no records, and no skos:broader, skos:narrower "
                "or rdfs:subClassOf links its terms. Look for the file that holds the hierarchy."
            )
        if len(inner) > 1:
            said = "The file holds several lists. Pick one with "
            raise InputError(said, Option("sheet"), f": {some(inner, 20)}.")
        what = "records" if inner else "tree"
        if not inner and not (inner := _wrapped_tree(data)):
            break
        notes.append(routine(f"Read the {what} under {quote(inner[0])}."))
        data = data[inner[0]]
    try:
        found = _shaped(data, request)
    except RecursionError:  # in a value that is only shown, so that no walk counted its levels
        raise too_deep() from None
    if not isinstance(found, Grid):
        (found.table if isinstance(found, Nested) else found).notes += notes
    return found


def _holds_records(value: Any) -> bool:
    """Whether this is a list of records, or an object with such a list."""
    return any(
        isinstance(rows, list) and rows and are_objects(rows) and str in map(type, rows[0].values())
        for rows in (value.values() if isinstance(value, dict) else [value])
    )


def _wrapped_tree(data: Node) -> list[str]:
    """The one key that holds a tree of names, beside others that only describe the file."""
    inner = [key for key, value in data.items() if isinstance(value, dict | list)]
    is_field = len(inner) == 1 < len(data) and inner[0][:1].islower() and not points_down(inner[0])
    return inner if is_field and isinstance(data[inner[0]], dict) and nests_names(data) else []


def _shaped(data: Any, request: Request) -> Table | Grid | Nested | Network:
    """Return a document, without its wrappers, as the first shape that fits it."""
    if not isinstance(data, dict | list) or data == []:
        raise InputError("The file holds a single value, not records or a tree. Check the file.")
    if isinstance(data, list) and _is_branches(data):
        return keyed_tree(data)
    records = [data] if isinstance(data, dict) else data
    if are_objects(records) and (key := children_key(records)):
        return by_reference(records) or named_tree(records, key)
    if isinstance(data, list):
        if are_objects(data):
            return from_records(list(map(flattened, data)))
        return from_rows([row if isinstance(row, list) else [row] for row in data])
    if is_flat(values := list(data.values())):
        return from_records([{"item": key, "value": value} for key, value in data.items()])
    if found := by_code(data):
        return found
    if set(request.headings()) <= set(_RUN_COLUMNS) and (run := _search_run(data)):
        return run
    if are_objects(values):
        keyed = [{"id": key, **value} for key, value in data.items()]
        if points_down(below := children_key(keyed) or ""):
            named = [{"name": key, **value} for key, value in data.items()]
            return by_reference(keyed) or named_tree(named, below)
    if all(isinstance(value, dict) and value and is_flat(value.values()) for value in values):
        rows = values[0].keys()
        if all(map(str.isdecimal, rows)) and all(value.keys() == rows for value in values):
            return from_records([{key: data[key][row] for key in data} for row in rows])
        if any(cell is not None for value in values for cell in value.values()):
            return from_records([{"item": key, **value} for key, value in data.items()])
    if len(data) > 1 and is_keyed_records(data) and (request.shape or not nests_names(data)):
        own = "item" if any("id" in value for value in values) else "id"
        return from_records([{own: key, **flattened(value)} for key, value in data.items()])
    if len(data) == 1 and isinstance(inner := values[0], dict) and _is_wrapped(data, inner):
        return _shaped(inner, request)
    if all(is_flat(value if isinstance(value, list) else [value]) for value in values):
        if _is_columns(data):
            return from_rows([list(data), *map(list, zip(*values, strict=True))])
        return named_lists(data)
    return keyed_tree(data)


def _is_branches(data: list[Any]) -> bool:
    """Whether a list is an outline as YAML writes one: ["Saws", {"Paints": […]}]."""
    branches = [value for value in data if not isinstance(value, str)]
    if not branches or not all(isinstance(value, dict) and len(value) == 1 for value in branches):
        return False
    held = {key: below for value in branches for key, below in value.items()}
    is_nested = any(isinstance(below, list | dict) and below for below in held.values())
    return is_nested and len(held) == len(branches)


def _is_wrapped(data: Node, inner: Node) -> bool:
    """Whether keyed records stand under one key, as in {"categories": {"A": {"name": …}, …}}."""
    if not inner or children_key([inner]):
        return bool(inner)
    if not is_keyed_records(inner) or nests_names(inner):
        return False
    return not next(iter(data))[:1].isupper() or any(map(name_keys, inner.values()))


def _is_columns(data: Node) -> bool:
    """Whether lists of one length are a table's columns: headed so, or holding numbers."""
    values = list(data.values())
    if not all(isinstance(value, list) for value in values) or len(set(map(len, values))) > 1:
        return False
    if len(data) > 1 and any(vocabulary.is_only(key, _COLUMNS) for key in data):
        return True
    return not is_adjacency(data) and any(
        pl.Series(list(map(str, v)), dtype=pl.String).cast(pl.Float64, strict=False).count()
        for v in values
    )


def _search_run(data: Node) -> Table | None:
    """Return scores keyed by query and then by document, as pytrec_eval takes them, in a table.

    Records, unlike queries, share most of their keys.
    """
    if not are_objects(data.values()):
        return None
    cells = [score for scores in data.values() for score in scores.values()]
    if not cells or not all(isinstance(score, str) for score in cells):
        return None
    documents = [document for scores in data.values() for document in scores]
    distinct = set(documents)
    if any(map(vocabulary.is_familiar, documents[:50])) and len(distinct) < 50:
        return None
    filled = len(cells) / (len(data) * len(distinct))
    are_ids = all(map(_ID.fullmatch, data)) and 2 * len(distinct) > len(data)
    is_sparse = filled < 0.3 or (filled < 0.8 and are_ids)
    if not is_sparse and not all(map(_QUERY.fullmatch, data)):
        return None
    scores = pl.Series(cells)
    if scores.cast(pl.Float64, strict=False).has_nulls():
        return None
    queries = [query for query, held in data.items() for _ in held]
    table = from_columns(_RUN_COLUMNS, [pl.Series(queries), pl.Series(documents), scores], 1)
    return replace(table, preset=Preset(item="document", score="score", by="query"))
