"""The list of formats, and the choice among them."""

from __future__ import annotations

import re
from dataclasses import replace

from posim_nb.errors import InputError, check_option
from posim_nb.messages import Option, quote
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats import (
    delimited,
    dot,
    excel,
    gml,
    graphml,
    html,
    json,
    markdown,
    obo,
    obo_graphs,
    outline,
    parquet,
    preflib,
    trec,
    unreadable,
    yaml,
)
from posim_nb.readers.formats.common.sheets import as_member, find_member
from posim_nb.readers.formats.format import Format
from posim_nb.readers.formats.links import causal
from posim_nb.readers.formats.links import lines as links
from posim_nb.readers.formats.rdf import syntaxes as rdf
from posim_nb.readers.formats.trees import matrix, newick, nexus
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source, unpacked

# The first that recognises a file reads it. The loose formats come last.
FORMATS = (
    excel.FORMAT,
    parquet.FORMAT,
    matrix.NPY,
    nexus.FORMAT,
    newick.FORMAT,
    matrix.TEXT,
    delimited.CSV,
    graphml.FORMAT,
    rdf.RDF_XML,
    obo_graphs.FORMAT,
    rdf.JSON_LD,
    rdf.N_QUADS,
    rdf.TURTLE,
    obo.FORMAT,
    preflib.FORMAT,
    dot.FORMAT,
    causal.DAGITTY,
    causal.TETRAD,
    gml.FORMAT,
    json.FORMAT,
    markdown.FORMAT,
    html.FORMAT,
    trec.FORMAT,
    yaml.FORMAT,
    outline.FORMAT,
    links.FORMAT,
    delimited.TSV,
    delimited.PATHS,
)
# An extension is accepted as a format too, since that is what people will try.
BY_WORD = {word: format for format in FORMATS for word in (format.name, *format.extensions)}
_PROSE = (delimited.CSV, markdown.FORMAT, yaml.FORMAT)  # an outline may be saved as any of these
_SYNTAX = re.compile(r'[][{}<>=:;"]')
_OWN_OPTIONS = {
    "relations": "only OBO and RDF files have them",
    "rooted": "only Newick and Nexus trees may lack a root",
    "sheet": "this file is not a workbook",
}


def named(word: str | None) -> Format | None:
    """The format that the caller asked for, if any."""
    if word is None:
        return None
    word = word.lower().lstrip(".") if isinstance(word, str) else word
    if not isinstance(word, str) or word not in BY_WORD:
        check_option("format", word, [format.name for format in FORMATS])
    return BY_WORD[word]


def parse(source: Source, request: Request) -> Content:
    content = _parse_member(source, request) if source.members else _parse_file(source, request)
    return replace(content, sha256=source.sha256)


def _parse_file(source: Source, request: Request) -> Content:
    format = _format_of(source, request)
    for option, reason in _OWN_OPTIONS.items():
        if option not in format.options:
            request.refuse([option], reason)
    content = format.parse(source, request)
    return replace(content, notes=source.notes + content.notes)


def _parse_member(source: Source, request: Request) -> Content:
    name, sheet = find_member(source, request)
    origin = replace(source.origin, file_name=name)
    member = unpacked(source.members[name](), origin, source.encoding)
    if member.members:
        raise InputError(f"{quote(name)} is an archive too. Unpack it, and pass one of its files.")
    return as_member(_parse_file(member, replace(request, sheet=sheet)), name)


def _format_of(source: Source, request: Request) -> Format:
    asked = named(request.format)
    binary = next((f for f in FORMATS if f.is_binary and f.recognises(source)), None)
    if binary is None:
        unreadable.refuse_binary(source)
    if asked and asked is not binary and (binary or (asked.is_binary and source.data)):
        what = binary.name if binary else "text"
        raise InputError(f"The file is {what}, not {asked.name}. Leave ", Option("format"), " out.")
    if found := binary or asked:
        return found
    unreadable.refuse_text(source)
    strict = (f for f in FORMATS if not f.is_binary and not f.is_loose)
    if found := next((f for f in strict if f.recognises(source)), None):
        return found
    hinted = BY_WORD.get(source.origin.extension, delimited.CSV)
    if hinted.is_binary or not hinted.trusts_extension:
        hinted = delimited.CSV
    # A file that is named for a syntax, and shows some, gets that syntax's complaint.
    is_damaged = hinted not in _PROSE and _SYNTAX.search(source.head)
    for format in FORMATS:
        is_table = format is links.FORMAT and delimited.is_asked_for(request)
        if format.is_loose and not is_damaged and not is_table and format.recognises(source):
            return format
    unreadable.refuse_markup(source)
    return hinted
