"""OBO ontologies: terms by id, under their is_a parents and any other relation asked for.

The lines are split here, since obonet takes a comment or a qualifier for part of an id unless a
space comes before it, and drops the qualifiers that say whether a link holds.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeAlias
from zlib import crc32

from posim_nb.errors import InputError
from posim_nb.messages import note, quote
from posim_nb.orders.details import Retired
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.graphs.network import PassedOver
from posim_nb.readers.formats.ontologies.ontology import Ontology, followed_links
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

Tags: TypeAlias = dict[str, dict[str, list[str]]]
"""For each tag, every term's values as they are written."""

_STANZA = re.compile(r"^[ \t]*\[(\w+)\][ \t]*(?:!.*)?$", re.MULTILINE)
_PROSE = {"comment", "property_value"}  # long, and of no use here
_LINKS = ("is_a", "intersection_of", "relationship")
_TEXTS = {"name", "xref", "created_by"}  # any other value is made of ids, which hold no ! or {
_IDS = re.compile(r"(?:[^\\!{]++|\\.)*+")
# Chemical names hold braces, so only a block such as {source="x"} ends a text.
_TEXT = re.compile(r'(?:[^\\!{"]++|\\.|"[^"]*+"|"|\{(?!\s*[\w:.-]++\s*=)|(?<=\S)!(?!\s+\S))*+')
# A link under a condition, or one that need not or cannot have a far end.
_NOT_A_LINK = re.compile(
    r'\{[^!]*?\b(?:gci_relation\s*=|(?:max|min)?[cC]ardinality\s*=\s*"?0\b|all_only\s*=\s*"?true)'
)


def parse_obo(source: Source, request: Request) -> Content:
    text = source.text
    header, *stanzas = _STANZA.split(text)
    terms, tags = _terms(stanzas)
    prose = {"definitions": tags.pop("def", {}), "synonyms": tags.pop("synonym", {})}
    found = list(_links(tags))
    values = {
        tag: {term: [_value(tag, value) for value in held] for term, held in by_term.items()}
        for tag, by_term in tags.items()
    }
    attributes: dict[str, dict[str, Any]] = {
        tag: {term: held if len(held) > 1 else held[0] for term, held in by_term.items()}
        for tag, by_term in values.items()
    }
    attributes["name"] = {term: names[-1] for term, names in values.get("name", {}).items()}
    for default in _header(header, "default-namespace")[:1]:
        attributes["namespace"] = dict.fromkeys(terms, default) | attributes.get("namespace", {})
    successors = values.get("replaced_by", {})
    obsolete = {
        term: Retired(attributes["name"].get(term), "obsoleted", tuple(successors.get(term, ())))
        for term, flags in values.get("is_obsolete", {}).items()
        if flags[-1] == "true"
    }
    merged = {old: term for term, olds in values.get("alt_id", {}).items() for old in olds}

    passed, followed = PassedOver(), request.relations or ["is_a"]
    stated = []
    for kind, upper, lower, holds in found:
        if lower not in obsolete and holds:
            stated.append((kind, upper, lower))
        elif lower not in obsolete and kind in followed:
            passed.add("link", "that the file makes conditional, optional or negative", lower)
    links, notes = followed_links(stated, request, {link[0] for link in found})
    implied: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for kind, upper, lower in _implied(header, values):
        if upper not in obsolete and lower not in obsolete:
            implied[kind].append((upper, lower))
    if terms and not text.endswith("\n") and stanzas[-2] == "Term":
        notes.append(note("The last line has no line end. Check that the file is not truncated."))
    imports = _header(header, "import")
    ontology = Ontology(terms, links, attributes, obsolete, merged, imports, notes, passed)
    ontology.implied = [link for kind in followed for link in implied[kind]]
    ontology.equivalent = implied["equivalent_to"] if "is_a" in followed else []
    others = defaultdict(list)
    for kind, upper, lower in stated:
        if kind not in followed:
            others[f"{kind} links"].append(f"{lower} {upper}")
    for noun, by_term in prose.items():
        others[noun] = [term + text.strip() for term, held in by_term.items() for text in held]
    sums = {noun: frozenset(map(crc32, map(str.encode, held))) for noun, held in others.items()}
    return Content([replace(ontology.network(), uncompared=sums)])


