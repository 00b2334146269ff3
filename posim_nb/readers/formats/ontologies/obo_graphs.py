"""OBO Graphs JSON: an ontology's classes and edges, under the ids that its .obo file has."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from operator import itemgetter
from typing import Any

from posim_nb.orders.details import Retired
from posim_nb.readers.content.parts import Content, Network
from posim_nb.readers.formats.documents import json
from posim_nb.readers.formats.faults import damaged
from posim_nb.readers.formats.graphs.network import PassedOver
from posim_nb.readers.formats.ontologies.ontology import Ontology, followed_links, relation_name
from posim_nb.readers.formats.ontologies.rdf_statements import NO_ITEM, ROLE_OF, local_name
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_OPENING = re.compile(r'\{(?s:.{0,20000}?)"graphs"\s*:\s*\[\s*\{')
_SHORT_ID = re.compile(r"(?:/obo/(?=\w+$)|/(?=[A-Za-z]\w*_\d+$))([A-Za-z]\w*)_(\w+)$")
_ENDS = itemgetter("pred", "obj", "sub")
_NO_RELATION = ("subPropertyOf", "inverseOf", "type")
_USUAL = {"BFO:0000050": "part_of", "BFO:0000051": "has_part", "subClassOf": "is_a"}
Node = dict[str, Any]


def _short(iri: str) -> str:
    """Return an IRI as the .obo file spells it.

    >>> _short("http://purl.obolibrary.org/obo/GO_0000001"), _short("http://example.org/saw")
    ('GO:0000001', 'http://example.org/saw')
    """
    return f"{found[1]}:{found[2]}" if (found := _SHORT_ID.search(iri)) else iri


def _network(graphs: list[Node], request: Request) -> Network:
    """Return the terms of all the graphs, linked by the relations that are followed."""

    def every(key: str) -> Iterator[Node]:
        return (each for graph in graphs for each in graph.get(key) or ())

    nodes = {_short(node["id"]): node for node in every("nodes")}
    if len(nodes) < len({node["id"] for node in every("nodes")}):
        raise damaged("OBO Graphs JSON", "two addresses end in the same id")
    names = {term: str(node["lbl"]) for term, node in nodes.items() if node.get("lbl")}
    edges = [_ENDS(edge) for edge in every("edges") if edge["pred"] not in _NO_RELATION]
    ends = {_short(end) for _, *pair in edges for end in pair}
    terms = [
        term
        for term, node in nodes.items()
        if node.get("type") == "CLASS" or ("type" not in node and term in ends)
    ]
    others = nodes.keys() - terms
    # A term is a kind of each part of its definition, as in the OBO format.
    for axiom in every("logicalDefinitionAxioms"):
        edges += [("is_a", genus, axiom["definedClassId"]) for genus in axiom.get("genusIds") or ()]
        parts = filter(None, axiom.get("restrictions") or ())
        edges += [(p["propertyId"], p["fillerId"], axiom["definedClassId"]) for p in parts]
    stated = [
        (_relation(kind, names, request), _short(upper), _short(lower))
        for kind, upper, lower in edges
        if upper not in NO_ITEM and others.isdisjoint(map(_short, (upper, lower)))
    ]
    attributes, obsolete, merged = _annotations({term: nodes[term] for term in terms}, names)
    links, notes = followed_links([link for link in stated if link[2] not in obsolete], request)
    passed = PassedOver()
    for axiom in every("domainRangeAxioms"):
        if _relation(axiom["predicateId"], names, request) in (request.relations or ()):
            lowers = (_short(edge["sub"]) for edge in axiom.get("allValuesFromEdges") or ())
            passed.add("restriction", "that need not have a far end", *lowers)
    groups = [list(map(_short, each["nodeIds"])) for each in every("equivalentNodesSets")]
    same = [(group[0], term) for group in groups for term in group[1:]]
    listed = dict.fromkeys([*terms, *(lower for _, lower in links)])
    found = Ontology(listed, links, attributes, obsolete, merged, (), notes, passed)
    found.equivalent = same if "is_a" in (request.relations or ["is_a"]) else []
    return found.network()


def _relation(iri: str, names: dict[str, str], request: Request) -> str:
    short = _short(iri)
    return relation_name(names.get(short) or _USUAL.get(short), short, iri, request.relations or ())


def _annotations(
    nodes: dict[str, Node], names: dict[str, str]
) -> tuple[dict[str, dict[str, Any]], dict[str, Retired], dict[str, str]]:
    """The attributes, the withdrawn terms, and the second ids of those in force."""
    attributes: dict[str, dict[str, Any]] = defaultdict(dict, name=names)
    obsolete: dict[str, Retired] = {}
    merged: dict[str, str] = {}
    for term, node in nodes.items():
        meta, values = node.get("meta") or {}, defaultdict(list)
        for each in meta.get("basicPropertyValues") or ():
            values[ROLE_OF.get(each.get("pred"))].append(str(each.get("val")))
        attributes["iri"][term] = node["id"]
        if values["namespace"]:
            attributes["namespace"][term] = values["namespace"][0]
        if meta.get("subsets"):
            attributes["subset"][term] = list(map(local_name, meta["subsets"]))
        if meta.get("deprecated"):
            is_merged = "IAO:0000227" in map(_short, values["reason"])
            fate, heirs = "merged" if is_merged else "obsoleted", map(_short, values["replacedBy"])
            obsolete[term] = Retired(names.get(term), fate, tuple(heirs))
        merged |= dict.fromkeys(map(_short, values["alternativeId"]), term)
    return attributes, obsolete, merged


def is_obographs(source: Source) -> bool:
    return bool(_OPENING.match(source.head) and re.search(b'"(?:lbl|pred)"', source.data))


def parse_obographs(source: Source, request: Request) -> Content:
    data = json.load(source.text)
    try:
        return Content([_network(data["graphs"], request)])
    except (LookupError, TypeError, AttributeError):
        fault = 'each node needs an "id", and each edge a "sub", a "pred" and an "obj"'
        raise damaged("OBO Graphs JSON", fault) from None
