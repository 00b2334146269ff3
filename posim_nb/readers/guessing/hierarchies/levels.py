"""Which columns are the levels of a hierarchy."""

from __future__ import annotations

import re
from itertools import pairwise

import polars as pl

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.candidate import DOUBTFUL, FAIR, Candidate
from posim_nb.readers.guessing.hierarchies.codes.columns import are_codes
from posim_nb.readers.guessing.hierarchies.references import begins
from posim_nb.readers.guessing.names import is_codes


def numbered_levels(table: Table, free: list[int]) -> list[Candidate]:
    """Columns headed Level 1, Level 2 and so on. Beside their names, their ids are no levels."""
    numbered = sorted(
        (int(digits[0]), column)
        for column in free
        if vocabulary.says(table.headers[column], vocabulary.LEVEL)
        and len(digits := re.findall(r"\d+", table.headers[column])) == 1
        and len(digits[0]) < 3
    )
    if len(dict(numbered)) < len(numbered):
        named = [(d, c) for d, c in numbered if vocabulary.says(table.headers[c], vocabulary.NAME)]
        plain = [(d, c) for d, c in numbered if not is_codes(table, c)]
        for fewer in (named, plain):
            if 1 < len(fewer) == len(dict(fewer)) == len(dict(numbered)):
                numbered = fewer
                break
    if len(numbered) < 2:
        return []
    depths = [depth for depth, _ in numbered]
    is_series = depths == list(range(depths[0], depths[0] + len(depths)))
    levels = [table.reference(column) for _, column in numbered]
    return [Candidate(FAIR if is_series else DOUBTFUL, {"levels": levels})]


def code_levels(table: Table, free: list[int]) -> list[int]:
    """Columns of codes of one width each, in which every code begins the one in the next."""
    widths = {}
    for column in free:
        cells = table.sample(column).drop_nulls()
        is_time = cells.str.contains(r"^(19|20)\d\d(\D\d\d?){0,2}$").all()
        if not is_time and cells.str.len_chars().n_unique() == 1 and are_codes(cells):
            widths[column] = len(cells[0])
    best: list[int] = []
    for last in widths:
        chain = [last]
        for column in sorted(widths, key=widths.__getitem__, reverse=True):
            upper, lower = table.sample(column), table.sample(chain[0])
            if widths[column] < widths[chain[0]] and begins(upper, lower).all():
                chain.insert(0, column)
        best = max(best, chain, key=len)
    sizes = [table.sample(column).drop_nulls().n_unique() for column in best]
    # A column of zeros begins every version 0.x, and divides nothing.
    if len(best) < 2 or sizes[-2] < 2 or sizes[-1] < 1.5 * sizes[0] or not _overlap(table, best):
        return []
    return [c for c in free if c == best[0] - 1 and _heads(table, c, best[0])] + best


def _heads(table: Table, column: int, below: int) -> bool:
    """Whether a column of letters parts the codes into runs, as sections do divisions."""
    rows = pl.DataFrame({"letter": table.sample(column), "code": table.sample(below)})
    letters = rows["letter"]
    if letters.has_nulls() or not letters.str.contains(r"^\p{Lu}{1,5}$").all():
        return False
    return 1 < len(letters.rle()) == letters.n_unique() < rows["code"].n_unique() == rows.n_unique()


def _overlap(table: Table, columns: list[int]) -> bool:
    cells = [table.sample(column).is_not_null() for column in columns]
    return all((upper & lower).any() for upper, lower in pairwise(cells))
