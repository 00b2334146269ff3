"""Nested trees: of nodes with a name and children, or of keys that are the names."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import product
from typing import Any

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, caution, note, quote, some
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import clean
from posim_nb.readers.content.parts import Nested
from posim_nb.readers.formats.documents.records import (
    CHILDREN,
    Node,
    from_records,
    name_keys,
    points_down,
    points_up,
)
from posim_nb.readers.formats.faults import check_depth


def children_key(nodes: list[Any]) -> str | None:
    """The key under which named nodes hold further named nodes."""
    for node, key in product(nodes, CHILDREN):
        if node.get(key) and isinstance(node[key], list) and _is_named(node):
            return key
    for node in filter(_is_named, nodes):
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
    """Return the tree of named nodes that hold their children under `key`."""
    name_key = next(name for root in roots for name in name_keys(root))
    keys = dict.fromkeys([key, *CHILDREN])  # d3 moves the children of a folded node to _children
    nodes: list[Node] = []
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
        check_depth(len(above) + 1)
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


def _not_followed(nodes: list[Node]) -> list[Note]:
    """Return notes on the keys that hold further objects or lists.

    Other lists may be tags or authors, so they are named but never taken for children.
    """
    held = [(k, v) for node in nodes for k, v in node.items() if v and isinstance(v, list | dict)]
    said = (
        f"Did not take what is under {some(dict(held), 12)} for children. "
        'If it belongs in the tree, list it under "children".'
    )
    has_nodes = any(isinstance(value, list) and any(map(_is_named, value)) for _, value in held)
    return [caution(said) if has_nodes else note(said)] if held else []


def is_adjacency(data: Node) -> bool:
    """Whether an object's lists name other keys of it, as in {"r": ["a"], "a": ["b"]}."""
    lists = ((key, value) for key, value in data.items() if isinstance(value, list))
    return any(isinstance(v, str) and v != key and v in data for key, value in lists for v in value)


def _entries(data: Any) -> Iterator[tuple[str, Any]]:
    """Every key of the objects in objects, with its value."""
    stack = [data]
    while stack:
        if isinstance(held := stack.pop(), dict):
            yield from held.items()
            stack += held.values()


def nests_names(data: Node) -> bool:
    """Whether inner objects have keys of their own. In records, such keys come again in each."""
    inner = [key for top in data.values() for key, held in _entries(top) if isinstance(held, dict)]
    if any(key[:1].islower() and points_down(key) for key in inner[:1000]):
        return False
    if len(inner) == 1:
        return inner[0][:1].isupper()
    return len(set(inner)) > 0.6 * len(inner)


def _attribute_keys(data: Any) -> set[str]:
    """The keys that describe a node, where others name its children.

    They hold plain values, and either come again in many nodes or are spelt unlike the names.
    """
    entries = list(_entries(data))
    names = [key for key, held in entries if isinstance(held, dict)]
    plain = Counter(key for key, held in entries if isinstance(held, str | bool))
    if not names or not plain:
        return set()
    recur = 2 * sum(times for times in plain.values() if times > 1) >= plain.total()
    is_spelt_apart = not any(key[:1].isupper() for key in plain) and (
        2 * sum(not key[:1].islower() for key in names) > len(names)
    )
    if not recur and not is_spelt_apart:
        return set()
    others = Counter(key for key, held in entries if isinstance(held, list) and key[:1].islower())
    lists = {key for key, times in others.items() if times > 1 or is_spelt_apart}
    return (plain.keys() | lists) - set(CHILDREN)


def keyed_tree(data: Node | list[Any]) -> Nested:
    """Return a tree whose keys are the names, as in {"Animals": {"Birds": ["Owl"]}}."""
    described = _attribute_keys(data)
    records: list[Node] = []
    paths: list[tuple[str, ...]] = []
    parents: list[int] = []
    stack: list[tuple[str | None, Any, int]] = [(None, data, -1)]
    lists: list[str] = []
    is_doubtful, widest = False, 0
    while stack:
        name, below, parent = stack.pop()
        if name is not None:
            above = paths[parent] if parent >= 0 else ()
            paths.append((*above, _checked(name, below, above)))
            parents.append(parent)
            records.append({"name": paths[-1][-1]})
            parent = len(paths) - 1
        if isinstance(below, dict):
            is_doubtful |= is_adjacency(below)
            own = {k: v for k, v in below.items() if k in described and not isinstance(v, dict)}
            if name is not None:
                records[-1] |= {"label" if key == "name" else key: own[key] for key in own}
            widest = max(widest, len(below))
            stack += [(key, below[key], parent) for key in reversed(below) if key not in own]
        elif isinstance(below, list):
            is_doubtful |= name is None and below is not data  # as ties are written
            widest = max(widest, len(below) * any(isinstance(v, dict) for v in below))
            lists += [name] if name and below else []
            stack += [(*_member(value), parent) for value in reversed(below)]
    table = from_records(records)
    if described:
        said = f"Took the keys {some(sorted(described), 8)} for attributes, and the rest for names."
        table.notes.append(note(said))
    if lists or is_doubtful:
        inner = [paths[at][-1] for at in set(parents) - {-1}]
        table.notes.append(_about_lists(lists, inner, is_doubtful=is_doubtful or widest == 1))
    return Nested(table, paths, parents)


def _member(value: Any) -> tuple[str | None, Any]:
    """Return the name of a list's entry, if it has one, and what lies below it.

    In a list, `Home: index.md` is a leaf with a remark, as a site's menu is written.
    """
    if isinstance(value, dict) and len(value) == 1:
        ((name, held),) = value.items()
        if isinstance(held, str):
            return name, None
    return (value, None) if isinstance(value, str) else (None, value)


def _checked(name: str, below: Any, above: tuple[str, ...]) -> str:
    """Return a key as an item's name, unless it cannot be one."""
    check_depth(len(above) + 1)
    if not clean(name):
        place = f" under {quote(above[-1])}" if above else ""
        raise InputError(f"An item{place} has no name. Give it one, or remove it.")
    if name in CHILDREN[:2] or (isinstance(below, str) and any(map(str.isalpha, below))):
        raise InputError(
            f"The file is neither records nor a tree of names: see the key {quote(name)}. "
            'Save a list of records, or nodes with a "name" and "children".'
        )
    return clean(name)


def _about_lists(lists: list[str], inner: list[str], *, is_doubtful: bool) -> Note:
    """Return the note on a list whose sequence is lost.

    A list in wrappers, or under a word for a rank or a tier, may be meant as a ranking.
    """
    said = "Read the keys as a hierarchy, in which the sequence of a list does not count."
    words = vocabulary.SEQUENCE | vocabulary.RANK | {"tier", "tiers"}
    is_doubtful |= any(vocabulary.says(name, words) for name in inner)
    is_doubtful |= all(re.fullmatch(r"[A-Z][+*-]*|Q?\d+", key) for key in lists)
    remedy = "For a ranking, tiers or links, save flat lists in one object, or pick it with "
    return caution(f"{said} {remedy}", Option("sheet"), ".") if is_doubtful else note(said)
