"""Columns of numbers that rank nothing: counters, years, flags, codes and standard errors."""

from __future__ import annotations

import re

import polars as pl

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.names import is_years
from posim_nb.readers.guessing.rankings.places import counts_the_rows, is_count
from posim_nb.readers.tables.identifiers import is_issns

_MOMENT = vocabulary.TIME | {"update", "updated", "timestamp", "created", "start", "cutoff"}
_MEANT = vocabulary.RANK | vocabulary.SCORE | vocabulary.MERIT
_DOTTED = r"^[0-9]+\.[0-9]{1,2}\.[0-9]+$"  # a version or a date; thousands come in threes


def is_bystander(table: Table, column: int, cells: pl.Series) -> bool:
    """`cells` is the column's sample, without its gaps."""
    header = table.headers[column]
    if is_issns(cells) or is_spread(header) or _is_error_of_another(table, header):
        return True
    if vocabulary.says(header, _MEANT):
        return False
    is_padded = 10 * cells.str.contains(r"^0\d+$").sum() > len(cells)
    return (
        (is_padded and not is_count(cells, len(table)))
        or vocabulary.says(header, vocabulary.ADDRESS)
        or is_years(table, column)
        or _is_flag(cells)
        or 2 * cells.str.contains(_DOTTED).sum() > len(cells)
        or _is_in_blocks(cells)
        or (vocabulary.says(header, _MOMENT) and cells.str.contains("[:/]").any())
        or _is_counter(table, header, cells)
    )


def _is_flag(cells: pl.Series) -> bool:
    return len(cells) > 8 and cells.is_in(["0", "1"]).all()


def _is_in_blocks(cells: pl.Series) -> bool:
    """Codes of one width are handed out in runs, with wide gaps between: 1101, 1102, 1301."""
    codes = cells.filter(cells.str.contains(r"^[0-9]{3,9}$"))
    if len(codes) < 0.9 * len(cells) or codes.str.len_bytes().n_unique() != 1:
        return False
    steps = codes.cast(pl.Int64).unique().sort().diff().drop_nulls()
    is_sparse = steps.sum() > 10 * len(steps) and (steps > 20).sum() > 2
    return is_sparse and 2 * (steps == 1).sum() >= len(steps)


def is_spread(header: str) -> bool:
    """
    >>> [is_spread(h) for h in ("Std error", "standard_error", "95% CI", "Error", "Score (± SD)")]
    [True, True, True, False, False]
    """
    # What stands in brackets or after a ± only describes the cells.
    header = re.sub(r"(?<=\w)\s*(\(.*\)|±.*)$", "", header)
    header = re.sub(r"(?i)(?<=err|ror|ion|nce)[ _]of[ _].*", "", header)  # the error of a score
    if _MEANT.intersection(vocabulary.words(header)[-1:]):
        return False
    is_phrase = re.search(r"±|standard.err|margin.of|conf\w*.int", header, re.IGNORECASE)
    return bool(is_phrase) or vocabulary.says(header, vocabulary.SPREAD)


def _is_error_of_another(table: Table, header: str) -> bool:
    """As "score_err" is beside "score"."""
    *measure, last = vocabulary.words(header) or [""]
    return (
        last in ("err", "error")
        and bool(measure)
        and measure in map(vocabulary.words, table.headers)
    )


def is_alphabetical(names: pl.Series) -> bool:
    """Whether so many names stand in the alphabet's sequence that it is no accident."""
    names = names.drop_nulls()
    if names.n_unique() < max(5, len(names) / 2):
        return False
    folded = names.str.to_lowercase().str.normalize("NFKD").str.replace_all(r"\p{M}", "")
    # Publishers differ on where "The", blanks and accents belong.
    return any((each[1:] < each[:-1]).sum() <= len(names) // 20 for each in (names, folded))


def _is_counter(table: Table, header: str, cells: pl.Series) -> bool:
    numbers = cells.cast(pl.Int64, strict=False)
    if numbers.has_nulls() or numbers.n_unique() < len(numbers):
        return False
    words = vocabulary.words(header)
    if words and vocabulary.COUNTER.issuperset(words):
        return is_count(cells, len(table))
    if numbers[0] == 0 and numbers.is_sorted() and numbers[-1] < len(table):
        return True
    texts = (table.sample(column) for column in range(table.width))
    return counts_the_rows(cells, len(table)) and any(
        is_alphabetical(names.filter(names.str.contains(r"^\p{L}\D"))) for names in texts
    )
