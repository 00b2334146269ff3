"""The IRIs that bear on a hierarchy, and one pass of the parser that keeps their statements."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable
from typing import Any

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


def _own_roles(prefix: str, names: str) -> dict[str, str]:
    """Return predicates whose role is their own name."""
    return {name: f"{prefix}:{name}" for name in names.split()}


def _kinds(relation: str) -> str:
    refined = (f"isothes:{relation}{kind}" for kind in ("Generic", "Partitive", "Instantial"))
    return " ".join([f"skos:{relation}", f"skos:{relation}Transitive", *refined])


_ROLES = {
    **_own_roles("rdf", "type first rest"),
    **_own_roles("rdfs", "subClassOf subPropertyOf label"),
    **_own_roles("skos", "topConceptOf hasTopConcept broadMatch narrowMatch prefLabel inScheme"),
    **_own_roles("owl", "equivalentClass intersectionOf sameAs imports deprecated onProperty"),
    **_own_roles("owl", "someValuesFrom onClass qualifiedCardinality minQualifiedCardinality"),
    "broader": _kinds("broader"),
    "narrower": _kinds("narrower"),
    "unionOf": "owl:unionOf owl:disjointUnionOf",
    "xlLabel": "skosxl:prefLabel",
    "literalForm": "skosxl:literalForm",
    "title": "dcterms:title schema:name",
    "notation": "skos:notation oboInOwl:id",
    "namespace": "oboInOwl:hasOBONamespace",
    "subset": "oboInOwl:inSubset",
    "replacedBy": "dcterms:isReplacedBy schema:supersededBy oboInOwl:replacedBy obo:IAO_0100001",
    "replaces": "dcterms:replaces",
    "reason": "obo:IAO_0000231",
    "alternativeId": "oboInOwl:hasAlternativeId",
}
ROLE_OF = {iri: role for role, names in _ROLES.items() for iri in spellings(names)}
NO_ITEM = spellings("owl:Thing owl:Nothing")  # above and below every class


class Statements:
    """A file's statements by role. A blank node is written _:id, which no IRI can be.

    `parse` gives the file's quads. `asked` names further predicates, in full or by their last
    part, and each is its own role.
    """

    def __init__(self, parse: Callable[[], Iterable[Any]], asked: Collection[str]) -> None:
        from pyoxigraph import BlankNode, Literal, NamedNode

        self._parse = parse
        self.pairs: dict[str, list[tuple[str, str]]] = defaultdict(list)
        """Each subject with its object."""
        self.texts: dict[str, list[tuple[str, str | None, str]]] = defaultdict(list)
        """Each subject whose object is a text, with the text's language and the text."""
        roles: dict[str, str | None] = {}
        for quad in parse():
            try:
                role = roles[iri := quad.predicate.value]
            except KeyError:
                own = iri if iri in asked else local_name(iri)
                role = roles[iri] = ROLE_OF.get(iri, own if own in {*asked} - {*_ROLES} else None)
            if role is None:
                continue
            node, value = quad.subject, quad.object
            subject = str(node) if type(node) is BlankNode else node.value
            if type(value) is NamedNode:
                self.pairs[role].append((subject, value.value))
            elif type(value) is Literal:
                self.pairs[role].append((subject, text := value.value))
                self.texts[role].append((subject, value.language, text))
            elif type(value) is BlankNode:
                self.pairs[role].append((subject, str(value)))

    def linking_predicates(self) -> list[str]:
        """The predicates that join two IRIs, the commonest first. It parses again."""
        from pyoxigraph import NamedNode

        found = Counter(q.predicate.value for q in self._parse() if type(q.object) is NamedNode)
        return [local_name(iri) for iri, _ in found.most_common() if iri not in ROLE_OF]


def labels(statements: Statements) -> dict[str, str]:
    """Return one label for each term.

    The choice among equals is alphabetical, so it does not depend on how a file was saved.
    """
    owners = {label: term for term, label in statements.pairs["xlLabel"]}
    found: dict[str | None, dict[int, dict[str, str]]] = defaultdict(lambda: defaultdict(dict))
    for standing, role in enumerate(("prefLabel", "literalForm", "label", "title")):
        for subject, language, text in statements.texts[role]:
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
