"""Which column a pair of bounds belongs to, and which columns could be a score's bounds."""

from __future__ import annotations

import re

import numpy as np

from posim_nb.errors import InputError
from posim_nb.messages import Option, say
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.rankings.candidates import ranking_candidates
from posim_nb.readers.guessing.rankings.places import sampled
from posim_nb.readers.guessing.rankings.settling import Pick
from posim_nb.readers.request import Request
from posim_nb.readers.tables.notation import has_margins
from posim_nb.readers.tables.numbers import read_numbers

_LOW_QUANTILE, _HIGH_QUANTILE = r"(?<![\d.])(0?2\.?5|0?5)(?!\d)", r"97\.?5|95(?!\d)"


def bounded(table: Table, request: Request) -> Pick:
    """The rank or score that the bounds are about, whose header says which end is better."""
    ends = [table.find(column, "bounds") for column in request.bound_columns]
    found = ranking_candidates(table, [c for c in table.distinct_columns() if c not in ends])
    sample = sampled(table)
    for candidate in sorted(found, key=lambda candidate: candidate.strength):
        if candidate.shape == "grade":
            continue
        column = table.find(candidate.options[candidate.shape], candidate.shape)
        around = ends or bounds_of(table, column)
        if (around and _lies_within(sample, column, *around)) or (
            not ends
            and (has_margins(table.sample(column)) or margins_of(table, column) is not None)
        ):
            return Pick(candidate.options)
    if not ends:
        raise InputError(
            say(
                Option("bounds", True), " needs cells such as 71.2 ± 1.5, and no column has them. "
            ),
            say(
                "Name two columns, as in ", Option("bounds", ["low", "high"]), ". ", table.listing()
            ),
        )
    header = table.headers[ends[0]]
    is_low = vocabulary.says_low(header) or vocabulary.says(header, vocabulary.RANK)
    return Pick({"rank" if is_low else "score": table.reference(ends[0])})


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
    sample = sampled(table) if pairs else table
    return next((pair for pair in pairs if _lies_within(sample, column, *pair)), [])


def margins_of(table: Table, column: int) -> int | None:
    """The next column, if it holds the margins of this one, as +5/-4 or ±5."""
    if column + 1 == table.width:
        return None
    cells = table.sample(column + 1).drop_nulls()
    is_margins = 2 * cells.str.contains(r"^(±|\+/?-|[+-] ?[\d.,]+ ?/ ?[+−-])").sum() > len(cells)
    return column + 1 if is_margins else None


def _lies_within(sample: Table, column: int, low: int, high: int) -> bool:
    try:
        middle, start, end = (read_numbers(sample, c, None).low for c in (column, low, high))
    except InputError:
        return False
    known = ~np.isnan(middle + start + end)
    inside = (np.minimum(start, end) <= middle) & (middle <= np.maximum(start, end))
    return bool(known.any() and inside[known].mean() >= 0.9)
