"""Which column a pair of bounds belongs to, and which columns could be a score's bounds."""

from __future__ import annotations

import re

import numpy as np

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.evidence import Candidate, E
from posim_nb.readers.request import Request
from posim_nb.readers.tables.notation import has_margins
from posim_nb.readers.tables.profile import profile

_LOW_QUANTILE, _HIGH_QUANTILE = r"(?<![\d.])(0?2\.?5|0?5)(?!\d)", r"97\.?5|95(?!\d)"


def bounded(table: Table, request: Request, rankings: list[Candidate]) -> list[Candidate]:
    """The ranks and scores that the bounds could be about; or else the bounds themselves."""
    ends = [table.find(column, "bounds") for column in request.bound_columns]

    def fits(column: int) -> bool:
        if ends:
            return _lies_within(table, column, *ends)
        has_own = has_margins(table.sample(column)) or margins_of(table, column) is not None
        return has_own or bool(bounds_of(table, column))

    found = [
        each.plus({E.WITHIN_BOUNDS: True})
        for each in [each for each in rankings if not each.has(E.SEQUENCE)][:40]
        if each.shape in ("rank", "score") and fits(table.find(each.options[each.shape], "bounds"))
    ]
    if found or not ends:
        return found
    p = profile(table, ends[0])
    option = "rank" if p.is_lower_better or p.says(vocabulary.RANK) else "score"
    return [Candidate({option: table.reference(ends[0])}, {E.WITHIN_BOUNDS: True})]


def bounds_of(table: Table, column: int) -> list[int]:
    """Two columns that are headed as a lower and an upper end, and hold this one between them."""

    def headed(words: frozenset[str], quantile: str) -> list[int]:
        return [
            at
            for at, header in enumerate(table.headers)
            if at != column and (vocabulary.says(header, words) or re.search(quantile, header))
        ]

    lows, highs = headed(vocabulary.LOWER, _LOW_QUANTILE), headed(vocabulary.UPPER, _HIGH_QUANTILE)
    pairs = [[low, high] for low in lows for high in highs if low < high][:20]
    return next((pair for pair in pairs if _lies_within(table, column, *pair)), [])


def margins_of(table: Table, column: int) -> int | None:
    """The next column, if it holds the margins of this one, as +5/-4 or ±5."""
    if column + 1 == table.width:
        return None
    cells = table.sample(column + 1).drop_nulls()
    is_margins = 2 * cells.str.contains(r"^(±|\+/?-|[+-] ?[\d.,]+ ?/ ?[+−-])").sum() > len(cells)
    return column + 1 if is_margins else None


def _lies_within(table: Table, column: int, low: int, high: int) -> bool:
    middle, start, end = (profile(table, c).values for c in (column, low, high))
    known = ~np.isnan(middle + start + end)
    inside = (np.minimum(start, end) <= middle) & (middle <= np.maximum(start, end))
    return bool(known.any() and inside[known].mean() >= 0.9)
