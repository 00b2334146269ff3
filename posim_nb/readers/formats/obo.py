"""OBO ontologies: terms by id, under their is_a parents and any other relation asked for."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, count, did_you_mean, loss, note, quote, routine, some
from posim_nb.readers.content.parts import Content, Network
from posim_nb.readers.formats.format import Format
from posim_nb.readers.sources.source import Source

_STANZA = re.compile(r"^[ \t]*\[(\w+)\][ \t]*$", re.MULTILINE)
# Long prose, which is slow to parse and of no use here.
_PROSE = ("def:", "comment:", "synonym:", "property_value:")


def parse_obo(text: str, relations: Sequence[str] | None) -> Network:
    header, *stanzas = _STANZA.split(text)
    terms: dict[str, dict[str, Any]] = {}
    for kind, body in zip(stanzas[::2], stanzas[1::2], strict=True):
        if kind == "Term":
            term = _term(body)
            known = terms.setdefault(term["id"], {})  # a term may be told in several stanzas
            for tag, value in term.items():
                known[tag] = known.get(tag, []) + value if isinstance(value, list) else value
    live = {key: term for key, term in terms.items() if term.get("is_obsolete") != "true"}
    found = [
        (relation, upper, key)
        for key, term in live.items()
        for relation, upper, *_ in [
            *(("is_a", *upper.split()) for upper in term.get("is_a", []) if upper),
            *(link.split() for link in term.get("relationship", []) if len(link.split()) > 1),
        ]
    ]
    kinds = Counter(relation for relation, _, _ in found)
    wanted = list(relations or ["is_a"])
    for relation in relations or ():
        if relation not in kinds:
            raise InputError(
                Option("relations"),
                f": no term has {quote(relation)}.{did_you_mean(relation, kinds)} The file has "
                f"{some([kind for kind, _ in kinds.most_common()], 20) or 'none'}.",
            )
    links = [(upper, lower) for relation, upper, lower in found if relation in wanted]
    notes: list[Note] = []
    if others := [kind for kind, _ in kinds.most_common() if kind not in wanted]:
        notes.append(
            routine(
                f"Followed {some(wanted, 9)} only. ",
                Option("relations"),
                f" can also list {some(others)}.",
            )
        )
    if len(live) < len(terms):
        notes.append(loss(f"Left out {count(len(terms) - len(live), 'obsolete term')}."))
    if dead := [lower for upper, lower in links if upper in terms and upper not in live]:
        links = [link for link in links if link[0] in live or link[0] not in terms]
        notes.append(
            loss(f"Left out {count(len(dead), 'link')} to obsolete terms, from {some(dead)}.")
        )
    if outside := dict.fromkeys(upper for upper, _ in links if upper not in terms):
        notes.append(
            note(
                f"Added at the top {count(len(outside), 'parent')} that the file does not define: "
                f"{some(outside)}."
            )
        )
    if imports := re.findall(r"^import:\s*(\S+)", header, re.MULTILINE):
        notes.append(note(f"Did not fetch what the file imports: {some(imports)}."))
    if terms and not text.endswith("\n") and stanzas[-2] == "Term":
        notes.append(note("The last line has no line end. Check that the file is not truncated."))
    return Network(live | {key: {} for key in outside}, links, notes, is_top_down=True)


def _term(body: str) -> dict[str, Any]:
    from obonet.read import parse_stanza, term_tag_singularity

    # obonet's own reader parts stanzas at empty lines, and joins two terms where there is none.
    lines = [
        line for line in map(str.strip, body.split("\n")) if line and not line.startswith(_PROSE)
    ]
    try:
        term: dict[str, Any] = parse_stanza(lines, term_tag_singularity)
    except ValueError as error:
        raise InputError(
            f"The line {quote(str(error).splitlines()[-1])} is not of the form tag: value. "
            "The file is truncated or is not OBO: download it again."
        ) from None
    if not term.get("id"):
        raise InputError("A [Term] has no id. The file is truncated or damaged: download it again.")
    if "name" in term:
        term["name"] = re.sub(r"\\(.)", lambda m: " " if m[1] in "nWt" else m[1], term["name"])
    return term


def _recognises(source: Source) -> bool:
    has_term = re.search(r"^\[Term\]\s*$", source.head, re.MULTILINE)
    return bool(has_term) or source.head.startswith("format-version:")


FORMAT = Format(
    "obo",
    _recognises,
    lambda source, request: Content([parse_obo(source.text, request.relations)]),
    options=("relations",),
)
