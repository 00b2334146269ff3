"""JSON and JSON Lines."""

from __future__ import annotations

import json
import re
from typing import Any

from posim_nb.errors import InputError
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.common.faults import too_deep
from posim_nb.readers.formats.documents.records import as_object
from posim_nb.readers.formats.documents.shapes import from_document
from posim_nb.readers.formats.format import Format

# Half of a surrogate pair is no character, and no column can hold it.
_HALF_PAIR = re.compile(r"(?i)(\\\\|\\ud[89ab]\w\w\\ud[c-f]\w\w)|\\ud[89a-f]\w\w")


def _load(text: str) -> Any:
    # Numbers stay text: 1.10 may be an id, and long ids do not fit a float.
    decoder = json.JSONDecoder(
        parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=as_object
    )
    text = _HALF_PAIR.sub(lambda found: found[1] or "\ufffd", text) if "\\u" in text else text
    try:
        first, end = decoder.raw_decode(text := text.strip())
        values = [first]
        while end < len(text):  # JSON Lines
            while text[end].isspace():
                end += 1
            value, end = decoder.raw_decode(text, end)
            values.append(value)
    except RecursionError:
        raise too_deep() from None
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(text) or not text.endswith(("]", "}"))
        state = "truncated" if is_cut or "Unterminated" in error.msg else "not valid JSON"
        raise InputError(
            f"The file is {state}: {error.msg.removesuffix(' at')} at line {error.lineno}, "
            f"column {error.colno}. Download it again, or mend that place."
        ) from None
    return values if len(values) > 1 else first


FORMAT = Format(
    "json",
    lambda source: re.match(r'\{\s*["}]|\[\s*[\[{"\]]', source.head),
    lambda source, request: Content([from_document(_load(source.text), request.sheet)]),
    extensions=("jsonl", "ndjson"),
    options=("sheet",),
)
