"""JSON that lists names: under keys that are rankings, tiers or parents, or as children's ids."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import Any

from posim_nb.errors import InputError
from posim_nb.messages import count, loss, note, quote, routine, some
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import clean
from posim_nb.readers.content.parts import Network
from posim_nb.readers.content.table import Table
from posim_nb.readers.formats.common.graphs import from_nodes
from posim_nb.readers.formats.documents.keys import (
    CHILDREN,
    NAMES,
    points_down,
    points_up,
    reference,
)
from posim_nb.readers.formats.documents.records import from_records
from posim_nb.readers.formats.documents.trees import is_adjacency


def named_lists(data: dict[str, Any]) -> Table | Network:
    """Return flat lists as links if they name each other, and else as a table of their items."""
    lists = {
        key: [str(name) for name in value or () if name is not None]
        for key, value in data.items()
        if isinstance(value, list | None)
    }
    if blank := [key for key, names in lists.items() if not all(map(clean, [key, *names]))]:
        raise InputError(f"The key {quote(blank[0])} or a name in its list is empty. Mend it.")
    found: Table | Network
    if is_adjacency(lists):
        links = [(key, name) for key, names in lists.items() for name in names]
        found = from_nodes({name: {} for name in [*lists, *(lower for _, lower in links)]}, links)
        found.notes.append(note("Read each key as the parent of the names in its list."))
    else:
        rows = [
            {"item": name, "list": key, "position": at if name else None}
            for key, names in lists.items()
            for at, name in enumerate(names or [""], 1)  # an empty list is still a group
        ]
        found = replace(from_records(rows), from_lists=True)
    if others := [key for key in data if key not in lists]:
        found.notes.append(loss(f"Left out the keys that hold no list: {some(others, 12)}."))
    return found


def by_reference(records: list[dict[str, Any]]) -> Network | None:
    """Return the links of records whose children are other records' ids or names, if they are."""
    mentions = [(record, child) for record in records for child in _children(record)]
    own = (key for key in records[0] if vocabulary.is_id(key) and not points_down(key))
    matches, known = {}, {}
    for key in sorted(dict.fromkeys([*NAMES, *own]), key=lambda key: not vocabulary.is_id(key)):
        known[key] = {record[key] for record in records if isinstance(record.get(key), str)}
        matches[key] = sum(
            (name := _mentioned(child, key, known[key])) in known[key] and name != record.get(key)
            for record, child in mentions
        )
    key = max(matches, key=matches.__getitem__)
    if not matches[key]:
        return None
    nodes: dict[str, dict[str, Any]] = {}
    links: list[tuple[str, str]] = []
    stack: list[tuple[Any, str | None]] = [(record, None) for record in reversed(records)]
    while stack:
        node, parent = stack.pop()
        if parent is None or (name := _mentioned(node, key, known[key])) is None:
            name = node.get(key) if isinstance(node, dict) else None
            if not isinstance(name, str) or name in nodes:
                fault = f"two have {quote(name)}" if isinstance(name, str) else "one has none"
                raise InputError(f"The nodes are linked by {quote(key)}, but {fault}. Mend it.")
            nodes[name] = {k: value for k, value in node.items() if not points_down(k)}
            stack += [(child, name) for child in reversed(_children(node))]
        if parent is not None:
            links.append((parent, name))
    links += _parent_links(nodes, set(links), key)
    unlisted: dict[str, dict[str, Any]] = {
        name: {} for link in links for name in link if name not in nodes
    }
    graph = from_nodes(nodes | unlisted, links)
    graph.notes.append(routine(f"Matched the children to the records by {quote(key)}."))
    if unlisted:
        graph.notes.append(
            note(f"Added {count(len(unlisted), 'item')} with no record: {some(unlisted)}.")
        )
    return graph


def _parent_links(
    nodes: dict[str, dict[str, Any]], found: set[tuple[str, str]], key: str
) -> list[tuple[str, str]]:
    """The links that only the child states, under a key whose other values agree with the rest."""
    stated = defaultdict(list)
    for name, node in nodes.items():
        for field in filter(points_up, node):
            for parent in node[field] if isinstance(node[field], list) else [node[field]]:
                is_object = isinstance(parent, dict)
                upper = (parent.get(key) or reference(parent)) if is_object else parent
                if isinstance(upper, str) and upper in nodes and upper != name:
                    stated[field].append((upper, name))
    agreeing = [links for links in stated.values() if not found.isdisjoint(links)]
    return [link for links in agreeing for link in links if link not in found]


def _children(node: dict[str, Any]) -> list[Any]:
    """Return the children under a key. One such as child_count holds no list, and so has none."""
    held = [value for key, value in node.items() if value and points_down(key)]
    lone = [node[key] for key in CHILDREN if node.get(key) and not isinstance(node[key], list)]
    return [child for value in held if isinstance(value, list) for child in value] + lone


def _mentioned(child: Any, key: str, known: set[str]) -> str | None:
    """The name in a child that only points to a node: "a", {"id": "a"}, or a stub of a record."""
    if isinstance(child, dict) and isinstance(child.get(key), str) and vocabulary.is_id(key):
        is_stub = child[key] in known and not _children(child)
        return child[key] if is_stub or len(child) == 1 else None
    if isinstance(child, dict) and key not in child and not _children(child):
        return name if (name := reference(child)) in known else None
    return child if isinstance(child, str) else None
