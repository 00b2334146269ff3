"""The links that RDF statements give, as (upper, lower) pairs of IRIs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import TypeAlias

from posim_nb.readers.formats.rdf.statements import Statements
from posim_nb.readers.formats.rdf.vocabulary import NO_ITEM

Links: TypeAlias = list[tuple[str, str]]


def is_named(node: str) -> bool:
    return not node.startswith("_:") and node not in NO_ITEM


def upward(statements: Statements, role: str) -> Links:
    """From a predicate whose object is above its subject."""
    pairs = statements.pairs(role)
    return [(upper, lower) for lower, upper in pairs if is_named(upper) and is_named(lower)]


def concept_links(statements: Statements) -> Links:
    """SKOS lets a file state either direction, or both."""
    links = dict.fromkeys((upper, lower) for lower, upper in statements.pairs("broader"))
    links |= dict.fromkeys(statements.pairs("narrower"))
    return [link for link in links if link[0][:2] != "_:" != link[1][:2]]


def class_links(statements: Statements) -> tuple[Links, dict[str, Links]]:
    """Named superclasses; and by property, what a class is restricted to have some of.

    A class that is defined as the intersection of others is under each of them.
    """
    stated = [*statements.pairs("subClassOf"), *_conjuncts(statements)]
    properties, fillers = (dict(statements.pairs(r)) for r in ("onProperty", "someValuesFrom"))
    links: Links = []
    restricted: dict[str, Links] = defaultdict(list)
    for lower, upper in stated:
        if not is_named(lower):
            continue
        if is_named(upper):
            links.append((upper, lower))
        elif upper in properties and is_named(filler := fillers.get(upper, "_:")):
            restricted[properties[upper]].append((filler, lower))
    return links, restricted


def _conjuncts(statements: Statements) -> Iterator[tuple[str, str]]:
    """Each class with the parts of the intersections that it equals or is under."""
    if not (lists := dict(statements.pairs("intersectionOf"))):
        return
    first, rest = dict(statements.pairs("first")), dict(statements.pairs("rest"))
    stated = statements.pairs("equivalentClass") + statements.pairs("subClassOf")
    waiting = [(node, node) for node in lists if is_named(node)]
    waiting += [(term, node) for term, node in stated if node in lists and not is_named(node)]
    for term, node in waiting:  # it grows as we go
        cell = lists[node]
        # OWL uses each list once. Taking its cells away ends a list that runs in a circle.
        while (part := first.pop(cell, None)) is not None:
            if part in lists and not is_named(part):
                waiting.append((term, part))
            else:
                yield term, part
            cell = rest.get(cell, "")
