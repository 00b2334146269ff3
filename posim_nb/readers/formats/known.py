"""The list of formats, and the choice among them.

A format's module is imported only for a file that shows its sign, so a plain CSV waits for none.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from importlib import import_module
from typing import Any, NamedTuple, TypeAlias

from posim_nb.errors import InputError, check_option
from posim_nb.messages import Option, quote
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats import delimited, unreadable
from posim_nb.readers.formats.sheets import as_member, find_member
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source, unpacked

Sign: TypeAlias = Callable[[Source], object]


class Format(NamedTuple):
    """A format. Its module has `parse_<name>`, and `is_<name>` unless the sign is proof enough."""

    name: str
    module: str
    sign: Sign
    """A quick test that every file of the format passes, and that few tables do."""
    extensions: str = ""
    """Further words for it, as an extension or as the option `format`."""
    options: tuple[str, ...] = ()
    """Which of `sheet`, `rooted` and `relations` it takes."""
    trusts_extension: bool = True
    """Whether a file that nothing recognises is parsed so, if that is its extension."""

    def recognises(self, source: Source) -> bool:
        """Whether the content is of this format. Extensions often lie, so they seldom count."""
        return bool(self.sign(source) and self.function("is", self.sign)(source))

    def function(self, verb: str, default: Any = None) -> Any:
        """Return the module's `is_<name>` or `parse_<name>`."""
        return getattr(
            import_module(f".{self.module}", __package__), f"{verb}_{self.name}", default
        )


def _magic(*starts: bytes) -> Sign:
    return lambda source: source.raw.startswith(starts)


def _opens(*starts: str) -> Sign:
    return lambda source: source.opening.lower().startswith(starts)


def _holds(*texts: str) -> Sign:
    return lambda source: any(text in source.head for text in texts)


def _has_line(pattern: str) -> Sign:
    return lambda source: re.search(f"\n(?:{pattern})", f"\n{source.head}\n")


def _may_be_markdown(source: Source) -> object:
    has_rule = _has_line(r"[ \t]*+(?:[-|:][-|: \t]*+\n|<table)")
    return source.origin.extension in ("md", "markdown") or has_rule(source)


def _may_be_yaml(source: Source) -> object:
    is_named = source.origin.extension in ("yaml", "yml")
    return is_named or ":" in source.opening or source.opening.startswith(tuple("-.%{[&!?"))


def _has_margin(source: Source) -> object:
    """Whether a line begins with an indent, a bullet, a number or a line character."""
    margin = r"\n(?:[-\t #│-╿|¦`+\\*•◦▪‣·–—_>=.]|[^\S\n]|\d++[.) ]\s|\[[A-Z]+\] )"
    return source.data[:1].isspace() or re.search(margin, f"\n{source.head}")


def _may_be_links(source: Source) -> bool:
    """Whether the text has no header such as id,parent, nor rows of names that end in a number."""
    first, *rows = source.lines[:51]
    is_header = re.fullmatch(r"[\w ]++(?:[,;\t][\w ]++)++", first)
    if is_header and all(map(vocabulary.is_familiar, re.split("[,;\t]", first))):
        return False
    valued = r"(?![ve]\s)(?=.*?[^\W\d_])[\w .,;\t\"'&()/+-]*[,;\t]-?\d[\d.eE+-]*+"
    return len(rows) < 50 or not all(re.fullmatch(valued, row) for row in rows)


