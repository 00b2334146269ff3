"""One column's ranks, scores or grades, with an account of its direction and its blanks."""

from __future__ import annotations

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.messages import Option, count, quote, say
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import is_missing
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.ranks import lacks_leaders
from posim_nb.readers.request import Request
from posim_nb.readers.tables.grades import read_grades, refuse_scale
from posim_nb.readers.tables.identifiers import is_issns
from posim_nb.readers.tables.numbers import UNPLACED, Numbers, read_numbers
from posim_nb.readers.tables.profile import profile

_DATE = r"^\d{4}-\d\d-\d\d|^\d\d?[-. /]+\p{L}{3}\b|^\p{L}{3}[-. ]+\d\d$|^\d\d?/\d\d?/\d\d"
_DITTOS = ["=", '"', "''", "″", "〃"]
_DASHES = ["-", "–", "—"]
_WIDEST = 60


def read_values(table: Table, column: int, option: str, request: Request) -> Numbers:
    """The column's values under the option rank, score, grade or criteria. NaN ranks nothing."""
    if option == "grade":
        values = read_grades(table, column, request.grades)
    else:
        refuse_scale(table, column, option)
        _refuse_issns(table, column, option)
        values = read_numbers(table, column, request.decimal, ranks=option == "rank")
        if option == "rank":
            values = _with_blanks_read(table, column, values)
            _check_zeros(table, column, values)
        if not request.reverse:
            _check_direction(table, column, option)
    aside = np.isnan(values.low)
    if aside.any():
        _set_aside(table, column, option, table.text(column).filter(aside))
        first = np.nanmin(values.low)
        if option == "rank" and first > 1 and lacks_leaders(profile(table, column)):
            said = f"The ranks in {table.title(column)} begin at {first:g}, and some rows have none"
            table.caution(f"{said}. If those are the leaders, rank them.")
    return values


def _set_aside(table: Table, column: int, option: str, cells: pl.Series) -> None:
    """Count the cells that rank nothing, and refuse a column that is mostly such."""
    unread = cells.filter(~is_missing(cells) & ~cells.str.to_lowercase().is_in(UNPLACED))
    readable, title = len(table) - len(cells), table.title(column)
    dates = unread.filter(unread.str.contains(_DATE))
    about_dates = (
        f"Values such as {quote(dates[0])} look like numbers or bands that a spreadsheet turned "
        "into dates, which cannot be undone: get the file as it was first published."
        if len(dates)
        else ""
    )
    if len(unread) > readable:
        what, remedy = "numbers or bands", say("For grades, pass ", Option("grade"))
        if option == "grade":
            what, remedy = "on the scale", say("List the scale in ", Option("grades"))
        raise InputError(
            f"{len(unread):,} of the {len(unread) + readable:,} values in {title} are not {what}: "
            f"{_counted(unread, 6)}. ",
            about_dates or say(remedy, "; or choose another column. ", table.listing()),
        )
    if not readable:
        raise InputError(
            Option(option), f": {title} ranks nothing: {_counted(cells, 6)}. Choose another."
        )
    said = f"Set aside {count(len(cells), 'row')} unranked in {title}: {_counted(cells, 8)}."
    lost = unread.filter(unread.str.contains(r"^\W*\d"))
    if about_dates or (option != "grade" and len(lost)):
        doubt = about_dates or f"{quote(lost[0])} may be a number: write it plainly to rank it."
        table.caution(f"{said} {doubt}", set_aside=len(cells))
    else:
        table.loss(said, set_aside=len(cells))


def _counted(cells: pl.Series, most: int) -> str:
    counts = cells.to_frame("cell").group_by("cell", maintain_order=True).len()
    counts = counts.sort("len", descending=True, maintain_order=True)
    shown = [f"{quote(c) if c else 'empty'} ({n:,})" for c, n in counts.head(most).iter_rows()]
    if len(counts) > most:
        shown.append(f"{count(len(counts) - most, 'other value')} ({counts['len'][most:].sum():,})")
    return ", ".join(shown)


def _refuse_issns(table: Table, column: int, option: str) -> None:
    if is_issns(table.sample(column)):
        raise InputError(
            Option(option, table.reference(column)),
            f": this column holds ISSNs, such as {table.example(column)}, which identify journals "
            "and rank nothing. Choose another. ",
            table.listing(),
        )


def _check_direction(table: Table, column: int, option: str) -> None:
    """Note where the header suggests that the column is being read upside down."""
    p, title = profile(table, column), table.title(column)
    header, is_low, reference = p.header, p.is_lower_better, table.reference(column)
    is_score = p.says(vocabulary.SCORE) and not p.says(vocabulary.RANK)
    if option == "rank" and (is_low or is_score or vocabulary.ends_in(header, vocabulary.SCORE)):
        why = ", since less is usually better there" * is_low
        said = f"Low comes first in {title}{why}. If high is better, pass it as "
        table.note(said, Option("score"), ".")
    if option == "score" and is_low:
        said = f"High comes first in {title}, where less is usually better. For low first, pass "
        table.caution(said, Option("rank", reference), ".")
    if option == "score" and vocabulary.is_only(header, vocabulary.RANK):
        said = f"High comes first in {title}. If 1 is the best, pass it as "
        table.note(said, Option("rank"), ".")


