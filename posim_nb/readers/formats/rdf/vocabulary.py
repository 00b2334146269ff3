"""The IRIs that bear on a hierarchy, by the part that each plays."""

from __future__ import annotations

import re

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