def _implied(header: str, values: Tags) -> Iterator[tuple[str, str, str]]:
    """Each relation, upper and lower term that unions, equivalences and macros give."""
    for tag, kind in (("union_of", "is_a"), ("equivalent_to", "equivalent_to")):
        yield from ((kind, term, end) for term, ends in values.get(tag, {}).items() for end in ends)
    macros = defaultdict(list)
    for macro, prefix, rest in re.findall(r"(?m)^treat-xrefs-as-(\S+?): *(\S+)([^!\n]*)", header):
        macros[prefix].append((macro, *rest.split()))
    for term, xrefs in values.get("xref", {}).items() if macros else ():
        for xref in (written.split(" ")[0] for written in xrefs):
            for macro, *rest in macros.get(xref.partition(":")[0], ()):
                if macro in ("is_a", "genus-differentia"):
                    yield "is_a", xref, term
                elif macro in ("has-subclass", "reverse-genus-differentia"):
                    yield "is_a", term, xref
                elif macro == "equivalent":
                    yield "equivalent_to", term, xref
                elif macro == "relationship" and rest:
                    yield rest[0], xref, term
                if macro.endswith("genus-differentia") and len(rest) == 2:
                    yield rest[0], rest[1], xref if macro.startswith("reverse") else term


def _terms(stanzas: list[str]) -> tuple[dict[str, None], Tags]:
    """Return the terms' ids and their tags. A term may be told in several stanzas."""
    terms: dict[str, None] = {}
    tags: Tags = defaultdict(lambda: defaultdict(list))
    for kind, body in zip(stanzas[::2], stanzas[1::2], strict=True):
        if kind != "Term":
            continue
        clauses = list(_clauses(body))
        term = next((_value(tag, value) for tag, value in clauses if tag == "id"), None)
        if not term:
            said = "A [Term] has no id. The file is truncated or damaged: download it again."
            raise InputError(said)
        terms[term] = None
        for tag, value in clauses:
            if tag != "id":
                tags[tag][term].append(value)
    return terms, tags


def _clauses(body: str) -> Iterator[tuple[str, str]]:
    for line in body.split("\n"):
        tag, colon, value = line.strip().partition(":")
        if tag in _PROSE or tag.startswith("!") or not (tag or colon):
            continue
        if not colon or not tag:
            raise InputError(
                f"The line {quote(line)} is not of the form tag: value. "
                "The file is truncated or is not OBO: download it again."
            )
        yield tag.rstrip(), value


def _value(tag: str, written: str) -> str:
    """A value without its qualifiers, its comment and its escapes.

    >>> _value("is_a", ' Z:1{source="Y"}! cloth'), _value("name", r" 2-{oxy}\\, raw ! a guess")
    ('Z:1', '2-{oxy}, raw')
    """
    value = (_TEXT if tag in _TEXTS else _IDS).match(written)[0].strip()  # type: ignore[index]
    if "\\" in value:
        return re.sub(r"\\(.)", lambda found: " " if found[1] in "nWt" else found[1], value)
    return value


def _links(tags: Tags) -> Iterator[tuple[str, str, str, bool]]:
    """Each relation, upper and lower term, and whether the link always holds.

    A term is a kind of each part of its definition, so intersection_of states links too.
    """
    for tag in _LINKS:
        for term, held in tags.get(tag, {}).items():
            for written in held:
                words = _value(tag, written).split()
                if tag == "is_a" or (tag == "intersection_of" and len(words) == 1):
                    words.insert(0, "is_a")
                if len(words) > 1:
                    holds = "{" not in written or not _is_void(written)
                    yield words[0], words[1], term, holds


def _is_void(written: str) -> bool:
    qualifiers = written[_IDS.match(written).end() :]  # type: ignore[union-attr]
    return bool(_NOT_A_LINK.match(qualifiers)) and 'all_some="true"' not in qualifiers


def _header(header: str, tag: str) -> list[str]:
    return [_value(tag, value) for value in re.findall(rf"^{tag}:(.+)", header, re.MULTILINE)]


def is_obo(source: Source) -> bool:
    has_term = re.search(r"^\[Term\][ \t]*(!.*)?$", source.head, re.MULTILINE)
    return bool(has_term) or source.head.startswith("format-version:")
