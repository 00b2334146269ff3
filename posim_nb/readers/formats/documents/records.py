"""What a record's keys are for, and lists of records or rows as tables."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, TypeAlias

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import quote
from posim_nb.readers import limits
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.table import Table, from_columns
from posim_nb.readers.formats.faults import check_table
from posim_nb.readers.formats.graphs.network import text_lists

Node: TypeAlias = dict[str, Any]
NAMES = ("name", "label", "title", "text", "id", "key", "code")
CHILDREN = ("children", "_children", "subcategories")
_DOWN = frozenset({"child", "children", "childs", "kids", "narrower"})
_UP = vocabulary.PARENT | {"parents", "ancestors", "superclasses", "supertypes", "hypernyms"}
_KINDS = ("categor", "class", "type", "topic", "group", "node", "field")
_SUB = ("hyponym", *(f"sub{kind}" for kind in _KINDS))


@lru_cache(maxsize=1024)
def points_up(key: str) -> bool:
    """Whether a key is one that holds a record's parents.

    >>> points_up("parentIds"), points_up("subClassOf"), points_down("child_ids")
    (True, True, True)
    """
    words = vocabulary.words(key)
    return vocabulary.says(key, _UP) or words == ["is", "a"] or words[-1:] == ["of"]


@lru_cache(maxsize=1024)
def points_down(key: str) -> bool:
    is_sub = "".join(vocabulary.words(key)).startswith(_SUB)
    return (is_sub or vocabulary.says(key, _DOWN)) and not points_up(key)


def name_keys(node: Node) -> list[str]:
    """The keys under which a record has a name or an id, those that are only that first."""
    plain = [key for key in NAMES if isinstance(node.get(key), str)]
    if plain or not any(map(points_down, node)):
        return plain
    words = frozenset(NAMES)
    named = (key for key, value in node.items() if isinstance(value, str))
    return [key for key in named if vocabulary.says(key, words) and not points_up(key)]


def reference(node: Node) -> str | None:
    """What a small object stands for: its id, or else its name.

    >>> reference({"termId": "7", "name": "Saws"}), reference({"data": {"$ref": "7"}})
    ('7', '7')
    """
    while len(node) == 1 and isinstance(inner := next(iter(node.values())), dict):
        node = inner
    texts = [key for key, value in node.items() if isinstance(value, str)]
    ids = (key for key in texts if vocabulary.is_id(key) and not points_up(key))
    keys = ["id", "@id", "code", "key", "uri", *ids, *NAMES, *texts[: len(node) == 1]]
    return next((node[key] for key in keys if key in texts), None)


def as_object(pairs: list[tuple[str, Any]]) -> Node:
    """Return an object's pairs as a dict. Parsers drop a repeated key's values in silence."""
    found = dict(pairs)
    for key, value in pairs if len(found) < len(pairs) else ():
        if value != found[key]:
            raise InputError(f"An object has the key {quote(key)} twice. Rename or remove one.")
    return found


def are_objects(values: Iterable[Any]) -> bool:
    return all(isinstance(value, dict) for value in values)


def is_flat(values: Any) -> bool:
    return not any(isinstance(value, dict | list) for value in values)


def flattened(record: Node) -> Node:
    """One level of inner objects, as columns named outer.inner."""
    flat: Node = {}
    for key, value in record.items():
        inner = value.items() if isinstance(value, dict) else ()
        if inner and points_up(key) and not is_flat(value.values()) and len(value) == 1:
            inner, value = (), _member(value)
        flat |= {f"{key}.{name}": cell for name, cell in inner} or {key: value}
    return flat


def _member(value: Any) -> str:
    return (isinstance(value, dict) and reference(value)) or str(value)


def _column(cells: list[Any]) -> pl.Series:
    if any(isinstance(cell, list) for cell in cells):
        lists = [cell if isinstance(cell, list) else [cell] * (cell is not None) for cell in cells]
        return text_lists([[_member(v) for v in cell if v is not None] for cell in lists])
    return pl.Series([cell if cell is None else str(cell) for cell in cells], dtype=pl.String)


def from_records(records: list[Node]) -> Table:
    keys = list(dict.fromkeys(key for record in records for key in record))
    if len(keys) > limits.COLUMNS or len(keys) * len(records) > limits.CELLS:
        raise InputError(
            f"The {len(records):,} records have {len(keys):,} different keys. The limits are "
            f"{limits.COLUMNS:,} keys and {limits.CELLS:,} cells. Save only what you need."
        )
    return from_columns(keys, [_column([row.get(key) for row in records]) for key in keys], 1)


def from_rows(rows: list[Any]) -> Grid:
    if not all(isinstance(row, list) and is_flat(row) and len(row) == len(rows[0]) for row in rows):
        raise InputError("The JSON lists are not rows of one length. Save records with keys.")
    check_table(len(rows), len(rows[0]))
    columns = {str(at): _column(list(cells)) for at, cells in enumerate(zip(*rows, strict=True))}
    return Grid(pl.DataFrame(columns), decimal=".")
