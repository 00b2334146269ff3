"""One pass of the parser, which keeps only the statements that bear on a hierarchy."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from posim_nb.readers.formats.common.faults import damaged
from posim_nb.readers.formats.rdf.vocabulary import ROLE_OF, local_name


@dataclass(frozen=True)
class Serialized:
    data: bytes
    syntax: str
    """The parser's name for it."""
    title: str

    @contextmanager
    def quads(self) -> Iterator[Iterator[Any]]:
        import pyoxigraph

        try:
            # Lenient, as published IRIs hold spaces or lack a base, and here they are only names.
            syntax = getattr(pyoxigraph.RdfFormat, self.syntax)
            yield pyoxigraph.parse(self.data, syntax, lenient=True)
        except (SyntaxError, OSError) as error:
            raise damaged(self.title, error) from None


class Statements:
    """A file's statements by role. A blank node is written _:id, which no IRI can be."""

    def __init__(self, serialized: Serialized, asked: Collection[str] = ()) -> None:
        """Parse the file once.

        `asked` names further predicates, in full or by their last part. Each is its own role.
        """
        self._serialized = serialized
        self._quads: dict[str, list[Any]] = {role: [] for role in (*ROLE_OF.values(), *asked)}
        kept: dict[str, list[Any] | None] = {}
        with serialized.quads() as quads:
            for quad in quads:
                try:
                    found = kept[quad.predicate.value]
                except KeyError:
                    iri = quad.predicate.value
                    role = ROLE_OF.get(iri) or (iri if iri in asked else local_name(iri))
                    is_kept = iri in ROLE_OF or (role in asked and role not in ROLE_OF.values())
                    found = kept[iri] = self._quads[role] if is_kept else None
                if found is not None:
                    found.append(quad)

    def pairs(self, role: str) -> list[tuple[str, str]]:
        """Each subject with its object."""
        from pyoxigraph import BlankNode, Triple

        return [
            (
                str(subject) if type(subject := quad.subject) is BlankNode else subject.value,
                str(value) if type(value) is BlankNode else value.value,
            )
            for quad in self._quads[role]
            if type(value := quad.object) is not Triple
        ]

    def texts(self, role: str) -> Iterator[tuple[str, str | None, str]]:
        """Each subject with a text, and the text's language before it."""
        from pyoxigraph import BlankNode, Literal

        for quad in self._quads[role]:
            if type(text := quad.object) is Literal:
                subject = quad.subject
                name = str(subject) if type(subject) is BlankNode else subject.value
                yield name, text.language, text.value

    def linking_predicates(self) -> list[str]:
        """Those that join two IRIs, the commonest first. It parses again, for a refusal."""
        from pyoxigraph import NamedNode

        with self._serialized.quads() as quads:
            found = Counter(q.predicate.value for q in quads if type(q.object) is NamedNode)
        return [local_name(iri) for iri, _ in found.most_common() if iri not in ROLE_OF]
