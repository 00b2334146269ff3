"""How each syntax of RDF is recognised, and what must be checked before it is parsed."""

from __future__ import annotations

import re
from functools import partial

from posim_nb.errors import InputError
from posim_nb.messages import Note
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.common import xml
from posim_nb.readers.formats.rdf import guards
from posim_nb.readers.formats.rdf.contexts import without_remote
from posim_nb.readers.formats.rdf.statements import Serialized
from posim_nb.readers.formats.rdf.terms import read_rdf
from posim_nb.readers.formats.rdf.vocabulary import PREFIXES
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_COMMENTS = r"(?:\s++|#.*+)*+"
_IRI = r'<[^<>"\n]*+>'
_SUBJECT = r'(?:<[\w+.-]*+[:#][^<>"\n]*+>|_:\S++)'
_TURTLE = re.compile(
    rf"{_COMMENTS}(?:(?i:@?prefix\s++[\w.-]*+:|@?base\s)\s*+{_IRI}|{_SUBJECT}\s*+(?:a\s++)?{_IRI})"
)
_QUAD = re.compile(rf'{_COMMENTS}{_SUBJECT} ++{_IRI} ++(?:".*"\S*+|\S++) ++{_SUBJECT} *+\.')


def _read(serialized: Serialized, request: Request, notes: list[Note]) -> Content:
    try:
        return Content([read_rdf(serialized, request)], notes=notes)
    except InputError as error:
        raise InputError(error.message, *(part for note in notes for part in (" ", note))) from None


def _parse_text(syntax: str, title: str, source: Source, request: Request) -> Content:
    return _read(Serialized(guards.checked_turtle(source.data), syntax, title), request, [])


def parse_rdfxml(source: Source, request: Request) -> Content:
    return _read(Serialized(guards.checked_xml(source.data), "RDF_XML", "RDF/XML"), request, [])


def parse_jsonld(source: Source, request: Request) -> Content:
    data, notes = without_remote(guards.checked_json(source.data))
    return _read(Serialized(data, "JSON_LD", "JSON-LD"), request, notes)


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


parse_nquads = partial(_parse_text, "N_QUADS", "N-Quads")
# N-Triples is a part of Turtle, and Turtle of TriG.
parse_turtle = partial(_parse_text, "TRIG", "Turtle or N-Triples")
