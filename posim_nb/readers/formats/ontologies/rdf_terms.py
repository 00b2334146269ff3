"""RDF statements into a hierarchy of SKOS concepts, or of RDFS and OWL classes."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, caution, loss, note, some
from posim_nb.orders.details import Retired
from posim_nb.readers.content.parts import Network
from posim_nb.readers.formats.ontologies.ontology import (
    Ontology,
    check_relations,
    not_followed,
    relation_name,
    turned_over,
)
from posim_nb.readers.formats.ontologies.rdf_relations import (
    Links,
    Relation,
    class_links,
    concept_links,
    is_named,
    plain_links,
)
from posim_nb.readers.formats.ontologies.rdf_statements import (
    PREFIXES,
    ROLE_OF,
    Statements,
    labels,
    local_name,
    spellings,
)
from posim_nb.readers.request import Request

_SAME = {"narrower": "broader", "is_a": "subClassOf"}
_TYPES = {"broader": "skos:Concept", "subClassOf": "owl:Class rdfs:Class owl:DeprecatedClass"}
_ATTRIBUTES = ("notation", "inScheme", "namespace", "subset")


def read_rdf(parse: Callable[[], Iterable[Any]], request: Request) -> Network:
    """Return the hierarchy in the quads that `parse` gives."""
    asked = [_SAME.get(name, name) for name in map(_role, request.relations or ())]
    statements = Statements(parse, asked)
    kinds = _subproperties(statements)
    if any(kinds.values()):
        statements = Statements(parse, [*asked, *kinds["broader"], *kinds["narrower"]])
    typed = {name: _of_type(statements, types) for name, types in _TYPES.items()}
    typed["broader"] += [term for term, _ in statements.pairs["topConceptOf"]]
    typed["broader"] += [term for _, term in statements.pairs["hasTopConcept"]]
    named = labels(statements)
    relations = _relations(statements, asked, named, kinds)
    found = {name: [*each.links, *each.implied] for name, each in relations.items()}
    followed = asked or [_usual(statements, found, typed)]
    if not all(map(found.get, asked)):
        check_relations(asked, [*filter(found.get, found), *statements.linking_predicates()])
    turned, notes = turned_over(followed, request)
    notes += not_followed(followed, list(filter(found.get, found)))
    if not asked:
        notes += _other_kind(followed[0], found, typed)

    links = [
        link[::-1] if name in turned else link
        for name in followed
        for link in relations[name].links
    ]
    links = _without_texts(links, statements, followed, [*chain(*typed.values()), *named], notes)
    listed = chain.from_iterable(typed.get(relation, ()) for relation in followed)
    terms = dict.fromkeys(filter(is_named, listed)) | {lower: None for _, lower in links}
    parents = {upper: None for upper, _ in links if upper not in terms}
    terms |= {parent: None for parent in parents if parent in named}
    names = {term: named.get(term) or local_name(term) for term in terms | parents}
    attributes = {"label": names} | {role: _values(statements, role) for role in _ATTRIBUTES}
    obsolete, merged = _withdrawn(statements, names)
    imports = [iri for _, iri in statements.pairs["imports"]]
    ontology = Ontology(terms, links, attributes, obsolete, merged, imports, notes)
    chosen = [relations[name] for name in followed]
    ontology.implied = [link for relation in chosen for link in relation.implied]
    ontology.equivalent = [pair for relation in chosen for pair in relation.equivalent]
    for noun, which, term in chain.from_iterable(relation.passed for relation in chosen):
        ontology.passed.add(noun, which, local_name(term))
    return ontology.network()


def _of_type(statements: Statements, types: str) -> list[str]:
    wanted = spellings(types)
    return [term for term, kind in statements.pairs["type"] if kind in wanted and is_named(term)]


def _role(name: str) -> str:
    return ROLE_OF.get(name, name) if "/" in name else local_name(name)


def _subproperties(statements: Statements) -> dict[str, list[str]]:
    """The file's own kinds of broader and narrower."""
    pairs = [pair for pair in statements.pairs["subPropertyOf"] if pair[0] not in ROLE_OF]
    return {
        role: [own for own, general in pairs if general in spellings(f"skos:{role}")]
        for role in ("broader", "narrower")
    }