_SHEET, _TREES, _RELATIONS = ("sheet",), ("sheet", "rooted"), ("relations",)
_ZIP_OR_OLE = _magic(b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_TRIPLES = _opens("<", "_:", "@", "prefix", "base")
_NEWICK = "nwk tre tree trees treefile contree nhx dnd"

# The first that recognises a file reads it.
_BINARY = (
    Format("excel", "excel", _ZIP_OR_OLE, "xlsx xlsm xlsb xls ods", _SHEET),
    Format("parquet", "parquet", _magic(b"PAR1")),
    Format("npy", "linkage", _magic(b"\x93NUMPY")),
)
_STRICT = (
    Format("nexus", "newick", lambda s: s.head[:6].upper() == "#NEXUS", "nex nxs", _TREES),
    Format("newick", "newick", lambda s: re.match(r"[\d\s]*+[(\[]", s.head), _NEWICK, _TREES),
    Format("linkage", "linkage", _has_line(r'[-+.\deE \t,;"]{7,}+\n')),
    Format("csv", "delimited", _holds('"'), "txt"),
    Format("graphml", "graphs.graphml", _opens("<")),
    Format("rdfxml", "ontologies.rdf_syntaxes", _opens("<"), "rdf owl rdfs", _RELATIONS),
    Format("obographs", "ontologies.obo_graphs", _opens("{"), "", _RELATIONS),
    Format("jsonld", "ontologies.rdf_syntaxes", _opens("{", "["), "json-ld", _RELATIONS),
    Format("nquads", "ontologies.rdf_syntaxes", _TRIPLES, "nq", _RELATIONS),
    Format(
        "turtle",
        "ontologies.rdf_syntaxes",
        _TRIPLES,
        "ttl nt ntriples n-triples n3 trig",
        _RELATIONS,
    ),
    Format("obo", "ontologies.obo", _holds("[Term]", "format-version:"), "", _RELATIONS),
    Format("preflib", "preflib", _holds("ALTERNATIVE"), "soc soi toc toi cat"),
    Format("dot", "graphs.dot", _opens("graph", "digraph", "strict", "/"), "gv"),
    Format("dagitty", "graphs.causal", _holds("{")),
    Format("tetrad", "graphs.causal", _holds("Graph Nodes:")),
    Format("gml", "graphs.gml", _holds("[")),
    Format(
        "json",
        "documents.json",
        _opens("{", "[", "/", "var ", "let ", "const "),
        "jsonl ndjson",
        _SHEET,
    ),
    Format("markdown", "pages.markdown", _may_be_markdown, "md", _SHEET, trusts_extension=False),
    Format("html", "pages.html", _opens("<"), "htm xhtml", _SHEET, trusts_extension=False),
    Format("trec", "trec", lambda s: s.opening.split()[3:], "run qrels", trusts_extension=False),
    Format("yaml", "documents.yaml", _may_be_yaml, "yml", _SHEET),
)
# Text of many kinds can pass for the first two, and the others are only asked for.
_LOOSE = (
    Format("outline", "outline", _has_margin, trusts_extension=False),
    Format("links", "graphs.lines", _may_be_links, trusts_extension=False),
    Format("tsv", "delimited", lambda _: False, trusts_extension=False),
    Format("paths", "delimited", lambda _: False, trusts_extension=False),
)
FORMATS = _BINARY + _STRICT + _LOOSE
# An extension is accepted as a format too, since that is what people will try.
BY_WORD = {word: each for each in FORMATS for word in (each.name, *each.extensions.split())}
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
    """Return what the file holds, or the file of an archive that the request names."""
    if not source.members:
        return replace(_parse_file(source, request), sha256=source.sha256)
    name, sheet = find_member(source, request)
    origin = replace(source.origin, file_name=name)
    member = unpacked(source.members[name](), origin, source.encoding)
    if member.members:
        raise InputError(f"{quote(name)} is an archive too. Unpack it, and pass one of its files.")
    content = as_member(_parse_file(member, replace(request, sheet=sheet)), name)
    return replace(content, sha256=source.sha256)


def _parse_file(source: Source, request: Request) -> Content:
    format = _format_of(source, request)
    for option, reason in _OWN_OPTIONS.items():
        if option not in format.options:
            request.refuse([option], reason)
    content = format.function("parse")(source, request)
    return replace(content, notes=source.notes + content.notes)


def _format_of(source: Source, request: Request) -> Format:
    """Return the format that was asked for, or that the content shows, or else the extension."""
    asked, binary = named(request.format), _first(_BINARY, source)
    if binary is None:
        unreadable.refuse_binary(source)
    if asked and asked is not binary and (binary or (asked in _BINARY and source.data)):
        what = binary.name if binary else "text"
        raise InputError(f"The file is {what}, not {asked.name}. Leave ", Option("format"), " out.")
    if found := binary or asked:
        return found
    unreadable.refuse_text(source)
    if found := _first(_STRICT, source):
        return found
    hinted = BY_WORD.get(source.origin.extension)
    if not hinted or hinted in _BINARY or not hinted.trusts_extension:
        hinted = BY_WORD["csv"]
    # A file that is named for a syntax, and shows some, gets that syntax's complaint.
    is_damaged = hinted.name not in ("csv", "yaml") and re.search(r'[][{}<>=:;"]', source.head)
    loose = (f for f in _LOOSE if f.name != "links" or not delimited.is_asked_for(request))
    if not is_damaged and (found := _first(loose, source)):
        return found
    unreadable.refuse_markup(source)
    return hinted


def _first(formats: Iterable[Format], source: Source) -> Format | None:
    return next((format for format in formats if format.recognises(source)), None)
