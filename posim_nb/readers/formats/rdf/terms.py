"""RDF statements into a hierarchy of SKOS concepts, or of RDFS and OWL classes."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import chain

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, loss, some
from posim_nb.orders.details import Retired
from posim_nb.readers.content.parts import Network
from posim_nb.readers.formats.common.ontologies import Ontology, check_relations, not_followed
from posim_nb.readers.formats.rdf import vocabulary
from posim_nb.readers.formats.rdf.labels import labels
from posim_nb.readers.formats.rdf.relations import (
    Links,
    class_links,
    concept_links,
    is_named,
    upward,
)
from posim_nb.readers.formats.rdf.statements import Serialized, Statements

_SAME = {"narrower": "broader", "is_a": "subClassOf"}
_ATTRIBUTES = ("notation", "inScheme", "namespace", "subset")


def read_rdf(serialized: Serialized, relations: Sequence[str] | None) -> Network:
    asked = [_SAME.get(name, name) for name in map(_unprefixed, relations or ())]
    statements = Statements(serialized, asked)
    types = [pair for pair in statements.pairs("type") if is_named(pair[0])]
    typed = {
        "broader": [term for term, kind in types if kind in vocabulary.CONCEPT],
        "subClassOf": [term for term, kind in types if kind in vocabulary.CLASS],
    }
    typed["broader"] += [term for term, _ in statements.pairs("topConceptOf")]
    typed["broader"] += [term for _, term in statements.pairs("hasTopConcept")]
    named = labels(statements)
    found = _relations(statements, asked, named)
    followed = asked or [_usual(statements, found, typed)]
    if not all(map(found.get, asked)):
        check_relations(asked, [*filter(found.get, found), *statements.linking_predicates()])
    notes = not_followed(followed, list(filter(found.get, found)))
    if not asked:
        notes += _other_kind(followed[0], found, typed)

    links = [link for relation in followed for link in found[relation]]
    listed = chain.from_iterable(typed.get(relation, ()) for relation in followed)
    terms = dict.fromkeys(filter(is_named, listed)) | {lower: None for _, lower in links}
    parents = {upper: None for upper, _ in links if upper not in terms}
    terms |= {parent: None for parent in parents if parent in named}
    names = {term: named.get(term) or vocabulary.local_name(term) for term in terms | parents}
    attributes = {"label": names} | {role: _values(statements, role) for role in _ATTRIBUTES}
    obsolete, merged = _withdrawn(statements, types, names)
    imports = [iri for _, iri in statements.pairs("imports")]
    return Ontology(terms, links, attributes, obsolete, merged, imports, notes).network()


def _unprefixed(name: str) -> str:
    return name if "/" in name else vocabulary.local_name(name)


def _relations(
    statements: Statements, asked: Sequence[str], named: dict[str, str]
) -> dict[str, Links]:
    """Every relation that could be followed, by the name that would be passed for it."""
    classes, restricted = class_links(statements)
    found = {"broader": concept_links(statements), "subClassOf": classes}
    for iri, links in sorted(restricted.items(), key=lambda pair: -len(pair[1])):
        label = named.get(iri) or vocabulary.local_name(iri)
        names = [label.replace(" ", "_"), label, vocabulary.local_name(iri), iri]
        found.setdefault(next((name for name in names if name in asked), names[0]), []).extend(
            links
        )
    for name in asked:
        if name not in ("broader", "subClassOf"):
            found[name] = found.get(name, []) + upward(statements, name)
    return found


def _usual(statements: Statements, found: dict[str, Links], typed: dict[str, list[str]]) -> str:
    """A thesaurus may declare a few classes of its own, and an ontology a few concepts."""
    usual = max(typed, key=lambda relation: len(found[relation]))
    if found[usual]:
        return usual
    others = list(dict.fromkeys([*filter(found.get, found), *statements.linking_predicates()]))
    said = "The file is RDF, but no skos:broader, skos:narrower or rdfs:subClassOf links its terms."
    if not others:
        raise InputError(f"{said} Look for the file that holds the hierarchy.")
    raise InputError(
        f"{said} It has {some(others, 12)}. If one points to a parent, pass it as in ",
        Option("relations", others[:1]),
        ".",
    )


def _other_kind(usual: str, found: dict[str, Links], typed: dict[str, list[str]]) -> list[Note]:
    other, noun = ("subClassOf", "classes") if usual == "broader" else ("broader", "concepts")
    left = {*typed[other], *chain.from_iterable(found[other])}
    if not left or not (left := left - {*typed[usual], *chain.from_iterable(found[usual])}):
        return []
    both = Option("relations", [usual, other])
    remedy = (" To add them, pass ", both, ".") if found[other] else ()
    return [loss(f"Left out the {noun} that the file also has: {some(sorted(left))}.", *remedy)]


def _values(statements: Statements, role: str) -> dict[str, list[str]]:
    found = defaultdict(list)
    for term, value in statements.pairs(role):
        found[term].append(vocabulary.local_name(value) if role == "subset" else value)
    return found


def _withdrawn(
    statements: Statements, types: Collection[tuple[str, str]], names: dict[str, str]
) -> tuple[dict[str, Retired], dict[str, str]]:
    """The terms that OWL's own mark deprecates, and the second ids of those in force."""
    marked = [
        term for term, flag in statements.pairs("deprecated") if flag.lower() in ("true", "1")
    ]
    marked += [term for term, kind in types if kind in vocabulary.DEPRECATED_CLASS]
    successors: dict[str, dict[str, None]] = defaultdict(dict)
    replaced = [pair[::-1] for pair in statements.pairs("replaces")]
    for old, new in statements.pairs("replacedBy") + replaced:
        successors[old][new if new in names else _obo_iri(new)] = None
    merges = {term for term, why in statements.pairs("reason") if why in vocabulary.TERMS_MERGED}
    obsolete = {
        term: Retired(
            names[term], "merged" if term in merges else "obsoleted", tuple(successors[term])
        )
        for term in marked
        if term in names
    }
    return obsolete, {_obo_iri(old): term for term, old in statements.pairs("alternativeId")}


def _obo_iri(name: str) -> str:
    """OBO ontologies in OWL name other terms by their short ids.

    >>> _obo_iri("GO:0000001")
    'http://purl.obolibrary.org/obo/GO_0000001'
    """
    is_short = re.fullmatch(r"[A-Za-z]\w*:\d+", name)
    return vocabulary.PREFIXES["obo"] + name.replace(":", "_") if is_short else name
