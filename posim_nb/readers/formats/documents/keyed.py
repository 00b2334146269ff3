"""Records that are keyed by their codes, as in {"A": {"name": "Tools", "children": {"A1": …}}}."""

from __future__ import annotations

from typing import Any

from posim_nb.errors import InputError
from posim_nb.messages import quote, routine
from posim_nb.readers import limits
from posim_nb.readers.content.parts import Nested, Network
from posim_nb.readers.formats.common.faults import too_deep
from posim_nb.readers.formats.common.graphs import from_nodes
from posim_nb.readers.formats.documents.keys import points_down, points_up
from posim_nb.readers.formats.documents.trees import named_tree

_LABELS = ("name", "label", "title", "text", "description")
Node = dict[str, Any]


def is_keyed_records(data: dict[str, Any]) -> bool:
    """Whether nearly all the objects share a field. In a tree of names, each has its own keys."""
    values = list(data.values())
    if not all(isinstance(value, dict) for value in values):
        return False
    fields = [
        key
        for key, value in values[0].items()
        if (isinstance(value, str) and (key[:1].islower() or any(map(str.isalpha, value))))
        or (isinstance(value, list) and (points_up(key) or points_down(key)))
    ]
    return any(sum(key in value for value in values) >= 0.9 * len(values) for key in fields[:20])


def by_code(data: dict[str, Any]) -> Network | Nested | None:
    """The hierarchy, if the records hold their children under keys too."""
    if _keyed_children(data) and any(isinstance(data.get(key), str) for key in _LABELS):
        own = next(data[key] for key in ("code", "id", *_LABELS) if isinstance(data.get(key), str))
        data = {own: data}
    is_records = all(isinstance(value, dict) for value in data.values())
    if not is_records or not any(map(_keyed_children, data.values())):
        return None
    roots: list[Node] = []
    nodes: dict[str, Node] = {}
    links: list[tuple[str, str]] = []
    is_unique = True
    stack: list[tuple[str, Any, str | None, list[Node], int]]
    stack = [(code, value, None, roots, 1) for code, value in reversed(data.items())]
    while stack:
        code, value, parent, siblings, depth = stack.pop()
        if depth > limits.NESTING:
            raise too_deep()
        fields, below = _parted(code, value)
        is_unique &= nodes.setdefault(code, fields) == fields
        if parent is not None:
            links.append((parent, code))
        held: list[Node] = []
        siblings.append({"name": code} | fields | {"children": held})
        stack += [(key, child, code, held, depth + 1) for key, child in reversed(below.items())]
    # A key that comes twice with two names is a code only among its siblings.
    if not is_unique or not any("name" in fields for fields in nodes.values()):
        return named_tree(roots, "children")
    graph = from_nodes(nodes, links)
    graph.is_top_down = True
    graph.notes.append(routine("The keys are the items, and their names the labels."))
    return graph


def _keyed_children(node: Node) -> bool:
    return any(isinstance(held, dict) and held and points_down(key) for key, held in node.items())


def _parted(code: str, value: Any) -> tuple[Node, Node]:
    """A record's own fields, and its children. A leaf may be only its name."""
    if not isinstance(value, dict):
        if isinstance(value, list) and value:
            raise InputError(
                f"{quote(code)} holds a list, where its siblings hold a record. Mend it."
            )
        return {"name": value} if isinstance(value, str) else {}, {}
    fields: Node = {}
    below: Node = {}
    for key, held in value.items():
        if points_down(key) and isinstance(held, dict):
            below |= held
        elif points_down(key) and isinstance(held, list):
            if not all(isinstance(child, str) for child in held):
                raise InputError(
                    f"The children of {quote(code)} are a list, where others are keyed. Mend it."
                )
            below |= dict.fromkeys(held)
        else:
            fields[key] = held
    name = next((fields[key] for key in _LABELS if isinstance(fields.get(key), str)), None)
    return fields | ({} if name is None else {"name": name}), below
