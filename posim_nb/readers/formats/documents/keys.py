"""What a key of a record is for: it names the record, or points up or down from it."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from posim_nb.readers.content import vocabulary

NAMES = ("name", "label", "title", "text", "id", "key", "code")
CHILDREN = ("children", "_children", "subcategories")
_DOWN = frozenset({"child", "children", "childs", "kids", "narrower"})
_UP = vocabulary.PARENT | {"parents", "ancestors", "superclasses", "supertypes", "hypernyms"}
_SUB = (
    "subcategor",
    "subclass",
    "subtype",
    "subtopic",
    "subgroup",
    "subnode",
    "subfield",
    "hyponym",
)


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


def name_keys(node: dict[str, Any]) -> list[str]:
    """The keys under which a record has a name or an id, those that are only that first."""
    plain = [key for key in NAMES if isinstance(node.get(key), str)]
    if plain or not any(map(points_down, node)):
        return plain
    words = frozenset(NAMES)
    named = (key for key, value in node.items() if isinstance(value, str))
    return [key for key in named if vocabulary.says(key, words) and not points_up(key)]


def reference(node: dict[str, Any]) -> str | None:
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
