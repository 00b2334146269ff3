"""What OBO and RDF have in common: permanent ids, withdrawn terms, and several relations."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter
from itertools import chain, filterfalse, islice
from typing import TypeAlias

from posim_nb.errors import InputError
from posim_nb.messages import (
    Note,
    Option,
    caution,
    count,
    did_you_mean,
    loss,
    note,
    quote,
    routine,
    some,
)
from posim_nb.orders.details import Retired
from posim_nb.readers import limits
from posim_nb.readers.content.parts import Network
from posim_nb.readers.formats.graphs.network import Attributes, PassedOver, network
from posim_nb.readers.request import Request

_NUMBER = re.compile(r"(?<=[:_])\d+$")
_POINTS_DOWN = re.compile(
    r"(?i)(?:has(?:proper|direct)?(?:part|component|member|child|subclass|subtype)|contains"
    r"|includes|narrowMatch|BFO0000051)$"
)
Pairs: TypeAlias = Collection[tuple[str, str]]


@dataclass
class Ontology:
    """The terms and links that a file states, in any syntax, before obsolete ones are left out."""

    terms: Collection[str]
    """Those that the file defines, withdrawn or not."""
    links: Pairs
    attributes: Attributes
    obsolete: dict[str, Retired]
    merged: Mapping[str, str]
    """Second ids, each with the term that it now stands for."""
    imports: Sequence[str]
    notes: list[Note] = field(default_factory=list)
    passed: PassedOver = field(default_factory=PassedOver)
    implied: Pairs = ()
    """Links that follow from unions and macros, and that hold only between the file's terms."""
    equivalent: Pairs = ()

    def network(self) -> Network:
        """The terms in force, and the links between them."""
        obsolete, notes, links = self.obsolete, list(self.notes), self.links
        live = dict.fromkeys(filterfalse(obsolete.__contains__, self.terms))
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
        if more := _implied_links(live, links, self.implied, self.equivalent, self.passed):
            links = [*links, *more]
            said = f"{count(len(more), 'link')} that unions, equivalences or macros imply"
            notes.append(note(f"Added {said}, as from {quote(more[0][0])} to {quote(more[0][1])}."))
        notes += self.passed.notes()
        if outside := dict.fromkeys(filterfalse(live.__contains__, chain.from_iterable(links))):
            said = f"{count(len(outside), 'parent')} that the file does not define"
            said = f"Added at the top {said}: {some(outside)}."
            is_slip = not self.imports and _has_own_prefix(outside, live)
            notes.append(caution(said, " Check for a mistyped id.") if is_slip else note(said))
        if self.imports:
            notes.append(note(f"Did not fetch what the file imports: {some(self.imports)}."))
        retired: dict[Hashable, Retired] = dict(obsolete.items())
        for old, new in merged.items():
            label = obsolete[old].label if old in obsolete else None
            retired[old] = Retired(label, "merged", (new,))
        found = network(live | outside, links, self.attributes, *notes)
        return replace(found, is_top_down=True, permanent_ids=True, retired=retired)


def _has_own_prefix(outside: Collection[str], terms: Collection[str]) -> bool:
    """Whether an id is of the file's own series, and not a term of another ontology."""
    series = Counter(_NUMBER.sub("", term) for term in islice(terms, 5000))
    numbered = {_NUMBER.sub("", term) for term in outside if _NUMBER.search(term)}
    return any(own in numbered for own, _ in series.most_common(1))


def followed_links(
    stated: Collection[tuple[str, str, str]], request: Request, known: Collection[str] = ()
) -> tuple[list[tuple[str, str]], list[Note]]:
    """The (upper, lower) pairs that were asked for, from each relation, object and subject.

    `known` has the relations that the file uses, even if no link of theirs holds.
    """
    kinds = [kind for kind, _ in Counter(link[0] for link in stated).most_common()]
    check_relations(request.relations, dict.fromkeys([*kinds, *sorted(known)]))
    followed = list(request.relations or ["is_a"])
    turned, notes = turned_over(followed, request)
    links = [
        (subject, end) if kind in turned else (end, subject)
        for kind, end, subject in stated
        if kind in followed
    ]
    return links, not_followed(followed, kinds) + notes


