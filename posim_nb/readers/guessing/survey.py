"""Every way in which a table could be an order, rankings and hierarchies together."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.candidate import DOUBTFUL, FAIR, Candidate
from posim_nb.readers.guessing.hierarchies.candidates import with_hierarchies
from posim_nb.readers.guessing.items import item_columns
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


class ColumnReading(NamedTuple):
    """What one column could say about the items' order."""

    offers: list[dict[str, Any]]
    """Options for `read`, with the item, the likeliest first. Both ways up if that is open."""
    is_ranking: bool
    """Whether the column's own evidence makes it a ranking."""
    is_settled: bool
    """Whether it is known which way up."""
    reason: str = ""
    """Why it is no ranking, as in "it holds years"."""


def column_readings(table: Table, request: Request) -> dict[int, ColumnReading]:
    """Each column but the items', judged as a ranking on its own."""
    found = {c: ColumnReading([], False, False, "it holds no ranks") for c in range(table.width)}
    for each in ranking_candidates(table, table.distinct_columns()):
        items = item_columns(table, replace(request, **each.options))
        item = {"item": table.reference(items[0])} if items and request.item is None else {}
        column = each.options[each.shape]
        offers = [item | each.options]
        if each.remark and each.shape != "grade":
            offers.append(item | {"rank" if each.shape == "score" else "score": column})
        found[table.find(column, "column")] = ColumnReading(offers, True, not each.remark)
        found.pop(items[0] if items else -1, None)
    return found


def options_for(table: Table, column: int | None) -> dict[str, Any]:
    """How a column orders the items, if that is plain. With no column, which are the levels."""
    found = candidates(table, Request())
    if column is None:
        return next((c.options for c in found if "levels" in c.options), {})
    plain = (candidate for candidate in found if candidate.strength < DOUBTFUL)
    return next((c.options for c in plain if c.options[c.shape] == table.reference(column)), {})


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
