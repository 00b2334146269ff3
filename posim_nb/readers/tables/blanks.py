"""Ranks that are left out where a reader sees them anyway: medals, and "as above"."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.messages import note
from posim_nb.readers.content.table import Table
from posim_nb.readers.tables.numbers import Numbers, read_numbers
from posim_nb.readers.tables.profile import profile

_DITTOS = ["=", '"', "''", "″", "〃"]
_DASHES = ["-", "–", "—"]
_WIDEST = 60


def with_blanks_read(table: Table, column: int, ranks: Numbers) -> Numbers:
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
    said = f"Read the ranks that are left out in {table.title(column)} ({table.at(read.tolist())})"
    shown = ", ".join(texts[:4]) + ", …" * (len(read) > 4)
    table.notes.append(note(f"{said} as {shown}, by the rows around them."))
    shown_texts = None if ranks.texts is None else ranks.texts.clone().scatter(read, texts)
    return replace(ranks, low=low, high=high, texts=shown_texts)


def _equals_above(table: Table, column: int, rows: NDArray[np.intp]) -> NDArray[np.bool_] | None:
    """By the finest measure that these rows are sorted by, whether each equals the one above."""
    found = []
    for other in range(min(table.width, _WIDEST)):
        p = profile(table, other)
        if other != column and p.is_measure:
            values = p.values if len(p.values) == len(table) else _numbers(table, other)
            steps = np.diff(np.clip(values[rows], -1e300, 1e300))
            moves = steps[~np.isnan(steps)]
            if 2 * len(moves) > len(steps) and ((moves >= 0).all() or (moves <= 0).all()):
                found.append(np.append(False, steps == 0))
    return min(found, key=np.count_nonzero, default=None)


def _numbers(table: Table, column: int) -> NDArray[np.float64]:
    return read_numbers(table.scratch(), column, table.decimal or ".").low


def _filled(
    ranks: NDArray[np.float64], is_ditto: NDArray[np.bool_], is_equal: NDArray[np.bool_] | None
) -> NDArray[np.float64]:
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
