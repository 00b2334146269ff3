"""The ways in which a table could be a hierarchy, weighed against its ways to be a ranking."""

from __future__ import annotations

from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.candidate import DOUBTFUL, FAIR, Candidate
from posim_nb.readers.guessing.hierarchies.codes.columns import code_candidates
from posim_nb.readers.guessing.hierarchies.depths import depth_column
from posim_nb.readers.guessing.hierarchies.levels import code_levels, numbered_levels
from posim_nb.readers.guessing.hierarchies.nesting import find_nesting
from posim_nb.readers.guessing.hierarchies.parents import parent_candidates
from posim_nb.readers.guessing.hierarchies.paths import (
    id_paths,
    lineage_candidates,
    path_candidates,
)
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
        nesting = None if _has_plain(coded) else find_nesting(table, free)
        return ([nesting.candidate(table, is_alone=False)] if nesting else []) + coded + found
    if by_ids := id_paths(table, request, free):
        return by_ids
    if lineages := lineage_candidates(table, request, free):
        return lineages + found
    if (depths := depth_column(table, free)) is not None:
        return [_levels(table, [depths], FAIR), *found]
    if levels := code_levels(table, free):
        rankings = _apart_from(table, levels, rankings)
        if not rankings:
            return [_levels(table, levels, FAIR), *found]
        found.append(_levels(table, levels, DOUBTFUL))
    if _has_plain(rankings) or (nesting := find_nesting(table, free)) is None:
        return found + rankings
    if len(nesting.levels) > 2:
        rankings = _apart_from(table, nesting.levels, rankings)
    return [*found, *rankings, nesting.candidate(table, is_alone=not found and not rankings)]


def _apart_from(table: Table, levels: list[int], rankings: list[Candidate]) -> list[Candidate]:
    codes = [table.reference(column) for column in levels]
    return [each for each in rankings if each.options[each.shape] not in codes]


def _has_plain(found: list[Candidate]) -> bool:
    return any(each.strength < DOUBTFUL for each in found)


def _levels(table: Table, columns: list[int], strength: int) -> Candidate:
    return Candidate(strength, {"levels": [table.reference(column) for column in columns]})