def _relations(
    statements: Statements, asked: Sequence[str], named: dict[str, str], kinds: dict[str, list[str]]
) -> dict[str, Relation]:
    """Every relation that could be followed, by the name that would be passed for it."""
    classes, restricted = class_links(statements)
    found = {"broader": concept_links(statements, kinds), "subClassOf": classes}
    found["broader"].passed = [
        each for each in found["broader"].passed if each[0].removesuffix(" link") not in asked
    ]
    others = [(name, plain_links(statements, [name])) for name in asked if name not in found]
    for iri, relation in sorted(restricted.items(), key=lambda pair: -len(pair[1].links)):
        others.append((relation_name(named.get(iri), local_name(iri), iri, asked), relation))
    for name, relation in others:
        found.setdefault(name, Relation()).links += relation.links
        found[name].passed += relation.passed
    return found


def _without_texts(
    links: Links, statements: Statements, roles: list[str], terms: list[str], notes: list[Note]
) -> Links:
    """The links, with a text such as "ex:saw" taken for the one term whose IRI ends so."""
    roles = roles + ["narrower"] * ("broader" in roles)
    if not (texts := {text for role in roles for _, _, text in statements.texts[role]}):
        return links
    known, by_name = set(terms), defaultdict(set)
    for term in known:
        by_name[local_name(term)].add(term)
    found = {text: by_name[local_name(text)] for text in sorted(texts - known)}
    meant = {text: min(each) for text, each in found.items() if len(each) == 1}
    if meant:
        notes.append(note(f"Matched links that hold text, and no IRI, to terms: {some(meant)}."))
    if lost := [text for text in found if text not in meant]:
        notes.append(caution(f"Some links hold text that names no one term: {some(lost)}."))
    return [(meant.get(upper, upper), meant.get(lower, lower)) for upper, lower in links]


def _usual(statements: Statements, found: dict[str, Links], typed: dict[str, list[str]]) -> str:
    """Return the relation to follow when none is asked for.

    A thesaurus may declare a few classes of its own, and an ontology a few concepts.
    """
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
    for term, value in statements.pairs[role]:
        found[term].append(local_name(value) if role == "subset" else value)
    return found


def _withdrawn(
    statements: Statements, names: dict[str, str]
) -> tuple[dict[str, Retired], dict[str, str]]:
    """The terms that OWL's own mark deprecates, and the second ids of those in force."""
    flags = statements.pairs["deprecated"]
    marked = [term for term, flag in flags if flag.lower() in ("true", "1")]
    marked += _of_type(statements, "owl:DeprecatedClass")
    successors: dict[str, dict[str, None]] = defaultdict(dict)
    replaced = [pair[::-1] for pair in statements.pairs["replaces"]]
    for old, new in statements.pairs["replacedBy"] + replaced:
        successors[old][new if new in names else _obo_iri(new)] = None
    merger = spellings("obo:IAO_0000227")
    fates = {term: "merged" for term, why in statements.pairs["reason"] if why in merger}
    obsolete = {
        term: Retired(names[term], fates.get(term, "obsoleted"), tuple(successors[term]))
        for term in marked
        if term in names
    }
    return obsolete, {_obo_iri(old): term for term, old in statements.pairs["alternativeId"]}


def _obo_iri(name: str) -> str:
    """Return the IRI of a short id, by which OBO ontologies in OWL name other terms.

    >>> _obo_iri("GO:0000001")
    'http://purl.obolibrary.org/obo/GO_0000001'
    """
    is_short = re.fullmatch(r"[A-Za-z]\w*:\d+", name)
    return PREFIXES["obo"] + name.replace(":", "_") if is_short else name
