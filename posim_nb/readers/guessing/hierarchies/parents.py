"""A parent column is one whose values are another column's. A header only breaks ties."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import polars as pl

from posim_nb.orders.arrays import distinct
from posim_nb.orders.forest import Forest
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import is_missing
from posim_nb.readers.content.table import Column, Table
from posim_nb.readers.guessing.candidate import DOUBTFUL, FAIR, LIKELY, PLAIN, Candidate
from posim_nb.readers.guessing.hierarchies.codes.columns import code_candidates
from posim_nb.readers.guessing.hierarchies.codes.tree import code_tree
from posim_nb.readers.guessing.hierarchies.references import SEVERAL, folded, held, positions
from posim_nb.readers.request import Request

_PARENT = vocabulary.PARENT | {"parents"}
_ABOVE = frozenset({"reports", "boss", "under", "above", "up", "upper", "super", "pid", "of"})
_BELOW = frozenset({"children", "childs", "kids", "narrower", "subclasses"})
_FORMER = vocabulary.PAST | {"old", "original", "legacy"}
_AMOUNTS = vocabulary.GRADE | vocabulary.SCORE | vocabulary.MERIT | vocabulary.LEVEL
_MOST_KEYS = 8


class _Found(NamedTuple):
    column: int
    candidate: Candidate
    linked: int
    """In how many of the sampled rows it names an item."""


def parent_candidates(
    table: Table, request: Request, free: list[int], *, by_contents: bool
) -> list[Candidate]:
    """Columns with no telling header are only looked at `by_contents`."""
    headed = [c for c in free if vocabulary.says(table.headers[c], _PARENT)]
    found = [_headed(table, column) for column in headed]
    if by_contents and not any(2 * each.linked > len(table.sample(each.column)) for each in found):
        found += _unheaded(table, request, [column for column in free if column not in headed])
    return [each.candidate for each in _best(table, found)] + _link_ends(table)


def _best(table: Table, found: list[_Found]) -> list[_Found]:
    """Those that link the most rows, and among them those that the header favours."""
    most = max((each.linked for each in found), default=0)
    found = [each for each in found if each.linked >= 0.7 * most]
    found = [f for f in found if not vocabulary.says(table.headers[f.column], _FORMER)] or found
    found = [f for f in found if vocabulary.is_id(table.headers[f.column])] or found
    if any(vocabulary.says(table.headers[each.column], _PARENT) for each in found):
        return found
    # A column of grandparents or of roots names fewer items than the parents do.
    widest = max((table.sample(each.column).n_unique() for each in found), default=0)
    return [each for each in found if table.sample(each.column).n_unique() >= 0.7 * widest]


def _headed(table: Table, column: int) -> _Found:
    cells, linked = table.sample(column).drop_nulls(), 0
    for other in set(range(table.width)) - {column}:
        linked = max(linked, int(held(cells, table.text(other), loosely=False).sum()))
    for other in set(range(table.width)) - {column} if 2 * linked <= len(cells) else ():
        linked = max(linked, int(held(cells, table.text(other)).sum()))
    is_plain = linked or table.width == 2 or isinstance(table.columns[column].dtype, pl.List)
    options = {"parent": table.reference(column)}
    return _Found(column, Candidate(PLAIN if is_plain else DOUBTFUL, options), linked)


def _unheaded(table: Table, request: Request, free: list[int]) -> list[_Found]:
    keys = [c for c in free if table.sample(c).drop_nulls().n_unique() > 0.7 * len(table.sample(c))]
    keys = keys[:_MOST_KEYS] if request.item is None else [table.find(request.item, "item")]
    found = []
    for key in keys:
        cells = {c: table.sample(c).drop_nulls() for c in free if c != key}
        # One search of the long column serves for all the others.
        known = pl.concat([pl.Series(dtype=pl.String), *cells.values()]).unique()
        known = known.filter(held(known, table.text(key)))
        for column, named in cells.items():
            linked = int(named.is_in(known.implode()).sum())
            if 4 * linked > len(table.sample(column)) and (way := _judged(table, key, column)):
                found.append(_Found(column, way, linked))
    return found


def _judged(table: Table, key: int, column: int) -> Candidate | None:
    """Small amounts are among the row numbers too, so the links must look like a tree's."""
    header, cells = table.headers[column], table.text(column)
    options = {"item": table.reference(key), "parent": table.reference(column)}
    if _lists_children(table, column):
        return Candidate(FAIR, options | {"reverse": True})
    names = folded(cells.str.split_exact("|", 0).struct[0].str.replace(r"\s*;.*", ""))
    parent, row = positions(names, folded(table.text(key))), np.arange(len(table))
    is_own = parent == row
    parent[is_own] = -1
    linked = parent >= 0
    if 2 * linked.sum() < len(table) or Forest(parent).has_cycle:
        return None
    strangers = cells.filter(pl.Series(~linked & ~is_own) & ~is_missing(cells))
    inner = len(distinct(parent[linked]))
    is_hinted = vocabulary.says(header, _ABOVE) or vocabulary.is_id(header)
    if strangers.n_unique() > max(1, inner / 4) or (inner == linked.sum() and not is_hinted):
        return None
    if not (linked & linked[parent]).any() and _spell_more(table, key):
        return None
    if (
        is_hinted
        or _are_sparse(table.sample(key), len(table))
        or not cells.str.contains(r"^-?\d+([.,]0+)?$").any()
    ):
        return Candidate(FAIR, options)
    if vocabulary.says(header, _AMOUNTS) or (parent > row).sum() > 0.2 * linked.sum():
        return None
    is_wide = inner >= max(10, len(table) / 5) and len(strangers.unique()) <= 1
    return Candidate(
        DOUBTFUL if (len(strangers) or is_own.any()) and not is_wide else FAIR, options
    )


