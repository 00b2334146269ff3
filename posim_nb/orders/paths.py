"""Hierarchies given as paths from the root, where an item is its own name."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable
from typing import Any, TypeAlias

import numpy as np

from posim_nb.errors import InputError
from posim_nb.messages import count, note, some
from posim_nb.orders.details import Details, objects
from posim_nb.orders.forest import Forest
from posim_nb.orders.inputs import Parts, as_list, distinct, is_missing

Path: TypeAlias = tuple[Hashable, ...]


def path_parts(given: Any) -> Parts:
    number: dict[tuple[int, Hashable], int] = {}
    paths: list[Path] = []
    parents: list[int] = []
    for row, entry in enumerate(as_list(given, "a list of paths"), 1):
        names = as_list(entry, 'each path as a tuple, such as ("Animals", "Birds")', ordered=True)
        names = _without_padding(names)
        if not distinct(names):
            raise InputError(f"Path {row} is empty. Leave it out.")
        parent = -1
        for depth, name in enumerate(names, 1):
            child = number.setdefault((parent, name), len(paths))
            if child == len(paths):
                paths.append(tuple(names[:depth]))
                parents.append(parent)
            parent = child

    items, repeated = _item_names(paths)
    told = note(
        f"Told apart {count(len(repeated), 'name')} found under several parents, "
        f"by the path: {some(repeated)}."
    )
    details = Details(paths=objects(paths), notes=(told,) if repeated else ())
    return Parts(items, Forest(np.array(parents, dtype=np.int64)), details)


def _without_padding(names: list[Any]) -> list[Any]:
    """A path without its empty cells.

    Rows of a table are padded to one length. None inside a path is left, to be refused.
    """
    names = [name for name in names if not isinstance(name, str) or name.strip()]
    while names and is_missing(names[-1]):
        names.pop()
    return names


def _item_names(paths: list[Path]) -> tuple[tuple[Hashable, ...], list[Hashable]]:
    """Each path's last name, or if that repeats, the shortest end that is the path's alone."""
    holders: dict[Hashable, list[int]] = defaultdict(list)
    for i, path in enumerate(paths):
        holders[path[-1]].append(i)
    repeated = [name for name, found in holders.items() if len(found) > 1]
    items = [path[-1] for path in paths]
    taken = {name for name, found in holders.items() if len(found) == 1}
    for name in repeated:
        left, length = holders[name], 2
        while left:
            ends = Counter(paths[i][-length:] for i in left)
            for i in left:
                if ends[end := paths[i][-length:]] == 1:
                    item = " > ".join(map(str, end)) if len(end) > 1 else name
                    while item in taken:  # a real name may look like a qualified one
                        item = f"{item}′"
                    items[i] = item
                    taken.add(item)
            left, length = [i for i in left if ends[paths[i][-length:]] > 1], length + 1
    return tuple(items), repeated
