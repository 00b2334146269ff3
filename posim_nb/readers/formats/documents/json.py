"""JSON and JSON Lines."""

from __future__ import annotations

import json
import re
from typing import Any

from posim_nb.errors import InputError
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.documents.records import as_object
from posim_nb.readers.formats.documents.shapes import from_document
from posim_nb.readers.formats.faults import too_deep
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

# Half of a surrogate pair is no character, and no column can hold it.
_HALF_PAIR = re.compile(r"(?i)(\\\\|\\ud[89ab]\w\w\\ud[c-f]\w\w)|\\ud[89a-f]\w\w")
_COMMENTS = r"(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
_VARIABLE = r"(?:var|let|const) \w++ ?=\s*+"
_AROUND = re.compile(
    rf'(?m)("(?:[^"\\\n]|\\.)*+")|//.*+|/\*(?s:.*?)(?:\*/|\Z)|^#.*+|^{_VARIABLE}|;\s*+\Z'
)
# JavaScript's and Python's ways to write an object count too, so that they get JSON's complaint.
_OBJECT = rf"""\{{{_COMMENTS}(?:["}}]|'[^'\n]*+'\s*+:|(?<=\s)\w++\s*+:)"""
_PLAIN_LIST = r"(?:'[^'\n]*+'|-?[\d.]++)\s*+,(?=[^\]]*+\]\s*+(?:\Z|\[))"
_LIST = rf"""\[{_COMMENTS}(?:[\[{{"\]]|{_PLAIN_LIST})"""
_OPENING = re.compile(rf"{_COMMENTS}(?:{_VARIABLE})?(?:{_OBJECT}|{_LIST})")


def load(text: str) -> Any:
    """The document, or a list of those of JSON Lines. Comments and `var x =` are passed over."""
    try:
        return _load(text)
    except InputError:
        # Spaces keep the lines and columns that an error names.
        bare = _AROUND.sub(lambda found: found[1] or re.sub(".", " ", found[0]), text)
        if bare == text:
            raise
    return _load(bare)


def _load(text: str) -> Any:
    """Return the value of a JSON text, or the list of values of JSON Lines."""
    # Numbers stay text: 1.10 may be an id, and long ids do not fit a float.
    decoder = json.JSONDecoder(
        parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=as_object
    )
    text = _HALF_PAIR.sub(lambda found: found[1] or "\ufffd", text) if "\\u" in text else text
    try:
        text = text.rstrip()
        first, end = decoder.raw_decode(text, len(text) - len(text.lstrip()))
        values = [first]
        while end < len(text):  # JSON Lines
            while text[end].isspace():
                end += 1
            value, end = decoder.raw_decode(text, end)
            values.append(value)
    except RecursionError:
        raise too_deep() from None
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(text) or not text.endswith(("]", "}", ";"))
        state = "truncated" if is_cut or "Unterminated" in error.msg else "not valid JSON"
        raise InputError(
            f"The file is {state}: {error.msg.removesuffix(' at')} at line {error.lineno}, "
            f"column {error.colno}. Download it again, or mend that place."
        ) from None
    return values if len(values) > 1 else first


def is_json(source: Source) -> bool:
    """Whether the text opens as JSON does, and is not YAML that is written in braces."""
    found = _OPENING.match(source.head)
    is_yaml = source.origin.extension in ("yaml", "yml")
    return bool(found and not (is_yaml and (found[0][0] == "#" or found[0][-1] in ":,")))


def parse_json(source: Source, request: Request) -> Content:
    return Content([from_document(load(source.text), request)])
