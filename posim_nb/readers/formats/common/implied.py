"""Links that an ontology implies and that need no reasoner: by unions and by equivalences."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from graphlib import CycleError, TopologicalSorter
from typing import TypeAlias

from posim_nb.readers import limits
from posim_nb.readers.formats.common.statements import PassedOver

Pairs: TypeAlias = Collection[tuple[str, str]]


def implied_links(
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
        if pairs:
            passed.add(noun, "that would close a cycle or pass the limit", pairs[0][1], len(pairs))
    return []


def _groups(pairs: Pairs) -> dict[str, list[str]]:
    """Each term with the one list that holds it and all that it equals."""
    near = defaultdict(list)
    for one, other in pairs:
        near[one].append(other)
        near[other].append(one)
    groups: dict[str, list[str]] = {}
    for start in near:
        if start not in groups:
            group = groups[start] = [start]
            for term in group:  # it grows as we go
                fresh = [other for other in dict.fromkeys(near[term]) if other not in groups]
                groups |= dict.fromkeys(fresh, group)
                group += fresh
    return groups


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
