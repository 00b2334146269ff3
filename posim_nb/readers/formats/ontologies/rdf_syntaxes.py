"""How each syntax of RDF is recognised, and what must be checked before it is parsed.

The parser takes any nesting, any entity and a cut-off file.
"""

from __future__ import annotations

import json
import re
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.messages import Note, caution, joined, some
from posim_nb.readers import limits
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats import xml
from posim_nb.readers.formats.faults import check_depth, damaged
from posim_nb.readers.formats.ontologies.rdf_statements import PREFIXES
from posim_nb.readers.formats.ontologies.rdf_terms import read_rdf
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_COMMENTS = r"(?:\s++|#.*+)*+"
_IRI = r'<[^<>"\n]*+>'
_SUBJECT = r'(?:<[\w+.-]*+[:#][^<>"\n]*+>|_:\S++)'
_TURTLE = re.compile(
    rf"{_COMMENTS}(?:(?i:@?prefix\s++[\w.-]*+:|@?base\s)\s*+{_IRI}|{_SUBJECT}\s*+(?:a\s++)?{_IRI})"
)
_QUAD = re.compile(rf'{_COMMENTS}{_SUBJECT} ++{_IRI} ++(?:".*"\S*+|\S++) ++{_SUBJECT} *+\.')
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
_MAY_BE_REMOTE = re.compile(rb'"@(?:context"\s*:\s*["\[]|import")')
_LINKS = "skos:broader skos:narrower skos:topConceptOf skos:hasTopConcept rdfs:subClassOf"
_USUAL: dict[str, Any] = {
    **PREFIXES,
    "id": "@id",
    "uri": "@id",
    "type": "@type",
    "graph": "@graph",
    "Concept": "skos:Concept",
    "Class": "rdfs:Class",
    "label": "rdfs:label",
    "deprecated": "owl:deprecated",
    "notation": "skos:notation",
    "name": "schema:name",
    **{name.split(":")[1]: {"@id": name, "@type": "@id"} for name in _LINKS.split()},
    "prefLabel": {"@id": "skos:prefLabel", "@container": "@language"},
}


def _read(data: bytes, syntax: str, title: str, request: Request, *notes: Note) -> Content:
    """Return the hierarchy in checked text. `syntax` is the parser's name for it."""
    import pyoxigraph

    # Lenient, as published IRIs hold spaces or lack a base, and here they are only names.
    parse = partial(pyoxigraph.parse, data, getattr(pyoxigraph.RdfFormat, syntax), lenient=True)
    try:
        return Content([read_rdf(parse, request)], notes=list(notes))
    except (SyntaxError, OSError, InputError) as error:
        refusal = error if isinstance(error, InputError) else damaged(title, error)
        raise InputError(joined(" ", [refusal.message, *notes])) from None


def parse_turtle(source: Source, request: Request) -> Content:
    """Return the hierarchy in N-Triples, or in Turtle or TriG, of which it is a part."""
    data, title = _checked_turtle(source.data), "Turtle or N-Triples"
    if re.fullmatch(rf"{_SUBJECT} {_IRI} .*\.", source.opening):
        with suppress(InputError):  # its own parser is a third quicker
            return _read(data, "N_TRIPLES", title, request)
    return _read(data, "TRIG", title, request)


def parse_nquads(source: Source, request: Request) -> Content:
    return _read(_checked_turtle(source.data), "N_QUADS", "N-Quads", request)


def parse_rdfxml(source: Source, request: Request) -> Content:
    return _read(_checked_xml(source.data), "RDF_XML", "RDF/XML", request)


def parse_jsonld(source: Source, request: Request) -> Content:
    data, notes = _without_remote(_checked_json(source.data))
    return _read(data, "JSON_LD", "JSON-LD", request, *notes)


def is_rdfxml(source: Source) -> bool:
    """Whether the text is RDF/XML. The rdf:RDF element may be left out around a single resource."""
    root = xml.root_name(source.head)
    is_resource = root in ("Description", "ConceptScheme", "Concept", "Class")
    return root == "RDF" or (is_resource and PREFIXES["rdf"] in source.head)


def is_jsonld(source: Source) -> bool:
    """Whether the text is JSON-LD with links. Records that only carry a context are not."""
    if not re.match(r'(?:\[\s*)?\{\s*"', source.head):
        return False
    if not any(keyword in source.data for keyword in (b'"@context"', b'"@id"', b'"@graph"')):
        return False
    words = (b"subClassOf", b"broader", b"narrower", b'"@graph"')
    return source.origin.extension == "jsonld" or any(word in source.data for word in words)