def _check_zeros(table: Table, column: int, values: Numbers) -> None:
    """Warn of several zeros above a lone rank 1, which are no tie for the lead."""
    blanks = np.flatnonzero(values.high <= 0)
    if len(blanks) < 2 or profile(table, column).is_lower_better:
        return
    ones, lows = np.count_nonzero(values.low == 1), set(values.high[blanks])
    if 0 < ones < len(blanks) / 2 and lows <= {0, -1}:
        table.caution(
            f"{count(len(blanks), 'item')} with rank {min(lows):.0f} in {table.title(column)} "
            f"({table.at(blanks)}) come before rank 1. If that value means unranked, empty those "
            "cells."
        )


def _with_blanks_read(table: Table, column: int, ranks: Numbers) -> Numbers:
    """Blank ranks in a sorted table, filled where the next rank or a sorted measure says how.

    In 1, blank, 3 the blank row takes up a place. It is tied with the row above, unless the
    measure differs. In 1, blank, 2 it is unranked, unless the measure is the same.
    """
    low, known = ranks.low, ranks.low[~np.isnan(ranks.low)]
    if len(known) in (0, len(low)) or not np.isfinite(known).all():
        return ranks
    if (known % 1).any() or (np.diff(known) < 0).any():
        return ranks
    cells = table.text(column)
    is_ditto = cells.is_in(_DITTOS).fill_null(False).to_numpy()
    others = range(min(table.width, _WIDEST))
    filled = sum(table.text(c).is_not_null().to_numpy().astype(int) for c in others if c != column)
    is_heading = (filled < 2) & (table.width > 3)  # a row that only heads the rows below
    is_blank = is_ditto | (cells.is_in(_DASHES).fill_null(True).to_numpy() & ~is_heading)
    rows = np.flatnonzero(is_blank | ~np.isnan(low))
    found = _filled(low[rows], is_ditto[rows], _equals_above(table, column, rows))
    read = rows[np.isnan(low[rows]) & ~np.isnan(found)]
    if not len(read):
        return ranks
    low, high = low.copy(), ranks.high.copy()
    low[read] = high[read] = found[np.searchsorted(rows, read)]
    texts = pl.Series(low[read]).cast(pl.Int64).cast(pl.String)
    said = f"Read the ranks that are left out in {table.title(column)} ({table.at(read)})"
    shown = ", ".join(texts[:4]) + ", …" * (len(read) > 4)
    table.note(f"{said} as {shown}, by the rows around them.")
    shown_texts = None if ranks.texts is None else ranks.texts.clone().scatter(read, texts)
    return Numbers(low, high, shown_texts)


def _equals_above(table: Table, column: int, rows: NDArray[np.intp]) -> NDArray[np.bool_] | None:
    """By the finest measure that these rows are sorted by, whether each equals the one above."""
    found = []
    for other in range(min(table.width, _WIDEST)):
        p = profile(table, other)
        if other != column and p.is_measure:
            values = p.values
            if len(values) < len(table):  # the profile has only a sample
                values = read_numbers(table.scratch(), other, table.decimal or ".").low
            steps = np.diff(np.clip(values[rows], -1e300, 1e300))
            moves = steps[~np.isnan(steps)]
            if 2 * len(moves) > len(steps) and ((moves >= 0).all() or (moves <= 0).all()):
                found.append(np.append(False, steps == 0))
    return min(found, key=np.count_nonzero, default=None)


def _filled(
    ranks: NDArray[np.float64], is_ditto: NDArray[np.bool_], is_equal: NDArray[np.bool_] | None
) -> NDArray[np.float64]:
    """The ranks, with those blanks filled that a ditto, the measure or the next rank explains."""
    found, listed = ranks.copy(), np.flatnonzero(~np.isnan(ranks))
    first = np.searchsorted(ranks[listed], ranks[listed])  # of the rows that share each rank
    has_ties = False
    for at in np.flatnonzero(np.diff(listed, prepend=-1, append=len(ranks)) > 1):
        start, end = listed[at - 1] + 1 if at else 0, listed[at] if at < len(listed) else len(ranks)
        offset = ranks[start - 1] - listed[first[at - 1]] if at else 1
        is_last = end == len(ranks)
        takes_places = not is_last and ranks[end] == end + offset
        for row in range(start, end):
            is_like = (takes_places and at > 0) if is_equal is None else is_equal[row]
            if row and (is_ditto[row] or (is_like and (has_ties or not is_last))):
                found[row], has_ties = found[row - 1], True
            elif takes_places:
                found[row] = row + offset
    return found
