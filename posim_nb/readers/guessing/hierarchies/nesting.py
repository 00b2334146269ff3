"""Columns that are levels by their contents: each value lies under one value of another."""

from __future__ import annotations

from itertools import pairwise, permutations
from typing import Any, NamedTuple

import polars as pl

from posim_nb.readers.content.cells import is_missing
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.candidate import DOUBTFUL, FAIR, Candidate
from posim_nb.readers.guessing.hierarchies.codes.columns import are_codes
from posim_nb.readers.guessing.hierarchies.titles import level_titles
from posim_nb.readers.guessing.names import is_codes, is_sentences, name_columns

_MOST_COLUMNS = 20
_ENOUGH = 5  # values that come again under the same value, before that is no accident


class Nesting(NamedTuple):
    levels: list[int]
    item: int | None
    """A column that hangs below the levels, where those end at different depths."""
    is_plain: bool

    def candidate(self, table: Table, *, is_alone: bool) -> Candidate:
        options: dict[str, Any] = {} if self.item is None else {"item": table.reference(self.item)}
        options["levels"] = [table.reference(column) for column in self.levels]
        if self.is_plain and is_alone:
            return Candidate(FAIR, options)
        return Candidate(DOUBTFUL, options, "the top level first")


class _Level(NamedTuple):
    column: int
    cells: pl.Series
    distinct: int

    @property
    def repeats(self) -> int:
        return self.cells.count() - self.distinct


def find_nesting(table: Table, free: list[int]) -> Nesting | None:
    texts = [c for c in free if not is_codes(table, c) and not is_sentences(table, c)]
    levels = [_level(table, column) for column in texts[:_MOST_COLUMNS]]
    levels = [level for level in levels if level.distinct > 1]
    # Names that never repeat lie under anything, so they are no evidence, and come last.
    last = [each for each in levels if each.distinct > 0.96 * len(each.cells)]
    chain = _longest([each for each in levels if each.column not in _columns(last)])
    if not chain:
        return None
    columns = _columns(chain)
    is_plain = columns in (sorted(columns), sorted(columns, reverse=True)) and any(
        lower.repeats >= _ENOUGH or (_is_merged(upper, lower) and lower.distinct >= _ENOUGH)
        for upper, lower in pairwise(chain)
    )
    own = _own_column(table, _columns(last), free, columns)
    is_ragged = any(
        (upper.cells.is_not_null() & lower.cells.is_null()).any()
        for upper, lower in pairwise(chain)
    )
    if own is not None and len(chain) > 1 and (is_ragged or is_codes(table, own)):
        return Nesting(_as_codes(table, columns), own, is_plain and is_ragged)
    is_remarks = len(chain) == 1 and 2 * chain[0].cells.count() <= len(chain[0].cells)
    if own is not None and own in texts and not is_remarks:
        columns.append(own)
    if len(columns) < 2:
        return None
    return Nesting(_as_codes(table, columns), None, is_plain and len(columns) > 2)


def _level(table: Table, column: int) -> _Level:
    cells = table.sample(column)
    cells = cells.set(is_missing(cells), None)
    is_text = 2 * cells.str.contains(r"\p{L}").sum() > cells.count()
    return _Level(column, cells, cells.drop_nulls().n_unique() if is_text else 0)


def _columns(levels: list[_Level]) -> list[int]:
    return [level.column for level in levels]


def _longest(levels: list[_Level]) -> list[_Level]:
    """The longest chain in which each column nests in the one before."""
    nested = {(a.column, b.column) for a, b in permutations(levels, 2) if _nests(a, b)}
    chains: list[list[_Level]] = []
    # Short branches leave the lower columns emptier, and merged cells the upper ones.
    for key in (lambda x: x.distinct, lambda x: (-x.cells.count(), x.distinct)):
        for lower in sorted(levels, key=key):
            above = [
                c
                for c in chains
                if (c[-1].column, lower.column) in nested and lower.column not in _columns(c)
            ]
            chains.append([*max(above, key=len, default=[]), lower])
    return max(chains, key=len, default=[])


def _nests(upper: _Level, lower: _Level) -> bool:
    """A few names, such as "Other", may stand under several."""
    if _is_merged(upper, lower):
        return True
    if 2 * lower.cells.count() < len(lower.cells) and abs(lower.column - upper.column) > 2:
        return False  # a few remarks, far off
    rows = pl.DataFrame({"upper": upper.cells, "lower": lower.cells}).drop_nulls("lower")
    if rows["upper"].null_count() > 0.02 * len(rows) or rows["upper"].n_unique() >= lower.distinct:
        return False
    return rows.n_unique() - lower.distinct <= min(0.1 * lower.repeats, 0.1 * lower.distinct)


def _is_merged(upper: _Level, lower: _Level) -> bool:
    """As merged cells leave it: a name stands once, in the row of its first child."""
    has_first_child = upper.cells[0] is not None and not (
        (upper.cells.is_not_null() & lower.cells.is_null()).any()
    )
    return has_first_child and not upper.repeats and upper.distinct < lower.distinct


def _own_column(table: Table, last: list[int], free: list[int], levels: list[int]) -> int | None:
    """The names of the rows, or else their ids."""
    if last:
        return next((c for c in name_columns(table, set(levels)) if c in last), last[0])
    ids = (c for c in free if is_codes(table, c) and not table.sample(c).has_nulls())
    ids = (c for c in ids if table.sample(c).str.contains(r"\p{L}").all())
    return next((c for c in ids if table.sample(c).is_unique().all()), None)


def _as_codes(table: Table, names: list[int]) -> list[int]:
    """Where every level has its code just before its name, the codes are the items."""
    codes = [column - 1 for column in names]
    if min(codes) < 0 or not all(are_codes(table.sample(column)) for column in codes):
        return names
    return codes if len(level_titles(table, codes)) == len(codes) else names
