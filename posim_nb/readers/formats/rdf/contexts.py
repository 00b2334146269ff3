"""A JSON-LD context that is only an address is never fetched. The usual terms stand in for it."""

from __future__ import annotations

import json
import re
from typing import Any

from posim_nb.messages import Note, caution, some
from posim_nb.readers.formats.common.faults import damaged
from posim_nb.readers.formats.rdf.vocabulary import PREFIXES

_MAY_BE_REMOTE = re.compile(rb'"@(?:context"\s*:\s*["\[]|import")')
_LINKS = "skos:broader skos:narrower skos:topConceptOf skos:hasTopConcept rdfs:subClassOf"
_USUAL: dict[str, Any] = {
    **PREFIXES,
    "id": "@id",
    "uri": "@id",
    "type": "@type",
    "graph": "@graph",
    "Concept": "skos:Concept",
    "Class": "rdfs:Class",
    "label": "rdfs:label",
    "deprecated": "owl:deprecated",
    "notation": "skos:notation",
    "name": "schema:name",
    **{name.split(":")[1]: {"@id": name, "@type": "@id"} for name in _LINKS.split()},
    "prefLabel": {"@id": "skos:prefLabel", "@container": "@language"},
}


def without_remote(data: bytes) -> tuple[bytes, list[Note]]:
    if not _MAY_BE_REMOTE.search(data):
        return data, []
    addresses: dict[str, None] = {}

    def mended(held: dict[str, Any]) -> dict[str, Any]:
        if isinstance(address := held.pop("@import", None), str):
            addresses[address] = None
        contexts = held.get("@context", [])
        contexts = contexts if isinstance(contexts, list) else [contexts]
        if remote := [context for context in contexts if isinstance(context, str)]:
            addresses.update(dict.fromkeys(remote))
            held["@context"] = [context for context in contexts if not isinstance(context, str)]
        return held

    try:
        document = json.loads(data, object_hook=mended)
    except (ValueError, RecursionError) as error:
        raise damaged("JSON-LD", error) from None
    if not addresses:
        return data, []
    said = (
        f"Did not fetch the context {some(addresses)}, and took terms such as broader and "
        "subClassOf in their usual sense. Links under other names are missing: to have them, "
        "paste the context into the file."
    )
    return json.dumps({"@context": _USUAL, "@graph": document}).encode(), [caution(said)]
