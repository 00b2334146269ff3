"""YAML, which has the shapes of JSON.

The document is put together from the parser's events, so no tag ever makes an object, and every
value stays the text that was written: NO is Norway, and 1.10 is not 1.1.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from posim_nb.errors import InputError
from posim_nb.messages import quote
from posim_nb.readers import limits
from posim_nb.readers.content.cells import shape
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.common.faults import damaged, too_deep
from posim_nb.readers.formats.documents.records import as_object
from posim_nb.readers.formats.documents.shapes import from_document
from posim_nb.readers.formats.format import Format
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_NULLS = {"", "~", "null", "Null", "NULL"}
_TAG = re.compile(r"!|tag:yaml\.org,2002:(str|int|float|bool|null|timestamp|o?map|seq|set|merge)")
_KEY = r"""("[^"]*+"|'[^']*+'|[^\t"'#{\[][^\t]*?) ?:(?: ++|$)"""
_ENTRY = re.compile(rf"( *+(?:- ++)*+)(?:{_KEY})?(.*)")


@dataclass
class _Open:
    """A list or a mapping whose end has not come yet. A mapping holds keys and values in turn."""

    anchor: str | None
    start: int
    held: list[Any] = field(default_factory=list)
    height: int = 0


def _load(text: str) -> Any:
    import yaml

    stack, size = [_Open(None, 0)], 0
    anchors: dict[str | None, tuple[Any, int, int]] = {}  # the value, its size and its height
    value: Any
    loader = yaml.CSafeLoader if yaml.__with_libyaml__ else yaml.SafeLoader
    try:
        for event in yaml.parse(text, loader):
            if (tag := getattr(event, "tag", None)) and not _TAG.fullmatch(tag):
                raise InputError(f"The YAML tag {quote(tag)} is never loaded. Save plain values.")
            if isinstance(event, yaml.ScalarEvent):
                is_null = event.value in _NULLS and not event.style
                value, height = None if is_null else event.value, 0
                anchors[event.anchor] = value, 1 + len(event.value) // 20, 0
                size += 1
            elif isinstance(event, yaml.CollectionStartEvent):
                stack.append(_Open(event.anchor, size))
                value, height, size = stack[-1], 0, size + 1
            elif isinstance(event, yaml.CollectionEndEvent):
                done = stack.pop()
                is_list = isinstance(event, yaml.SequenceEndEvent)
                value, height = done.held if is_list else _mapping(done.held), done.height + 1
                anchors[done.anchor] = value, size - done.start, height
            elif isinstance(event, yaml.AliasEvent):
                value, more, height = _aliased(anchors, event.anchor)
                size += more
            else:
                continue
            _check_limits(size, len(stack) + height, len(text))
            if value is not stack[-1]:
                stack[-1].held.append(value)
                stack[-1].height = max(stack[-1].height, height)
    except yaml.YAMLError as error:
        if "nesting depth" in str(error):  # the scanner runs ahead of the events
            raise too_deep() from None
        raise damaged("YAML", re.sub(r'in "<[^>]*>", ', "at ", str(error))) from None
    documents = [document for document in stack[0].held if document is not None]
    return documents[0] if len(documents) == 1 else documents


def _aliased(
    anchors: dict[str | None, tuple[Any, int, int]], name: str | None
) -> tuple[Any, int, int]:
    if name not in anchors:
        raise damaged("YAML", f"the alias {quote(name)} stands before or inside its anchor")
    return anchors[name]


def _check_limits(values: int, depth: int, characters: int) -> None:
    if depth > 2 * limits.NESTING + 1:  # a node and the list of its children are one level
        raise too_deep()
    if values > max(characters, limits.ALIASED_VALUES):
        raise InputError(
            f"The file's aliases stand for more values than it has characters, and more than "
            f"{limits.ALIASED_VALUES:,}, which is the limit. "
            "Save it without aliases, or as a list of items with their parents."
        )


def _mapping(held: list[Any]) -> dict[str, Any]:
    pairs = list(zip(held[::2], held[1::2], strict=True))
    if any(isinstance(key, list | dict) for key, _ in pairs):
        raise InputError("A key of the YAML is a list or a mapping. Give each key as a name.")
    merged: dict[str, Any] = {}
    for value in (value for key, value in pairs if key == "<<"):
        for defaults in reversed(value if isinstance(value, list) else [value]):
            merged |= defaults if isinstance(defaults, dict) else {}
    return merged | as_object([("null" if k is None else k, v) for k, v in pairs if k != "<<"])


def _recognises(source: Source) -> bool:
    """Keys that open blocks, or records, or numbers by name. A title can hold a colon too."""
    if source.head.startswith("%YAML"):
        return True
    lines = [line.rstrip() for line in source.head.split("\n")[:300]]
    used = [line for line in lines if line.strip(" -.") and not line.lstrip().startswith("#")]
    entries = [found.groups() for line in used if (found := _ENTRY.match(line[:300]))]
    if len(entries) < 2 or any(not margin and not key for margin, key, _ in entries):
        return False
    keys = [key for _, key, _ in entries if key]
    opens = any(key and re.fullmatch(r"(&\S+ ?)?([\[{].*)?", value) for _, key, value in entries)
    has_fields = any(key and margin.isspace() for margin, key, _ in entries)
    is_flow = all("-" in margin and rest.startswith("{") for margin, _, rest in entries)
    is_numbers = len(keys) == len(entries) and all(shape(v) == "number" for _, _, v in entries)
    return ((opens or has_fields) and _parses(source)) or is_flow or is_numbers


def _parses(source: Source) -> bool:
    """An outline may have colons too. A file that is named as YAML gets YAML's own complaint."""
    import yaml

    if source.origin.extension in ("yaml", "yml"):
        return True
    head = source.head if len(source.head) < 20_000 else source.head[:20_000].rpartition("\n")[0]
    try:
        events = list(islice(yaml.parse(head, yaml.SafeLoader), 300))
    except yaml.YAMLError:
        return False
    plain: list[Any] = [
        event for event in events if isinstance(event, yaml.ScalarEvent) and not event.style
    ]
    # YAML would fold the bullets under a name with no colon into that name.
    written = (head[event.start_mark.index : event.end_mark.index] for event in plain)
    return not any(re.search(r"\n *[-*] ", text) for text in written)


def _parse(source: Source, request: Request) -> Content:
    return Content([from_document(_load(source.text), request.sheet)])


FORMAT = Format("yaml", _recognises, _parse, extensions=("yml",), options=("sheet",))
