"""The links that RDF statements give, as (upper, lower) pairs of IRIs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import TypeAlias

from posim_nb.readers.formats.ontologies.rdf_statements import NO_ITEM, Statements

Links: TypeAlias = list[tuple[str, str]]
_CARDINALITIES = ("qualifiedCardinality", "minQualifiedCardinality")


@dataclass
class Relation:
    """What following one relation gives, and what it leaves."""

    links: Links = field(default_factory=list)
    implied: Links = field(default_factory=list)
    equivalent: Links = field(default_factory=list)
    passed: list[tuple[str, str, str]] = field(default_factory=list)
    """The arguments of `PassedOver.add`, for each statement."""


def is_named(node: str) -> bool:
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


def plain_links(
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
            found.links += [(upper, end) for end in _named_below(lower, below)]
        elif upper not in NO_ITEM and lower not in NO_ITEM:
            found.links.append((upper, lower))
    which = "except to link the terms on either side"
    found.passed += [("blank node", which, term) for term in beside.values()]
    return found


def _named_below(blank: str, below: dict[str, list[str]]) -> list[str]:
    reached, seen = [blank], {blank}
    for node in reached:  # it grows as we go
        fresh = [lower for lower in below.get(node, ()) if lower not in seen]
        seen.update(fresh)
        reached += fresh
    return list(filter(is_named, reached))


def concept_links(statements: Statements, kinds: dict[str, list[str]]) -> Relation:
    """Return SKOS's links, stated in either direction. `kinds` has the file's subproperties."""
    up, down = ([role, *kinds[role]] for role in ("broader", "narrower"))
    found = plain_links(statements, up, down)
    for role in ("broadMatch", "narrowMatch"):
        found.passed += [(f"{role} link", "", term) for term, _ in statements.pairs[role]]
    found.equivalent = [pair for pair in statements.pairs["sameAs"] if all(map(is_named, pair))]
    return found


def class_links(statements: Statements) -> tuple[Relation, dict[str, Relation]]:
    """Named superclasses; and by property, what a class is restricted to have some of.

    A class is under each part of an intersection that it equals or is under, and above each part
    of a union that it equals or is above.
    """
    found, lists = Relation(), _Lists(statements)
    same = statements.pairs["equivalentClass"]
    found.equivalent = [pair for pair in same if all(map(is_named, pair))]
    defined = [pair if is_named(pair[0]) else pair[::-1] for pair in same]
    defined = [(term, node) for term, node in defined if node[:2] == "_:"]
    stated = statements.pairs["subClassOf"]
    meets, joins = dict(statements.pairs["intersectionOf"]), dict(statements.pairs["unionOf"])

    above = [pair[::-1] for pair in stated if pair[0][:2] == "_:" and is_named(pair[1])]
    parts = _parts([pair for pair in defined if pair[1] in joins] + above, joins, lists)
    found.implied = [(term, part) for term, part in parts if is_named(term) and is_named(part)]
    found.passed += [("class expression", "under a class", t) for t, p in parts if p[:2] == "_:"]

    restricted: dict[str, Relation] = defaultdict(Relation)
    properties, fillers = dict(statements.pairs["onProperty"]), _fillers(statements)
    below = stated + [pair for pair in defined if pair[1] not in joins]
    for lower, upper in _parts(below, meets, lists):
        if not is_named(lower):
            if lower[:2] == "_:" == upper[:2]:
                about = properties.get(upper, "subClassOf")
                found.passed.append(("axiom", "between unnamed classes", about))
        elif is_named(upper):
            found.links.append((upper, lower))
        elif upper in properties and is_named(filler := fillers.get(upper, "_:")):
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
    named = filter(is_named, operands)
    waiting = pairs + [(term, part) for term in named for part in lists.take(operands[term])]
    found = []
    for term, node in waiting:  # it grows as we go
        if node in operands and not is_named(node):
            waiting += [(term, part) for part in lists.take(operands[node])]
        else:
            found.append((term, node))
    return found
