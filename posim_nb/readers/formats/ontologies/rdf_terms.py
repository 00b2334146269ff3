"""RDF statements into a hierarchy of SKOS concepts, or of RDFS and OWL classes."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, TypeAlias

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, caution, loss, note, some
from posim_nb.orders.details import Retired
from posim_nb.readers.content.parts import Network
from posim_nb.readers.formats.ontologies.ontology import (
    Ontology,
    check_relations,
    not_followed,
    reached,
    relation_name,
    turned_over,
)
from posim_nb.readers.formats.ontologies.rdf_statements import (
    NO_ITEM,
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
Links: TypeAlias = list[tuple[str, str]]
_CARDINALITIES = ("qualifiedCardinality", "minQualifiedCardinality")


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

    links: Links = []
    for name in followed:
        own = relations[name].links
        links += [(lower, upper) for upper, lower in own] if name in turned else own
    links = _without_texts(links, statements, followed, chain(*typed.values(), named), notes)
    listed = chain.from_iterable(typed.get(relation, ()) for relation in followed)
    terms = dict.fromkeys(filter(_is_named, listed)) | {lower: None for _, lower in links}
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
    return [term for term, kind in statements.pairs["type"] if kind in wanted and _is_named(term)]


def _role(name: str) -> str:
    return ROLE_OF.get(name, name) if "/" in name else local_name(name)


def _subproperties(statements: Statements) -> dict[str, list[str]]:
    """The file's own kinds of broader and narrower."""
    pairs = [pair for pair in statements.pairs["subPropertyOf"] if pair[0] not in ROLE_OF]
    kinds = {role: spellings(f"skos:{role}") for role in ("broader", "narrower")}
    return {role: [own for own, kind in pairs if kind in kinds[role]] for role in kinds}


def _relations(
    statements: Statements, asked: Sequence[str], named: dict[str, str], kinds: dict[str, list[str]]
) -> dict[str, Relation]:
    """Every relation that could be followed, by the name that would be passed for it."""
    classes, restricted = _class_links(statements)
    found = {"broader": _concept_links(statements, kinds), "subClassOf": classes}
    found["broader"].passed = [
        each for each in found["broader"].passed if each[0].removesuffix(" link") not in asked
    ]
    others = [(name, _plain_links(statements, [name])) for name in asked if name not in found]
    for iri, relation in sorted(restricted.items(), key=lambda pair: -len(pair[1].links)):
        others.append((relation_name(named.get(iri), local_name(iri), iri, asked), relation))
    for name, relation in others:
        found.setdefault(name, Relation()).links += relation.links
        found[name].passed += relation.passed
    return found