def _spell_more(table: Table, key: int) -> bool:
    """Beside codes that spell out a deep tree, a column that names only roots is the chapters."""
    if not any(each.strength < DOUBTFUL for each in code_candidates(table, [key])):
        return False
    parents = code_tree(table.head(key, 3000).drop_nulls().unique(maintain_order=True).to_list())[0]
    return any(parents[up] >= 0 for up in parents if up >= 0)


def _are_sparse(ids: pl.Series, rows: int) -> bool:
    """Amounts are not among ids by accident, if few numbers are ids at all."""
    middle = ids.cast(pl.Float64, strict=False).median()
    return rows >= 10 and isinstance(middle, float) and middle > 20 * rows


def _lists_children(table: Table, column: int) -> bool:
    """Several names to a cell, of which hardly any comes twice, as parents would."""
    parts = table.sample(column).drop_nulls().str.extract_all(SEVERAL)
    names = parts.explode()
    is_headed = vocabulary.says(table.headers[column], _BELOW)
    return (is_headed or len(names) > 1.5 * len(parts)) and names.n_unique() > 0.9 * len(names)


def _link_ends(table: Table) -> list[Candidate]:
    ends = [vocabulary.key(header) for header in table.headers]
    found = []
    for upper, lower in (("source", "target"), ("from", "to")):
        if upper in ends and lower in ends:
            columns = {"item": ends.index(lower), "parent": ends.index(upper)}
            options = {option: table.reference(column) for option, column in columns.items()}
            found.append(Candidate(LIKELY, options))
    return found


def holding_parents(table: Table, parent: Column, free: list[int]) -> list[int]:
    """The columns whose cells the parents refer to."""
    cells = table.sample(table.find(parent, "parent")).drop_nulls().unique()
    exact = {c: int(held(cells, table.text(c), loosely=False).sum()) for c in free}
    is_settled = 10 * max(exact.values(), default=0) >= 9 * len(cells)
    # A level column holds parents too, but only the item column tells the rows apart.
    holds = {
        c: (
            exact[c] if is_settled else int(held(cells, table.text(c)).sum()),
            table.sample(c).n_unique(),
            exact[c],
        )
        for c in free
    }
    if (most := max(holds.values(), default=(0, 0, 0)))[0]:
        first, *others = (column for column in free if holds[column] == most)
        return [first, *(c for c in others if not table.text(c).equals(table.text(first)))]
    return [c for c in free if vocabulary.key(table.headers[c]) == "item"]
