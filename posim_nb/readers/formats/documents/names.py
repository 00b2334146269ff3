"""Trees whose keys are the names, as in {"Animals": {"Birds": ["Owl"]}}."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, caution, note, quote, say, some
from posim_nb.readers import limits
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import clean
from posim_nb.readers.content.parts import Nested
from posim_nb.readers.formats.common.faults import too_deep
from posim_nb.readers.formats.documents.keys import CHILDREN, points_down
from posim_nb.readers.formats.documents.records import from_records
from posim_nb.readers.formats.documents.trees import is_adjacency


def _entries(data: Any) -> Iterator[tuple[str, Any]]:
    """Every key of the objects in objects, with its value."""
    stack = [data]
    while stack:
        if isinstance(held := stack.pop(), dict):
            yield from held.items()
            stack += held.values()


def nests_names(data: dict[str, Any]) -> bool:
    """Whether inner objects have keys of their own. In records, such keys come again in each."""
    inner = [key for top in data.values() for key, held in _entries(top) if isinstance(held, dict)]
    if any(key[:1].islower() and points_down(key) for key in inner[:1000]):
        return False
    if len(inner) == 1:
        return inner[0][:1].isupper()
    return len(set(inner)) > 0.6 * len(inner)


def attribute_keys(data: Any) -> set[str]:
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


def keyed_tree(data: dict[str, Any] | list[Any]) -> Nested:
    described = attribute_keys(data)
    records: list[dict[str, Any]] = []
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
    if len(above) >= limits.NESTING:
        raise too_deep()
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
    remedy = say(
        "For a ranking, tiers or links, save flat lists in one object, or pick it with ",
        Option("sheet"),
        ".",
    )
    return caution(f"{said} ", remedy) if is_doubtful else note(said)