def _without_texts(
    links: Links, statements: Statements, roles: list[str], terms: Iterable[str], notes: list[Note]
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
    """Return the note on the classes beside a thesaurus, or the concepts beside an ontology."""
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


@dataclass
class Relation:
    """What following one relation gives, and what it leaves."""

    links: Links = field(default_factory=list)
    implied: Links = field(default_factory=list)
    equivalent: Links = field(default_factory=list)
    passed: list[tuple[str, str, str]] = field(default_factory=list)
    """The arguments of `PassedOver.add`, for each statement."""


def _is_named(node: str) -> bool:
    return not node.startswith("_:") and node not in NO_ITEM


class _Lists:
    """RDF's lists. Each is given once, which ends one that runs in a circle."""

    def __init__(self, statements: Statements) -> None:
        self._first, self._rest = dict(statements.pairs["first"]), dict(statements.pairs["rest"])
        self.heads = set(self._first)

    def take(self, cell: str) -> list[str]:
        members = []
        while (member := self._first.pop(cell, None)) is not None:
            members.append(member)
            cell = self._rest.get(cell, "")
        return members


def _plain_links(
    statements: Statements, up: Collection[str], down: Collection[str] = ()
) -> Relation:
    """Return the links of predicates whose object is above their subject, or below it.

    An object may be a list. What is above a blank node is above all that is below it.
    """
    lists, found = _Lists(statements), Relation()
    links = dict.fromkeys(
        (subject, end) if role in down else (end, subject)
        for role in (*up, *down)
        for subject, value in statements.pairs[role]
        for end in (lists.take(value) if value in lists.heads else (value,))
    )
    below = defaultdict(list)
    for upper, lower in links:
        if upper[:2] == "_:":
            below[upper].append(lower)
    beside: dict[str, str] = {}  # a named neighbour of each blank node
    for upper, lower in links:
        if upper in below:
            beside.setdefault(upper, lower)
        elif lower[:2] == "_:":
            beside[lower] = upper
            found.links += [(upper, end) for end in reached(lower, below) if _is_named(end)]
        elif upper not in NO_ITEM and lower not in NO_ITEM:
            found.links.append((upper, lower))
    which = "except to link the terms on either side"
    found.passed += [("blank node", which, term) for term in beside.values()]
    return found


def _concept_links(statements: Statements, kinds: dict[str, list[str]]) -> Relation:
    """Return SKOS's links, stated in either direction. `kinds` has the file's subproperties."""
    up, down = ([role, *kinds[role]] for role in ("broader", "narrower"))
    found = _plain_links(statements, up, down)
    for role in ("broadMatch", "narrowMatch"):
        found.passed += [(f"{role} link", "", term) for term, _ in statements.pairs[role]]
    found.equivalent = [pair for pair in statements.pairs["sameAs"] if all(map(_is_named, pair))]
    return found


def _class_links(statements: Statements) -> tuple[Relation, dict[str, Relation]]:
    """Return the named superclasses, and by property what a class must have some of.

    A class is under each part of an intersection that it equals or is under, and above each part
    of a union that it equals or is above.
    """
    found, lists = Relation(), _Lists(statements)
    same = statements.pairs["equivalentClass"]
    found.equivalent = [pair for pair in same if all(map(_is_named, pair))]
    defined = [pair if _is_named(pair[0]) else pair[::-1] for pair in same]
    defined = [(term, node) for term, node in defined if node[:2] == "_:"]
    stated = statements.pairs["subClassOf"]
    meets, joins = dict(statements.pairs["intersectionOf"]), dict(statements.pairs["unionOf"])

    above = [pair[::-1] for pair in stated if pair[0][:2] == "_:" and _is_named(pair[1])]
    parts = _parts([pair for pair in defined if pair[1] in joins] + above, joins, lists)
    found.implied = [(term, part) for term, part in parts if _is_named(term) and _is_named(part)]
    found.passed += [("class expression", "under a class", t) for t, p in parts if p[:2] == "_:"]

    restricted: dict[str, Relation] = defaultdict(Relation)
    properties, fillers = dict(statements.pairs["onProperty"]), _fillers(statements)
    below = stated + [pair for pair in defined if pair[1] not in joins]
    for lower, upper in _parts(below, meets, lists):
        if not _is_named(lower):
            if lower[:2] == "_:" == upper[:2]:
                about = properties.get(upper, "subClassOf")
                found.passed.append(("axiom", "between unnamed classes", about))
        elif _is_named(upper):
            found.links.append((upper, lower))
        elif upper in properties and _is_named(filler := fillers.get(upper, "_:")):
            restricted[properties[upper]].links.append((filler, lower))
        elif upper in properties:
            which = "that need not have a named class at its far end"
            restricted[properties[upper]].passed.append(("restriction", which, lower))
        elif upper in joins:
            found.passed.append(("union", "above a class", lower))
        elif upper not in NO_ITEM:
            found.passed.append(("class expression", "above a class", lower))
    return found, restricted


def _fillers(statements: Statements) -> dict[str, str]:
    """Each restriction's class. To have one or more of a class is to have some."""
    counted = (pair for role in _CARDINALITIES for pair in statements.pairs[role])
    some = {node for node, number in counted if number.strip("+0 ")}
    fillers = {node: filler for node, filler in statements.pairs["onClass"] if node in some}
    return fillers | dict(statements.pairs["someValuesFrom"])


def _parts(pairs: Links, operands: dict[str, str], lists: _Lists) -> Links:
    """The pairs, with each unnamed intersection or union replaced by its parts."""
    named = filter(_is_named, operands)
    waiting = pairs + [(term, part) for term in named for part in lists.take(operands[term])]
    found = []
    for term, node in waiting:  # it grows as we go
        if node in operands and not _is_named(node):
            waiting += [(term, part) for part in lists.take(operands[node])]
        else:
            found.append((term, node))
    return found