def is_nquads(source: Source) -> bool:
    return bool(_QUAD.match(source.head))


def is_turtle(source: Source) -> bool:
    return bool(_TURTLE.match(source.head))


def _checked_turtle(data: bytes) -> bytes:
    """Return the text, or refuse it if it nests too deeply.

    Triples inside triples are freed by recursion, and enough of them end the process.
    """
    if pl.Series([data]).bin.contains(b"<<")[0]:  # five times as quick as `in`
        marks = [mark == b"<<" for mark in _TURTLE_TOKENS.findall(data) if mark]
        _check_steps(np.where(marks, 1, -1))
    return data


def _checked_json(data: bytes) -> bytes:
    marks = re.sub(rb'\\[\\"]', b"", data).translate(None, _NOT_JSON_SYNTAX)
    found = np.frombuffer(marks, np.uint8)
    is_quote = found == ord('"')
    brackets = found[~(np.logical_xor.accumulate(is_quote) | is_quote)]
    _check_steps(np.where((brackets == ord("[")) | (brackets == ord("{")), 1, -1))
    return data


def _checked_xml(data: bytes) -> bytes:
    """The document with no declaration but its entities, each of which holds no other."""
    document = xml.Document(data, "RDF/XML")
    body = document.body
    tags = _XML_ASIDES.sub(b"", body) if b"<!" in body or b"<?" in body else body
    if b"<!" in tags or any("<" in value for value in document.entities.values()):
        raise InputError(
            "The file has XML declarations among its elements, or elements in its entities. "
            "Export it again without entities."
        )
    steps = _tag_steps(tags)
    _check_steps(steps)
    if steps.sum() > 0:
        raise damaged("RDF/XML", f"it ends before </{document.root}>")
    declared = "".join(
        f'<!ENTITY {name} "{value.replace(chr(34), "&quot;")}">'
        for name, value in document.entities.items()
    )
    return f"<!DOCTYPE root [{declared}]>".encode() + body if declared else body


def _tag_steps(tags: bytes) -> NDArray[np.integer]:
    """For each tag, 1 if it opens an element, −1 if it closes one, and 0 if it does both."""
    found, starts, ends = _tag_marks(tags)
    if len(ends) > len(starts):  # text and attributes may hold the second mark
        found, starts, ends = _tag_marks(_VALUE_WITH_MARK.sub(b"", tags))
    if len(ends) == 0 or ends[-1] < starts[-1]:
        raise damaged("RDF/XML", "it ends inside a tag")
    is_empty = found[ends[np.searchsorted(ends, starts)] - 1] == ord("/")
    return np.where(found[starts + 1] == ord("/"), -1, np.where(is_empty, 0, 1))


def _tag_marks(tags: bytes) -> tuple[NDArray[np.integer], ...]:
    found = np.frombuffer(tags, np.uint8)
    return found, np.flatnonzero(found == ord("<")), np.flatnonzero(found == ord(">"))


def _check_steps(steps: NDArray[np.integer]) -> None:
    check_depth(steps.cumsum().max(initial=0), limits.GRAPH_NESTING)


def _without_remote(data: bytes) -> tuple[bytes, list[Note]]:
    """Return JSON-LD in which the usual terms stand in for each context that is an address."""
    if not _MAY_BE_REMOTE.search(data):
        return data, []
    addresses: dict[str, None] = {}

    def mended(held: dict[str, Any]) -> dict[str, Any]:
        if isinstance(address := held.pop("@import", None), str):
            addresses[address] = None
        contexts = held.get("@context", [])
        contexts = contexts if isinstance(contexts, list) else [contexts]
        if remote := [context for context in contexts if isinstance(context, str)]:
            addresses.update(dict.fromkeys(remote))
            held["@context"] = [context for context in contexts if not isinstance(context, str)]
        return held

    try:
        document = json.loads(data, object_hook=mended)
    except (ValueError, RecursionError) as error:
        raise damaged("JSON-LD", error) from None
    if not addresses:
        return data, []
    said = (
        f"Did not fetch the context {some(addresses)}, and took terms such as broader and "
        "subClassOf in their usual sense. Links under other names are missing: to have them, "
        "paste the context into the file."
    )
    return json.dumps({"@context": _USUAL, "@graph": document}).encode(), [caution(said)]
