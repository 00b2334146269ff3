"""Every way in which a table could be an order, rankings and hierarchies together."""

from __future__ import annotations

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.candidate import DOUBTFUL, FAIR, Candidate
from posim_nb.readers.guessing.hierarchies.candidates import with_hierarchies
from posim_nb.readers.guessing.rankings.candidates import ranking_candidates, with_grades
from posim_nb.readers.request import Request


def candidates(table: Table, request: Request) -> list[Candidate]:
    """The ways in which the table could be an order, likeliest first."""
    named = [c for c in (request.item, request.label, *(request.where or ())) if c is not None]
    taken = {table.find(column, "item") for column in named}
    free = [column for column in table.distinct_columns() if column not in taken]
    if request.grades is not None:
        return with_grades(table, request, free)
    if table.from_lists:
        return _lists(table)
    rankings = ranking_candidates(table, free) if request.path_separator is None else []
    found = with_hierarchies(table, request, free, rankings)
    return sorted(found, key=lambda candidate: candidate.strength)


def _lists(table: Table) -> list[Candidate]:
    """Named lists look the same whether they are rankings, tiers or groups."""
    keys = table.text(1).drop_nulls().unique(maintain_order=True).to_list()
    groups = Candidate(DOUBTFUL, {"levels": ["list", "item"]}, "each key is a parent")
    if len(keys) < 2:
        is_ranking = any(vocabulary.says(key, vocabulary.SEQUENCE) for key in keys)
        if is_ranking:
            return [Candidate(FAIR, {"rank": "position"})]
        return [Candidate(DOUBTFUL, {"rank": "position"}, "the list is best first"), groups]
    tiers = Candidate(DOUBTFUL, {"grade": "list", "grades": keys}, "tiers: check the order")
    one = {"rank": "position", "where": {"list": keys[0]}}
    return [tiers] * (len(keys) <= 25) + [groups, Candidate(DOUBTFUL, one, "one list, best first")]
