"""Whether a column of numbers holds places, and whether other columns bear it out."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.tables.numbers import read_numbers

_MEASURE = vocabulary.SCORE | vocabulary.MERIT
_WHICH_RANK = vocabulary.OVERALL | vocabulary.PAST | vocabulary.TIME | {"this", "week"}
_ROWS = 2000


def is_places(header: str, cells: pl.Series, rows: int) -> bool:
    """For a heading with a word for rank. A page rank of 0.15 and ranking points are scores."""
    if header == "#" or vocabulary.is_only(header, vocabulary.RANK):
        return 2 * cells.str.contains(r"^0[.,]\d*[1-9]|%").sum() < len(cells)
    fractions = cells.str.contains(r"[.,]\d*[1-9]")
    halves_or_thousands = cells.str.contains(r"[.,]50*$|^[1-9]\d?[.,]\d{3}\b")
    is_index = fractions.all() or (fractions & ~halves_or_thousands).any()
    is_relative = "%" in header or 4 * cells.str.contains(r"^[+−-]\d|%").sum() > len(cells)
    if is_index or is_relative or vocabulary.says(header, vocabulary.NOT_A_RANK):
        return False
    # The last word says what a column holds: a points rank is a rank, and rank points are not.
    words = vocabulary.words(header)
    after = words[max(at for at, word in enumerate(words) if word in vocabulary.RANK) + 1 :]
    if after and after[0] not in ("by", "in", "of", "on") and not _WHICH_RANK.issuperset(after):
        return is_count(cells, rows) and (_MEASURE.isdisjoint(after) or _is_each_once(cells))
    return not vocabulary.says(header, _MEASURE) or bool((_whole(cells) <= rows).any())


def is_count(cells: pl.Series, rows: int) -> bool:
    """Whether a sample runs from 1 to about the number of rows, give or take ties and gaps.

    >>> is_count(pl.Series(["2", "1st", "=3", "=3"]), 4), is_count(pl.Series(["1", "70"]), 2)
    (True, False)
    """
    values = _whole(cells).drop_nulls()
    return (
        len(values) > max(1, 0.8 * len(cells))
        and bool((values <= 1 + rows // 200).any() and (values <= 1.5 * rows).all())
        and 2 * values.n_unique() > len(values)
    )


def counts_the_rows(cells: pl.Series, rows: int) -> bool:
    """Whether a sample counts up from 1 in the file's own sequence."""
    values = _whole(cells).drop_nulls()
    return is_count(cells, rows) and values[0] == 1 and values.is_sorted()


def _is_each_once(cells: pl.Series) -> bool:
    """Points and votes seldom count from 1 with no gap. Under "Ranking IF", that is a rank."""
    return _whole(cells).drop_nulls().sort().to_list() == list(range(1, len(cells) + 1))


def _whole(cells: pl.Series) -> pl.Series:
    digits = cells.str.extract(r"^[=#T]?(\d+)(?:\.0*|st|nd|rd|th|=)?$")
    return digits.cast(pl.Int64, strict=False)


def agree(table: Table, rank: int, other: int, option: str) -> bool:
    """Whether another column, read as a "rank" or a "score", never reverses two of these ranks."""
    sample = sampled(table)
    try:
        first, second = (read_numbers(sample, column, None).low for column in (rank, other))
    except InputError:
        return False
    both = ~np.isnan(first) & ~np.isnan(second)
    first, second = first[both], -second[both] if option == "score" else second[both]
    second = second[np.lexsort((second, first))]
    return bool((second[:-1] <= second[1:]).all())


def is_few_digits(cells: pl.Series) -> bool:
    """Grades from 1 to 4 can run either way. Ranks, even tied ones, have many more values."""
    cells = cells.drop_nulls()
    return bool(cells.str.contains(r"^(\d|10)$").all()) and len(cells) >= 2 * cells.n_unique()


def sampled(table: Table) -> Table:
    """Rows from the whole length, in their sequence, few enough to read as numbers."""
    return table.take(pl.int_range(0, len(table), len(table) // _ROWS + 1, eager=True))
