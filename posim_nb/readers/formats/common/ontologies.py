"""What OBO and RDF have in common: permanent ids, withdrawn terms, and several relations."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, count, did_you_mean, loss, note, quote, routine, some
from posim_nb.orders.details import Retired
from posim_nb.readers.content.parts import Network
from posim_nb.readers.formats.common.graphs import Attributes, network


@dataclass
class Ontology:
    terms: Collection[str]
    """Those that the file defines, withdrawn or not."""
    links: Collection[tuple[str, str]]
    attributes: Attributes
    obsolete: dict[str, Retired]
    merged: Mapping[str, str]
    """Second ids, each with the term that it now stands for."""
    imports: Sequence[str]
    notes: list[Note] = field(default_factory=list)

    def network(self) -> Network:
        """The terms in force, and the links between them."""
        obsolete, notes, links = self.obsolete, list(self.notes), self.links
        live = {term: None for term in self.terms if term not in obsolete}
        merged = {old: new for old, new in self.merged.items() if old not in live and new in live}
        if merged:
            links = [(merged.get(upper, upper), lower) for upper, lower in links]
        if obsolete:
            notes.append(loss(f"Left out {count(len(obsolete), 'obsolete term')}."))
            links = [link for link in links if link[1] not in obsolete]
            if orphans := [lower for upper, lower in links if upper in obsolete]:
                links = [link for link in links if link[0] not in obsolete]
                said = f"{count(len(orphans), 'link')} to obsolete terms, from {some(orphans)}"
                notes.append(loss(f"Left out {said}."))
        if outside := {upper: None for upper, _ in links if upper not in live}:
            said = f"{count(len(outside), 'parent')} that the file does not define"
            notes.append(note(f"Added at the top {said}: {some(outside)}."))
        if self.imports:
            notes.append(note(f"Did not fetch what the file imports: {some(self.imports)}."))
        retired: dict[Hashable, Retired] = dict(obsolete.items())
        for old, new in merged.items():
            retired[old] = Retired(
                obsolete[old].label if old in obsolete else None, "merged", (new,)
            )
        found = network(live | outside, links, self.attributes)
        return replace(found, notes=notes, is_top_down=True, permanent_ids=True, retired=retired)


def check_relations(asked: Sequence[str] | None, known: Collection[str]) -> None:
    for relation in asked or ():
        if relation not in known:
            raise InputError(
                Option("relations"),
                f": no term has {quote(relation)}.{did_you_mean(relation, known)} "
                f"The file has {some(known, 20) or 'none'}.",
            )


def not_followed(followed: Collection[str], known: Collection[str]) -> list[Note]:
    if not (others := [relation for relation in known if relation not in followed]):
        return []
    said = f"Followed {some(followed, 9)} only. "
    return [routine(said, Option("relations"), f" can also list {some(others)}.")]