def turned_over(followed: Collection[str], request: Request) -> tuple[list[str], list[Note]]:
    """The relations such as has_part, whose subject goes on top so that they agree with the rest.

    Where only such relations are followed, `reverse` is what turns them.
    """
    down = [name for name in followed if _POINTS_DOWN.search(re.sub(r"[\W_]", "", name))]
    if not down or (len(down) == len(followed) and request.reverse):
        return [], []
    if len(down) < len(followed):
        return down, [note(f"Put the whole above its part for {some(down)}.")]
    said = f"By {some(down)}, the part is put on top. For the whole on top, pass "
    return [], [caution(said, Option("reverse", True), ".")]


def relation_name(label: str | None, short: str, iri: str, asked: Collection[str]) -> str:
    """The name that was passed for a relation, or else its label as OBO would spell it."""
    names = [(label or short).replace(" ", "_"), label or short, short, iri]
    return next((name for name in names if name in asked), names[0])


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


def _implied_links(
    terms: Collection[str], stated: Pairs, implied: Pairs, equivalent: Pairs, passed: PassedOver
) -> list[tuple[str, str]]:
    """The links to add to the stated ones. Equivalent terms share their parents and children.

    A statement that names a term from elsewhere is counted in `passed`. So are all, if they would
    close a cycle or multiply past the limit.
    """
    inside = []
    for noun, pairs in (("implied link", implied), ("equivalence", equivalent)):
        inside.append([pair for pair in pairs if pair[0] in terms and pair[1] in terms])
        for pair in pairs:
            if outside := next((term for term in pair if term not in terms), None):
                passed.add(noun, "to a term that is withdrawn or defined elsewhere", outside)
    links, same = inside
    if not links and not same:
        return []
    group = _groups(same)
    shared = [
        (group.get(upper, [upper]), group.get(lower, [lower]))
        for upper, lower in (*stated, *links)
        if group.get(upper, upper) is not group.get(lower, lower)
        and (upper in group or lower in group)
    ]
    if sum(len(ups) * len(downs) for ups, downs in shared) <= limits.most_growth(len(stated)):
        more = [(upper, lower) for ups, downs in shared for upper in ups for lower in downs]
        known = set(stated)
        added = [x for x in dict.fromkeys(links + more) if x not in known and x[0] != x[1]]
        if not _has_cycle([*stated, *added]) or _has_cycle(stated):
            return added
    for noun, pairs in (("implied link", links), ("equivalence", same)):
        lowers = (lower for _, lower in pairs)
        passed.add(noun, "that would close a cycle or pass the limit", *lowers)
    return []


def _groups(pairs: Pairs) -> dict[str, list[str]]:
    """Each term with the one list that holds it and all that it equals."""
    near = defaultdict(list)
    for one, other in pairs:
        near[one].append(other)
        near[other].append(one)
    groups: dict[str, list[str]] = {}
    for start in filterfalse(groups.__contains__, near):
        groups |= dict.fromkeys(group := reached(start, near), group)
    return groups


def reached(start: str, steps: Mapping[str, list[str]]) -> list[str]:
    """Return `start` and all that the steps lead to from it, the nearest first."""
    found, seen = [start], {start}
    for node in found:  # it grows as we go
        fresh = [other for other in dict.fromkeys(steps.get(node, ())) if other not in seen]
        seen.update(fresh)
        found += fresh
    return found


def _has_cycle(links: Pairs) -> bool:
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for upper, lower in links:
        if upper != lower:
            sorter.add(lower, upper)
    try:
        sorter.prepare()
    except CycleError:
        return True
    return False
