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
from posim_nb.readers.formats.documents.records import as_object
from posim_nb.readers.formats.documents.shapes import from_document
from posim_nb.readers.formats.faults import damaged, too_deep
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_NULLS = {"", "~", "null", "Null", "NULL"}
_FLOATS = {".inf": "Infinity", "+.inf": "Infinity", "-.inf": "-Infinity", ".nan": "NaN"}
_MERGE = object()
_TAG = re.compile(
    r"!|tag:yaml\.org,2002:(str|int|float|bool|null|timestamp|o?map|pairs|seq|set|merge)"
)
_KEY = r"""("[^"]*+"|'[^']*+'|[^\t"'#{\[][^\t]*?) ?:(?: ++|$)"""
_FLOW = re.compile(r"\s*- +(?:&\S+ +)?\{")
_OPENS = re.compile(r"(?:[&!]\S+ ?)*(?:[\[{].*)?")
_QUOTED = re.compile(r""""[^"]*\\[^"]*"|'[^']*(?:''|: |#)[^']*'|'[\d.]+'""")
_ENTRY = re.compile(rf"([ \t]*+(?:- ++)*+)(?:{_KEY})?(.*)")


@dataclass
class _Open:
    """A list or a mapping whose end has not come yet. A mapping holds keys and values in turn."""

    anchor: str | None
    start: int
    is_mapping: bool = False
    held: list[Any] = field(default_factory=list)
    height: int = 0


def _load(text: str) -> Any:
    """Return the document, or a list of several, within the limits on depth and aliases."""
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
                value, height = _scalar(event, stack[-1]), 0
                anchors[event.anchor] = value, 1 + len(event.value) // 20, 0
                size += 1
            elif isinstance(event, yaml.CollectionStartEvent):
                stack.append(_Open(event.anchor, size, isinstance(event, yaml.MappingStartEvent)))
                value, height, size = stack[-1], 0, size + 1
            elif isinstance(event, yaml.CollectionEndEvent):
                done = stack.pop()
                value = _mapping(done.held) if done.is_mapping else done.held
                height = done.height + 1
                anchors[done.anchor] = value, size - done.start, height
            elif isinstance(event, yaml.AliasEvent):
                if (name := event.anchor) not in anchors:
                    fault = f"the alias {quote(name)} stands before or inside its anchor"
                    raise damaged("YAML", fault)
                value, more, height = anchors[name]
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


def _scalar(event: Any, within: _Open) -> Any:
    """Return a scalar's value. Only one with no quotes can be null or infinite, or merge."""
    if event.style or event.tag == "tag:yaml.org,2002:str":
        return event.value
    if within.is_mapping and len(within.held) % 2 == 0:  # a key
        return _MERGE if event.value == "<<" else event.value
    return None if event.value in _NULLS else _FLOATS.get(event.value.lower(), event.value)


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
    for value in (value for key, value in pairs if key is _MERGE):
        for defaults in reversed(value if isinstance(value, list) else [value]):
            merged |= defaults if isinstance(defaults, dict) else {}
    own = [("null" if key is None else key, value) for key, value in pairs if key is not _MERGE]
    return merged | as_object(own)


def is_yaml(source: Source) -> bool:
    """Whether the text is plainly YAML.

    Keys that open blocks, or records, or numbers by name. A title can hold a colon too.
    """
    if source.head.startswith("%YAML"):
        return True
    lines = [line.rstrip() for line in source.lines]
    used = [line for line in lines if line.strip(" -.") and not line.lstrip().startswith("#")]
    entries = [found.groups() for line in used if (found := _ENTRY.match(line[:300]))]
    keys = [key for _, key, _ in entries if key]
    if source.origin.extension in ("yaml", "yml") and entries:
        is_marked = keys or "-" in entries[0][0] or entries[0][2].startswith(("{", "[", "? "))
        return bool(is_marked) and _parses(source) is not False
    bare = [margin for margin, key, _ in entries if not key and "-" not in margin]
    has_values = any(key and value for _, key, value in entries)
    if len(entries) < 2 or (2 * len(bare) >= len(entries) and not has_values):
        return False
    if _is_fields(entries):
        return _parses(source) is not False
    if any(not margin and not key for margin, key, _ in entries):
        return False
    opens = any(key and _OPENS.fullmatch(value) for _, key, value in entries)
    has_fields = any(key and margin.isspace() for margin, key, _ in entries)
    is_list = all("-" in margin for margin, _, _ in entries)
    is_flow = is_list and all(_FLOW.match(line) for line in used)
    is_written = is_list and (
        any(_QUOTED.fullmatch(rest) or margin.count("-") > 1 for margin, _, rest in entries)
        or source.head.startswith("---")
    )
    is_numbers = len(keys) == len(entries) and all(
        shape(value) == "number" or value.lower() in _FLOATS for _, _, value in entries
    )
    return is_flow or is_numbers or bool((opens or has_fields or is_written) and _parses(source))


def _is_fields(entries: list[tuple[Any, ...]]) -> bool:
    """Whether nearly all lines are keys that recur or open blocks, as in YAML, even damaged."""
    keys = [(key, value) for _, key, value in entries if key]
    is_indented = sum(bool(margin) for margin, _, _ in entries) >= len(entries) / 3
    repeats = len({key for key, _ in keys}) <= len(keys) / 2
    blocks = sum(not value for _, value in keys)
    is_dashed = sum(bool(key or "-" in margin) for margin, key, _ in entries) == len(entries)
    is_keyed = len(keys) >= 0.8 * len(entries)
    is_plain = (repeats and is_keyed) or (blocks > 1 and (is_keyed or is_dashed))
    return is_indented and is_plain and bool(entries[0][1])


def _parses(source: Source) -> bool | None:
    """Whether the head parses with no bullets folded into the name above. None on an error."""
    import yaml

    head = source.head if len(source.head) < 20_000 else source.head[:20_000].rpartition("\n")[0]
    try:
        events = list(islice(yaml.parse(head, yaml.SafeLoader), 300))
    except yaml.YAMLError:
        return None
    plain: list[Any] = [e for e in events if isinstance(e, yaml.ScalarEvent) and not e.style]
    written = (head[event.start_mark.index : event.end_mark.index] for event in plain)
    return not any(re.search(r"\n *[-*] ", text) for text in written)


def parse_yaml(source: Source, request: Request) -> Content:
    return Content([from_document(_load(source.text), request)])
