"""Trees of nested JSON nodes."""

from __future__ import annotations

from typing import Any

from posim_nb.errors import InputError
from posim_nb.messages import Note, caution, note, quote, some
from posim_nb.readers import limits
from posim_nb.readers.content.cells import clean
from posim_nb.readers.content.parts import Nested
from posim_nb.readers.formats.common.faults import too_deep
from posim_nb.readers.formats.documents.keys import CHILDREN, name_keys, points_down, points_up
from posim_nb.readers.formats.documents.records import from_records


def children_key(nodes: list[Any]) -> str | None:
    """The key under which named nodes hold further named nodes."""
    for node in nodes:
        for key in CHILDREN:
            if node.get(key) and isinstance(node[key], list) and _is_named(node):
                return key
    for node in nodes:
        if not _is_named(node):
            continue
        name = name_keys(node)[0]
        for key, value in node.items():
            if isinstance(value, list) and value and not points_up(key):
                first = value[0]
                is_node = isinstance(first, dict) and name in first
                if points_down(key) or (is_node and (key in first or set(first) <= set(node))):
                    return str(key)
    return None


def _is_named(node: Any) -> bool:
    is_node = isinstance(node, dict) and not {"links", "edges"} & set(node)
    return is_node and bool(name_keys(node))


def named_tree(roots: list[Any], key: str) -> Nested:
    name_key = next(name for root in roots for name in name_keys(root))
    keys = dict.fromkeys([key, *CHILDREN])  # d3 moves the children of a folded node to _children
    nodes: list[dict[str, Any]] = []
    paths: list[tuple[str, ...]] = []
    parents: list[int] = []
    stack: list[tuple[Any, int]] = [(root, -1) for root in reversed(roots)]
    while stack:
        node, parent = stack.pop()
        node = node if isinstance(node, dict) else {name_key: node}
        above: tuple[str, ...] = paths[parent] if parent >= 0 else ()
        name, held = node.get(name_key), {k: node[k] for k in keys if node.get(k)}
        broken = next((k for k in held if not isinstance(held[k], list)), None)
        if not isinstance(name, str) or not clean(name) or broken:
            place = f"under {quote(' > '.join(above[-3:]))}" if above else "at the top"
            fault = f"{quote(broken)} that is no list" if broken else f"no {quote(name_key)}"
            raise InputError(f"A node {place} has {fault}. Mend it.")
        if len(above) >= limits.NESTING:
            raise too_deep()
        children = [child for value in held.values() for child in value]
        stack += [(child, len(nodes)) for child in reversed(children)]
        nodes.append({k: value for k, value in node.items() if k not in keys})
        paths.append((*above, clean(name)))
        parents.append(parent)
    table = from_records(nodes)
    if key not in CHILDREN:
        table.notes.append(note(f"Took the nodes under {quote(key)} for children."))
    table.notes += _not_followed(nodes)
    return Nested(table, paths, parents)


def _not_followed(nodes: list[dict[str, Any]]) -> list[Note]:
    """Return notes on the keys that hold further objects or lists.

    Other lists may be tags or authors, so they are named but never taken for children.
    """
    held = [(k, v) for node in nodes for k, v in node.items() if v and isinstance(v, list | dict)]
    if not held:
        return []
    said = (
        f"Did not take what is under {some(dict(held), 12)} for children. "
        'If it belongs in the tree, list it under "children".'
    )
    has_nodes = any(isinstance(value, list) and any(map(_is_named, value)) for _, value in held)
    return [caution(said) if has_nodes else note(said)]


def is_adjacency(data: dict[str, Any]) -> bool:
    """Whether an object's lists name other keys of it, as in {"r": ["a"], "a": ["b"]}."""
    lists = ((key, value) for key, value in data.items() if isinstance(value, list))
    return any(isinstance(v, str) and v != key and v in data for key, value in lists for v in value)
