"""The ways in which a table could be a hierarchy, judged by its headers and cells."""

from __future__ import annotations

import re

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import comparable
from posim_nb.readers.content.table import Column, Table
from posim_nb.readers.guessing.candidate import DOUBTFUL, FAIR, LIKELY, PLAIN, Candidate
from posim_nb.readers.guessing.hierarchies.separators import find_separator
from posim_nb.readers.guessing.names import is_codes
from posim_nb.readers.request import Request


def hierarchy_candidates(table: Table, request: Request, free: list[int]) -> list[Candidate]:
    parents = [c for c in free if vocabulary.says(table.headers[c], vocabulary.PARENT)]
    parents = [c for c in parents if vocabulary.is_id(table.headers[c])] or parents
    found = []
    for column in parents:
        options = {"parent": table.reference(column)}
        named = set(comparable(table.sample(column).drop_nulls()))
        others = (comparable(table.text(c)) for c in range(table.width) if c != column)
        refers = any(map(named.intersection, others))
        found.append(Candidate(PLAIN if refers or table.width == 2 else DOUBTFUL, options))
    ends = [vocabulary.key(header) for header in table.headers]
    for upper, lower in (("source", "target"), ("from", "to")):
        if upper in ends and lower in ends:
            columns = {"item": ends.index(lower), "parent": ends.index(upper)}
            options = {option: table.reference(column) for option, column in columns.items()}
            found.append(Candidate(LIKELY, options))
    for column in free:
        cells, mark = table.head(column, 3000), request.path_separator
        if (
            cells.str.contains(mark, literal=True).any()
            if mark
            else find_separator(cells, asked=False)
        ):
            found.append(Candidate(PLAIN if mark else FAIR, {"path": table.reference(column)}))
    numbered = sorted(
        (int(digits[0]), column)
        for column in free
        if vocabulary.says(table.headers[column], vocabulary.LEVEL)
        and len(digits := re.findall(r"\d+", table.headers[column])) == 1
        and len(digits[0]) < 3
    )
    if len(numbered) > 1:
        depths = [depth for depth, _ in numbered]
        is_series = depths == list(range(depths[0], depths[0] + len(depths)))
        levels = [table.reference(column) for _, column in numbered]
        found.append(Candidate(FAIR if is_series else DOUBTFUL, {"levels": levels}))
    return found


def nestings(table: Table, free: list[int]) -> list[Candidate]:
    """Text columns in which each value lies under one value of the column before."""
    texts = [c for c in free if not is_codes(table, c) and table.sample(c).n_unique() > 1]
    chain: list[int] = []
    for column in sorted(texts, key=lambda column: table.sample(column).n_unique()):
        lower = table.sample(column)
        upper = table.sample(chain[-1]) if chain else None
        if upper is None or (
            upper.n_unique() < lower.n_unique() == len(set(zip(upper, lower, strict=True)))
        ):
            chain.append(column)
    levels = [table.reference(column) for column in chain]
    return [Candidate(DOUBTFUL, {"levels": levels}, "the top level first")] * (len(chain) > 1)


def holding_parents(table: Table, parent: Column, free: list[int]) -> list[int]:
    """The columns whose cells the parents refer to."""
    cells = table.sample(table.find(parent, "parent")).drop_nulls()
    parents, exact = set(comparable(cells)), set(cells)
    # A level column holds parents too, but only the item column tells the rows apart.
    holds = {
        c: (
            len(parents.intersection(comparable(table.text(c)))),
            table.sample(c).n_unique(),
            len(exact.intersection(table.text(c))),
        )
        for c in free
    }
    if (most := max(holds.values(), default=(0, 0, 0)))[0]:
        return [column for column in free if holds[column] == most]
    return []
