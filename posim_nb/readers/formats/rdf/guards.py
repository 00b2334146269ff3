"""What the RDF parser does not check: it takes any nesting and any entity, and a cut-off file."""

from __future__ import annotations

import re

import numpy as np
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.readers import limits
from posim_nb.readers.formats.common import xml
from posim_nb.readers.formats.common.faults import damaged, too_deep

_TURTLE_TOKENS = re.compile(
    rb'''"""(?:[^"\\]++|\\.|"(?!""))*+(?:""")?|'{3}(?:[^'\\]++|\\.|'(?!''))*+(?:'{3})?
    |"(?:[^"\\\n]++|\\.)*+"?|'(?:[^'\\\n]++|\\.)*+'?|\\.|\#.*?$|(<<|>>)|<[^>]*+>?''',
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_XML_ASIDES = re.compile(
    rb"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<\?.*?(?:\?>|\Z)", re.DOTALL
)
_VALUE_WITH_MARK = re.compile(rb"""=\s*+(?:"[^"<>]*+>[^"<]*+"|'[^'<>]*+>[^'<]*+')""")
_NOT_JSON_SYNTAX = bytes(set(range(256)) - set(b'"[]{}'))


def checked_turtle(data: bytes) -> bytes:
    """Return the text, or refuse it if it nests too deeply.

    Triples inside triples are freed by recursion, and enough of them end the process.
    """
    if data.count(b"<<") > limits.GRAPH_NESTING:
        marks = [mark == b"<<" for mark in _TURTLE_TOKENS.findall(data) if mark]
        _check_depth(np.where(marks, 1, -1))
    return data


def checked_json(data: bytes) -> bytes:
    marks = re.sub(rb'\\[\\"]', b"", data).translate(None, _NOT_JSON_SYNTAX)
    found = np.frombuffer(marks, np.uint8)
    is_quote = found == ord('"')
    brackets = found[~(np.logical_xor.accumulate(is_quote) | is_quote)]
    _check_depth(np.where((brackets == ord("[")) | (brackets == ord("{")), 1, -1))
    return data


def checked_xml(data: bytes) -> bytes:
    """The document with no declaration but its entities, each of which holds no other."""
    document = xml.document(data, "RDF/XML")
    body = document.body
    tags = _XML_ASIDES.sub(b"", body) if b"<!" in body or b"<?" in body else body
    if b"<!" in tags or any("<" in value for value in document.entities.values()):
        raise InputError(
            "The file has XML declarations among its elements, or elements in its entities. "
            "Export it again without entities."
        )
    steps = _tag_steps(tags)
    _check_depth(steps)
    if steps.sum() > 0:
        raise damaged("RDF/XML", f"it ends before </{document.root}>")
    declared = "".join(
        f'<!ENTITY {name} "{value.replace(chr(34), "&quot;")}">'
        for name, value in document.entities.items()
    )
    return f"<!DOCTYPE root [{declared}]>".encode() + body if declared else body


def _tag_steps(tags: bytes) -> NDArray[np.integer]:
    """For each tag, 1 if it opens an element, −1 if it closes one, and 0 if it does both."""
    found = np.frombuffer(tags + b" ", np.uint8)
    starts, ends = np.flatnonzero(found == ord("<")), np.flatnonzero(found == ord(">"))
    if len(ends) > len(starts):  # text and attributes may hold the second mark
        found = np.frombuffer(_VALUE_WITH_MARK.sub(b"", tags) + b" ", np.uint8)
        starts, ends = np.flatnonzero(found == ord("<")), np.flatnonzero(found == ord(">"))
    if len(ends) == 0 or ends[-1] < starts[-1]:
        raise damaged("RDF/XML", "it ends inside a tag")
    is_empty = found[ends[np.searchsorted(ends, starts)] - 1] == ord("/")
    return np.where(found[starts + 1] == ord("/"), -1, np.where(is_empty, 0, 1))


def _check_depth(steps: NDArray[np.integer]) -> None:
    if len(steps) and steps.cumsum().max() > limits.GRAPH_NESTING:
        raise too_deep(limits.GRAPH_NESTING)
