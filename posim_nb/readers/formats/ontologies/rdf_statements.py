"""The IRIs that bear on a hierarchy, and one pass of the parser that keeps their statements."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from posim_nb.readers.formats.faults import damaged

PREFIXES = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "skosxl": "http://www.w3.org/2008/05/skos-xl#",
    "isothes": "http://purl.org/iso25964/skos-thes#",
    "dcterms": "http://purl.org/dc/terms/",
    "schema": "https://schema.org/",
    "obo": "http://purl.obolibrary.org/obo/",
    "oboInOwl": "http://www.geneontology.org/formats/oboInOwl#",
}


def spellings(names: str) -> frozenset[str]:
    """Each name in full, and also short, as a JSON-LD file has it if its context lacks the prefix.

    >>> sorted(spellings("owl:Thing"))
    ['http://www.w3.org/2002/07/owl#Thing', 'owl:Thing']
    """
    short = names.split()
    full = [PREFIXES[prefix] + local for prefix, local in (name.split(":") for name in short)]
    return frozenset(short + full)


def local_name(iri: str) -> str:
    """Return the last part of an IRI.

    >>> local_name("http://example.org/tools#Saw"), local_name("http://example.org/saw/")
    ('Saw', 'saw')
    """
    return re.split("[#/:]", iri.rstrip("#/"))[-1] or iri


def _kinds(relation: str) -> str:
    refined = (f"isothes:{relation}{kind}" for kind in ("Generic", "Partitive", "Instantial"))
    return " ".join([f"skos:{relation}", f"skos:{relation}Transitive", *refined])


ROLES = {
    "type": "rdf:type",
    "broader": _kinds("broader"),
    "narrower": _kinds("narrower"),
    "topConceptOf": "skos:topConceptOf",
    "hasTopConcept": "skos:hasTopConcept",
    "subClassOf": "rdfs:subClassOf",
    "equivalentClass": "owl:equivalentClass",
    "intersectionOf": "owl:intersectionOf",
    "unionOf": "owl:unionOf owl:disjointUnionOf",
    "sameAs": "owl:sameAs",
    "broadMatch": "skos:broadMatch",
    "narrowMatch": "skos:narrowMatch",
    "subPropertyOf": "rdfs:subPropertyOf",
    "onClass": "owl:onClass",
    "qualifiedCardinality": "owl:qualifiedCardinality",
    "minQualifiedCardinality": "owl:minQualifiedCardinality",
    "first": "rdf:first",
    "rest": "rdf:rest",
    "onProperty": "owl:onProperty",
    "someValuesFrom": "owl:someValuesFrom",
    "imports": "owl:imports",
    "prefLabel": "skos:prefLabel",
    "xlLabel": "skosxl:prefLabel",
    "literalForm": "skosxl:literalForm",
    "label": "rdfs:label",
    "title": "dcterms:title schema:name",
    "notation": "skos:notation oboInOwl:id",
    "inScheme": "skos:inScheme",
    "namespace": "oboInOwl:hasOBONamespace",
    "subset": "oboInOwl:inSubset",
    "deprecated": "owl:deprecated",
    "replacedBy": "dcterms:isReplacedBy schema:supersededBy oboInOwl:replacedBy obo:IAO_0100001",
    "replaces": "dcterms:replaces",
    "reason": "obo:IAO_0000231",
    "alternativeId": "oboInOwl:hasAlternativeId",
}
ROLE_OF = {iri: role for role, names in ROLES.items() for iri in spellings(names)}
CONCEPT = spellings("skos:Concept")
CLASS = spellings("owl:Class rdfs:Class owl:DeprecatedClass")
DEPRECATED_CLASS = spellings("owl:DeprecatedClass")
TERMS_MERGED = spellings("obo:IAO_0000227")
NO_ITEM = spellings("owl:Thing owl:Nothing")  # above and below every class


@dataclass(frozen=True)
class Serialized:
    data: bytes
    syntax: str
    """The parser's name for it."""
    title: str

    @contextmanager
    def quads(self) -> Iterator[Iterator[Any]]:
        import pyoxigraph

        try:
            # Lenient, as published IRIs hold spaces or lack a base, and here they are only names.
            syntax = getattr(pyoxigraph.RdfFormat, self.syntax)
            yield pyoxigraph.parse(self.data, syntax, lenient=True)
        except (SyntaxError, OSError) as error:
            raise damaged(self.title, error) from None


class Statements:
    """A file's statements by role. A blank node is written _:id, which no IRI can be."""

    def __init__(self, serialized: Serialized, asked: Collection[str] = ()) -> None:
        """Parse the file once.

        `asked` names further predicates, in full or by their last part. Each is its own role.
        """
        self._serialized = serialized
        self._quads: dict[str, list[Any]] = {role: [] for role in (*ROLE_OF.values(), *asked)}
        kept: dict[str, list[Any] | None] = {}
        with serialized.quads() as quads:
            for quad in quads:
                try:
                    found = kept[quad.predicate.value]
                except KeyError:
                    iri = quad.predicate.value
                    role = ROLE_OF.get(iri) or (iri if iri in asked else local_name(iri))
                    is_kept = iri in ROLE_OF or (role in asked and role not in ROLE_OF.values())
                    found = kept[iri] = self._quads[role] if is_kept else None
                if found is not None:
                    found.append(quad)

    def pairs(self, role: str) -> list[tuple[str, str]]:
        """Each subject with its object."""
        from pyoxigraph import BlankNode, Triple

        return [
            (
                str(subject) if type(subject := quad.subject) is BlankNode else subject.value,
                str(value) if type(value) is BlankNode else value.value,
            )
            for quad in self._quads[role]
            if type(value := quad.object) is not Triple
        ]

    def texts(self, role: str) -> Iterator[tuple[str, str | None, str]]:
        """Each subject with a text, and the text's language before it."""
        from pyoxigraph import BlankNode, Literal

        for quad in self._quads[role]:
            if type(text := quad.object) is Literal:
                subject = quad.subject
                name = str(subject) if type(subject) is BlankNode else subject.value
                yield name, text.language, text.value

    def linking_predicates(self) -> list[str]:
        """Those that join two IRIs, the commonest first. It parses again, for a refusal."""
        from pyoxigraph import NamedNode

        with self._serialized.quads() as quads:
            found = Counter(q.predicate.value for q in quads if type(q.object) is NamedNode)
        return [local_name(iri) for iri, _ in found.most_common() if iri not in ROLE_OF]


def labels(statements: Statements) -> dict[str, str]:
    """Return one label for each term.

    The choice among equals is alphabetical, so it does not depend on how a file was saved.
    """
    owners = {label: term for term, label in statements.pairs("xlLabel")}
    found: dict[str | None, dict[int, dict[str, str]]] = defaultdict(lambda: defaultdict(dict))
    for standing, role in enumerate(("prefLabel", "literalForm", "label", "title")):
        for subject, language, text in statements.texts(role):
            term = owners.get(subject, "") if role == "literalForm" else subject
            texts = found[language][standing]
            if text and (term not in texts or text < texts[term]):
                texts[term] = text
    used = Counter({language: sum(map(len, held.values())) for language, held in found.items()})

    def preference(language: str | None) -> tuple[bool, bool, bool, int, str]:
        tag = (language or "").lower()
        return tag != "en", not tag.startswith("en-"), bool(tag), -used[language], tag

    best: dict[str, str] = {}
    for language in sorted(found, key=preference, reverse=True):
        for standing in sorted(found[language], reverse=True):
            best |= found[language][standing]
    return best
