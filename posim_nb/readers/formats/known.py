"""The list of formats, and the choice among them."""

from __future__ import annotations

from dataclasses import replace

from posim_nb.errors import InputError, check_option
from posim_nb.messages import Option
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
    outline,
    parquet,
    preflib,
    trec,
    unreadable,
    yaml,
)
from posim_nb.readers.formats.format import Format
from posim_nb.readers.formats.rdf import syntaxes as rdf
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

# The first that recognises a file reads it.
FORMATS = (
    excel.FORMAT,
    parquet.FORMAT,
    graphml.FORMAT,
    rdf.RDF_XML,
    rdf.JSON_LD,
    rdf.N_QUADS,
    rdf.TURTLE,
    obo.FORMAT,
    preflib.FORMAT,
    dot.FORMAT,
    gml.FORMAT,
    json.FORMAT,
    markdown.FORMAT,
    html.FORMAT,
    trec.FORMAT,
    yaml.FORMAT,
    outline.FORMAT,
    delimited.CSV,
    delimited.TSV,
    delimited.PATHS,
)
# An extension is accepted as a format too, since that is what people will try.
BY_WORD = {word: format for format in FORMATS for word in (format.name, *format.extensions)}
_OWN_OPTIONS = {
    "relations": "only OBO and RDF files have them",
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
    format = _format_of(source, named(request.format))
    for option, reason in _OWN_OPTIONS.items():
        if option not in format.options:
            request.refuse([option], reason)
    content = format.parse(source, request)
    return replace(content, notes=source.notes + content.notes)


def _format_of(source: Source, asked: Format | None) -> Format:
    binary = next((f for f in FORMATS if f.is_binary and f.recognises(source)), None)
    if binary is None:
        unreadable.refuse_binary(source)
    if asked and asked is not binary and (binary or (asked.is_binary and source.data)):
        what = binary.name if binary else "text"
        raise InputError(f"The file is {what}, not {asked.name}. Leave ", Option("format"), " out.")
    if found := binary or asked:
        return found
    unreadable.refuse_text(source)
    if found := next((f for f in FORMATS if not f.is_binary and f.recognises(source)), None):
        return found
    unreadable.refuse_markup(source)
    hinted = BY_WORD.get(source.origin.extension)
    return hinted if hinted and hinted.trusts_extension and not hinted.is_binary else delimited.CSV
