"""Documents whose parts name each other: graphs, lists of names, and records with ids or codes."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from itertools import chain
from typing import Any

from posim_nb.errors import InputError
from posim_nb.messages import count, loss, note, quote, routine, some
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import clean
from posim_nb.readers.content.parts import Nested, Network
from posim_nb.readers.content.table import Table
from posim_nb.readers.formats.documents.nested import is_adjacency, named_tree
from posim_nb.readers.formats.documents.records import (
    CHILDREN,
    NAMES,
    Node,
    are_objects,
    from_records,
    points_down,
    points_up,
    reference,
)
from posim_nb.readers.formats.faults import check_depth, undirected
from posim_nb.readers.formats.graphs.network import from_nodes, network

_LABELS = ("name", "label", "title", "text", "description")


def as_graph(data: Node) -> Network | None:
    """Return the network, if this is a graph as networkx, d3 or Cytoscape writes it.

    Links have a source and a target, or stand in a list for each node under "adjacency".
    """
    held = data["elements"] if isinstance(data.get("elements"), dict) else data
    key = next((key for key in ("links", "edges", "adjacency") if key in held), None)
    if key is None or not isinstance(held.get("nodes"), list):
        return None
    if data.get("directed") is False:
        raise undirected('set "directed" to true')
    try:
        listed = list(map(_fields, held["nodes"]))
        ids = [node.get("id", str(at)) for at, node in enumerate(listed)]
        nodes = dict(zip(ids, listed, strict=True))
        if key == "adjacency":
            rows = zip(ids, held[key], strict=True)
            links = [(upper, lower["id"]) for upper, row in rows for lower in row]
        else:
            links = [(link["source"], link["target"]) for link in map(_fields, held[key])]
        unknown = [end for link in links for end in link if end not in nodes]
    except (KeyError, TypeError, AttributeError, ValueError):
        raise InputError(
            'A graph needs nodes with an "id", and links with a "source" and a "target", or else '
            'an "adjacency" list for each node.'
        ) from None
    if unknown:
        raise InputError(f"Links name {some(unknown)}, which the nodes do not list. Add them.")
    if twice := [name for name, node in zip(ids, listed, strict=True) if nodes[name] != node]:
        said = f"Several nodes have the same id, and the last of each was kept: {some(twice)}."
        return from_nodes(nodes, links, loss(said))
    return from_nodes(nodes, links)


def _fields(element: Node) -> Node:
    """Return an element's fields, which Cytoscape keeps under "data"."""
    is_wrapped = isinstance(element.get("data"), dict) and not {"id", "source"} & set(element)
    return element["data"] if is_wrapped else element


def named_lists(data: Node) -> Table | Network:
    """Return flat lists as links if they name each other, and else as a table of their items."""
    lists = {
        key: [str(name) for name in value or () if name is not None]
        for key, value in data.items()
        if isinstance(value, list | None)
    }
    if blank := [key for key, names in lists.items() if not all(map(clean, [key, *names]))]:
        raise InputError(f"The key {quote(blank[0])} or a name in its list is empty. Mend it.")
    others = [key for key in data if key not in lists]
    notes = [loss(f"Left out the keys that hold no list: {some(others, 12)}.")] if others else []
    if is_adjacency(lists):
        links = [(key, name) for key, names in lists.items() for name in names]
        said = note("Read each key as the parent of the names in its list.")
        return network(dict.fromkeys(chain(lists, *lists.values())), links, {}, said, *notes)
    rows = [
        {"item": name, "list": key, "position": at if name else None}
        for key, names in lists.items()
        for at, name in enumerate(names or [""], 1)  # an empty list is still a group
    ]
    return replace(from_records(rows), from_lists=True, notes=notes)


def by_reference(records: list[Node]) -> Network | None:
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
    nodes: dict[str, Node] = {}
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
    unlisted: dict[str, Node] = {name: {} for link in links for name in link if name not in nodes}
    notes = [routine(f"Matched the children to the records by {quote(key)}.")]
    if unlisted:
        notes += [note(f"Added {count(len(unlisted), 'item')} with no record: {some(unlisted)}.")]
    return from_nodes(nodes | unlisted, links, *notes)


def _parent_links(
    nodes: dict[str, Node], found: set[tuple[str, str]], key: str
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


def _children(node: Node) -> list[Any]:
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


def is_keyed_records(data: Node) -> bool:
    """Whether nearly all the objects share a field. In a tree of names, each has its own keys."""
    if not are_objects(values := list(data.values())):
        return False
    fields = [
        key
        for key, value in values[0].items()
        if (isinstance(value, str) and (key[:1].islower() or any(map(str.isalpha, value))))
        or (isinstance(value, list) and (points_up(key) or points_down(key)))
    ]
    return any(sum(key in value for value in values) >= 0.9 * len(values) for key in fields[:20])


def by_code(data: Node) -> Network | Nested | None:
    """The hierarchy of keyed records, as in {"A": {"name": "Tools", "children": {"A1": …}}}."""
    if _keyed_children(data) and any(isinstance(data.get(key), str) for key in _LABELS):
        own = next(data[key] for key in ("code", "id", *_LABELS) if isinstance(data.get(key), str))
        data = {own: data}
    if not are_objects(data.values()) or not any(map(_keyed_children, data.values())):
        return None
    roots: list[Node] = []
    nodes: dict[str, Node] = {}
    links: list[tuple[str, str]] = []
    is_unique = True
    stack: list[tuple[str, Any, str | None, list[Node], int]]
    stack = [(code, value, None, roots, 1) for code, value in reversed(data.items())]
    while stack:
        code, value, parent, siblings, depth = stack.pop()
        check_depth(depth)
        fields, below = _fields_and_children(code, value)
        is_unique &= nodes.setdefault(code, fields) == fields
        if parent is not None:
            links.append((parent, code))
        held: list[Node] = []
        siblings.append({"name": code} | fields | {"children": held})
        stack += [(key, child, code, held, depth + 1) for key, child in reversed(below.items())]
    # A key that comes twice with two names is a code only among its siblings.
    if not is_unique or not any("name" in fields for fields in nodes.values()):
        return named_tree(roots, "children")
    said = routine("The keys are the items, and their names the labels.")
    return replace(from_nodes(nodes, links, said), is_top_down=True)


def _keyed_children(node: Node) -> bool:
    return any(isinstance(held, dict) and held and points_down(key) for key, held in node.items())


def _fields_and_children(code: str, value: Any) -> tuple[Node, Node]:
    """A record's own fields, and its children. A leaf may be only its name."""
    if isinstance(value, list) and value:
        raise InputError(f"{quote(code)} holds a list, where its siblings hold a record. Mend it.")
    if not isinstance(value, dict):
        return {"name": value} if isinstance(value, str) else {}, {}
    fields: Node = {}
    below: Node = {}
    for key, held in value.items():
        if points_down(key) and isinstance(held, dict):
            below |= held
        elif points_down(key) and isinstance(held, list):
            if not all(isinstance(child, str) for child in held):
                said = f"The children of {quote(code)} are a list, where others are keyed."
                raise InputError(f"{said} Mend it.")
            below |= dict.fromkeys(held)
        else:
            fields[key] = held
    name = next((fields[key] for key in _LABELS if isinstance(fields.get(key), str)), None)
    return fields | ({} if name is None else {"name": name}), below
