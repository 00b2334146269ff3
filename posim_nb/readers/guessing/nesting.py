"""Columns that are levels by their contents: each value lies under one value of another."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, permutations
from typing import Any, NamedTuple

import polars as pl

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import is_missing
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.codes import are_codes
from posim_nb.readers.guessing.evidence import Candidate, E
from posim_nb.readers.guessing.items import name_columns
from posim_nb.readers.guessing.labels import level_titles
from posim_nb.readers.request import Request
from posim_nb.readers.tables.profile import has_measures, profile

_MOST_COLUMNS = 20
_ENOUGH = 5  # values that come again under the same value, before that is no accident


class _Level(NamedTuple):
    column: int
    cells: pl.Series
    distinct: int

    @property
    def repeats(self) -> int:
        return self.cells.count() - self.distinct


def propose(table: Table, request: Request, free: list[int]) -> Iterator[Candidate]:
    profiles = {c: profile(table, c) for c in free}
    texts = [c for c, p in profiles.items() if p.shape in ("text", "grade") and p.kinds > 1]
    texts = [c for c in texts if not (profiles[c].is_codes or profiles[c].is_aside)][:_MOST_COLUMNS]
    cells = {c: profiles[c].cells.set(is_missing(profiles[c].cells), None) for c in texts}
    # Names that never repeat lie under anything, so they are no evidence, and come last.
    last = [c for c in texts if profiles[c].kinds > 0.96 * len(cells[c])]
    chain = _longest([_Level(c, cells[c], profiles[c].kinds) for c in texts if c not in last])
    columns, steps = _widened(table, _columns(chain), set(free) - set(last)), list(pairwise(chain))
    own = _own_column(table, last, free, columns)
    is_ragged = any((up.cells.is_not_null() & low.cells.is_null()).any() for up, low in steps)
    is_remarks = len(chain) == 1 and 2 * chain[0].cells.count() <= len(chain[0].cells)
    options: dict[str, Any] = {}
    if own is not None and steps and (is_ragged or profiles[own].is_codes):
        options["item"] = table.reference(own)  # it hangs below levels that end at any depth
    elif own in texts and not is_remarks:
        columns.append(own)
    if len(columns) < 2:
        return
    listed = _columns(chain)
    is_sure = listed in (sorted(listed), sorted(listed, reverse=True)) and any(
        (low.distinct if _is_merged(up, low) else low.repeats) >= _ENOUGH for up, low in steps
    )
    depth = (len(columns) + len(options) - 2) * (is_sure or len(columns) > len(chain) + 1)
    groups = [profiles[c].says(vocabulary.GROUP) for c in columns]
    evidence = {
        E.NESTED: True,
        E.DEEP: min(1, 0.75 * depth),
        E.GROUPS: any(groups[:-1]) and (len(table) >= 8 or all(groups)),
        E.SCORED: has_measures(table),
    }
    options["levels"] = list(map(table.reference, _as_codes(table, columns)))
    yield Candidate(options, evidence)


def _widened(table: Table, chain: list[int], free: set[int]) -> list[int]:
    """With the levels beside the chain whose names, such as "Other", come under many parents."""
    if len(chain) < 2 or chain != sorted(chain):
        return chain
    texts = {c: p for c in free if (p := profile(table, c)).shape == "text" and not p.is_codes}
    groups = {c for c, p in texts.items() if p.says(vocabulary.GROUP)}
    found = sorted({*chain, *(c for c in groups if chain[0] < c < chain[-1])})
    while found[0] - 1 in groups and texts[found[0] - 1].kinds <= profile(table, found[0]).kinds:
        found.insert(0, found[0] - 1)
    while found[-1] in groups and (below := texts.get(found[-1] + 1)) and not below.is_aside:
        if 4 * below.kinds < texts[found[-1]].kinds:
            break
        found.append(found[-1] + 1)
    return found


def _columns(levels: list[_Level]) -> list[int]:
    return [level.column for level in levels]


def _longest(levels: list[_Level]) -> list[_Level]:
    """The longest chain in which each column nests in the one before."""
    nested = {(a.column, b.column) for a, b in permutations(levels, 2) if _nests(a, b)}
    chains: list[list[_Level]] = []
    # Short branches leave the lower columns emptier, and merged cells the upper ones.
    for key in (lambda x: x.distinct, lambda x: (-x.cells.count(), x.distinct)):
        for lower in sorted(levels, key=key):
            fit = (c for c in chains if (c[-1].column, lower.column) in nested)
            above = [c for c in fit if lower.column not in _columns(c)]
            chains.append([*max(above, key=len, default=[]), lower])
    return max(chains, key=len, default=[])


def _nests(upper: _Level, lower: _Level) -> bool:
    """A few names, such as "Other", may stand under several."""
    if _is_merged(upper, lower):
        return True
    if 2 * lower.cells.count() < len(lower.cells) and abs(lower.column - upper.column) > 2:
        return False  # a few remarks, far off
    rows = pl.DataFrame({"upper": upper.cells, "lower": lower.cells}).drop_nulls("lower")
    is_finer = 1.03 * rows["upper"].n_unique() < lower.distinct
    if not is_finer or rows["upper"].null_count() > 0.02 * len(rows):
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
    ids = (c for c in free if profile(table, c).is_codes and not table.sample(c).has_nulls())
    ids = (c for c in ids if table.sample(c).str.contains(r"\p{L}").all())
    return next((c for c in ids if table.sample(c).is_unique().all()), None)


def _as_codes(table: Table, names: list[int]) -> list[int]:
    """Where every level has its code just before its name, the codes are the items."""
    codes = [column - 1 for column in names]
    if min(codes) < 0 or not all(are_codes(table.sample(column)) for column in codes):
        return names
    return codes if len(level_titles(table, codes)) == len(codes) else names
