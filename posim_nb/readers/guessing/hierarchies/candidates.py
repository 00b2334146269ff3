"""The ways in which a table could be a hierarchy, weighed against its ways to be a ranking."""

from __future__ import annotations

from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.candidate import DOUBTFUL, FAIR, Candidate
from posim_nb.readers.guessing.hierarchies.codes.columns import code_candidates
from posim_nb.readers.guessing.hierarchies.levels import code_levels, nestings, numbered_levels
from posim_nb.readers.guessing.hierarchies.parents import parent_candidates
from posim_nb.readers.guessing.hierarchies.paths import lineage_candidates, path_candidates
from posim_nb.readers.guessing.hierarchies.stairs import find_stairs
from posim_nb.readers.request import Request


def with_hierarchies(
    table: Table, request: Request, free: list[int], rankings: list[Candidate]
) -> list[Candidate]:
    """A hierarchy's other numbers are counters, codes and sizes, unless a header says not."""
    headed = [each for each in rankings if each.strength <= FAIR and each.options != {"rank": "#"}]
    found = path_candidates(table, request, free) + numbered_levels(table, free)
    by_contents = not headed and not _has_plain(found)
    found = parent_candidates(table, request, free, by_contents=by_contents) + found
    if headed:
        # Parents say as much as ranks do, so neither wins.
        best = min(each.strength for each in headed)
        return [each._replace(strength=max(each.strength, best)) for each in found] + rankings
    if _has_plain(found):
        return found
    if stairs := find_stairs(table, free):
        return [_levels(table, stairs, FAIR)]
    named = [] if request.item is None else [table.find(request.item, "item")]
    if coded := code_candidates(table, free + named):
        return ([] if _has_plain(coded) else nestings(table, free)) + coded + found
    if lineages := lineage_candidates(table, request, free):
        return lineages + found
    if levels := code_levels(table, free):
        codes = [table.reference(column) for column in levels]
        rankings = [r for r in rankings if not any(c in codes for c in r.options.values())]
        if not rankings:
            return [_levels(table, levels, FAIR), *found]
        found.append(_levels(table, levels, DOUBTFUL))
    return found + rankings + ([] if _has_plain(rankings) else nestings(table, free))


def _has_plain(found: list[Candidate]) -> bool:
    return any(each.strength < DOUBTFUL for each in found)


def _levels(table: Table, columns: list[int], strength: int) -> Candidate:
    return Candidate(strength, {"levels": [table.reference(column) for column in columns]})
