"""Which columns are levels: by headers, a staircase, codes, depths or values that nest."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise, permutations
from typing import Any, NamedTuple

import polars as pl

from posim_nb.readers.content import vocabulary as v
from posim_nb.readers.content.cells import is_missing
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.code_trees import prefix_parents
from posim_nb.readers.guessing.codes import are_codes
from posim_nb.readers.guessing.evidence import Candidate, E
from posim_nb.readers.guessing.items import level_titles, name_columns
from posim_nb.readers.request import Request
from posim_nb.readers.tables.identifiers import begins
from posim_nb.readers.tables.profile import has_measures, profile

_ROWS, _DEEPEST = 3000, 30
_MOST_COLUMNS = 20
_ENOUGH = 5  # values that come again under the same value, before that is no accident


def propose(table: Table, request: Request, free: list[int]) -> Iterator[Candidate]:
    numbered, is_series = _numbered(table, free)
    depth = depth_column(table, free)
    for columns, evidence in (
        (numbered, {E.NUMBERED_LEVELS: True, E.DOUBTFUL: not is_series}),
        (_stairs(table, free), {E.STAIRS: True}),
        (_code_levels(table, free), {E.CODE_LEVELS: True}),
        ([depth] if depth is not None and holds_depths(table.sample(depth)) else [], {E.DEPTHS: 1}),
    ):
        if columns:
            yield Candidate({"levels": list(map(table.reference, columns))}, evidence)


def _numbered(table: Table, free: list[int]) -> tuple[list[int], bool]:
    """Columns headed Level 1, Level 2 and so on, and whether no number is missing or repeated."""
    numbered = sorted(
        (int(digits[0]), column)
        for column in free
        if v.says(table.headers[column], v.LEVEL)
        and len(digits := re.findall(r"\d+", table.headers[column])) == 1
        and len(digits[0]) < 3
    )
    named = [(d, c) for d, c in numbered if v.says(table.headers[c], v.NAME)]
    plain = [(d, c) for d, c in numbered if not profile(table, c).is_codes]
    for each in (numbered, named, plain):  # beside their names, the levels' ids are no levels
        if 1 < len(each) == len(dict(each)) == len(dict(numbered)):
            return [column for _, column in each], each[-1][0] - each[0][0] == len(each) - 1
    return [column for _, column in numbered] * (len(numbered) > 1), False


def _code_levels(table: Table, free: list[int]) -> list[int]:
    """Columns of codes of one width each, in which every code begins the one in the next."""
    widths = {}
    for column in free:
        p = profile(table, column)
        if p.filled.str.len_chars().n_unique() == 1 and are_codes(p.filled) and not p.is_time:
            widths[column] = len(p.filled[0])
    widths = dict(list(widths.items())[:_DEEPEST])
    best: list[int] = []
    for last in widths:
        chain = [last]
        for column in sorted(widths, key=widths.__getitem__, reverse=True):
            starts = begins(table.sample(column), table.sample(chain[0]))
            if widths[column] < widths[chain[0]] and starts.count() and starts.all():
                chain.insert(0, column)
        best = max(best, chain, key=len)
    sizes = [profile(table, column).kinds for column in best]
    # A column of zeros begins every version 0.x, and divides nothing.
    if len(best) < 2 or sizes[-2] < 2 or sizes[-1] < 1.5 * sizes[0]:
        return []
    return [c for c in free if c == best[0] - 1 and _heads(table, c, best[0])] + best


def _heads(table: Table, column: int, below: int) -> bool:
    """Whether a column of letters parts the codes into runs, as sections do divisions."""
    rows = pl.DataFrame({"letter": table.sample(column), "code": table.sample(below)})
    letters = rows["letter"]
    if letters.has_nulls() or not letters.str.contains(r"^\p{Lu}{1,5}$").all():
        return False
    return 1 < len(letters.rle()) == letters.n_unique() < rows["code"].n_unique() == rows.n_unique()


def _stairs(table: Table, free: list[int]) -> list[int]:
    """The columns of a staircase, in which each row has one item, in the column of its level."""
    for at, column in enumerate(free[:-1][:_DEEPEST]):
        if profile(table, column).fullness == 1:
            continue
        top = table.head(column, _ROWS)
        if top[0] is None or 2 * top.null_count() < len(top):
            continue
        cells = [table.head(each, _ROWS) for each in free[at : at + _DEEPEST]]
        depth = first_filled(cells)[0].drop_nulls()
        for levels in (_apart(cells), min(int(depth.max()) + 1, len(cells) - 1)):  # type: ignore[arg-type]
            if levels < 2:
                continue
            is_one_a_row = levels == _apart(cells) or slanted_titles(cells, levels) is not None
            if is_one_a_row and _descends(cells[:levels]):
                return free[at : at + levels]
    return []


def first_filled(cells: list[pl.Series]) -> tuple[pl.Series, pl.Series]:
    """For each row, the position of the first column that is not empty, and its cell."""
    depths = (pl.when(column.is_not_null()).then(at) for at, column in enumerate(cells))
    depth, cell = pl.select(depth=pl.coalesce(depths), cell=pl.coalesce(cells))
    return depth, cell


def slanted_titles(cells: list[pl.Series], levels: int) -> pl.Series | None:
    """The titles, if each stands right of its code, and so in the column of the next level."""
    depth, codes = first_filled(cells[:levels])
    beside = [pl.when(depth == at).then(column) for at, column in enumerate(cells[1 : levels + 1])]
    if not beside or not (depth > 0).any() or not are_codes(codes):
        return None
    filled = pl.select(pl.sum_horizontal(c.is_not_null() for c in cells[: levels + 1])).to_series()
    if 10 * (filled > 2).sum() > len(filled):
        return None  # merged cells: a row holds its first child too
    titles = pl.select(pl.coalesce(beside)).to_series()
    return titles if titles.count() > 0.9 * codes.count() and not are_codes(titles) else None


def _apart(cells: list[pl.Series]) -> int:
    """How many of the columns, from the first on, hardly ever share a row."""
    taken = cells[0].is_not_null()
    for at, column in enumerate(cells[1:], 1):
        if not column.count() or (taken & column.is_not_null()).sum() > 0.05 * column.count():
            return at
        taken |= column.is_not_null()
    return len(cells)


def _descends(cells: list[pl.Series]) -> bool:
    """Whether the rows go down a step at a time, and hold names or codes rather than amounts."""
    depth, own = (column.drop_nulls() for column in first_filled(cells))
    if len(own) < 0.9 * len(cells[0]) or 10 * (depth.diff() > 1).sum() > len(own):
        return False
    if not own.str.contains(r"^-?(0|[1-9][\d,]*)(\.\d+)?$").all():
        return 2 * own.n_unique() > len(own)
    return 2 * prefix_parents(own.unique(maintain_order=True).to_list()).count(-1) <= len(own)


def depths(cells: pl.Series) -> pl.Series:
    """The cells as small whole numbers, which some programs indent with dots."""
    return cells.str.extract(r"^\.*([0-9]{1,3})$").cast(pl.Int64)


def holds_depths(cells: pl.Series) -> bool:
    return depths(cells).count() > max(1, 0.9 * cells.count())


def named_depths(cells: pl.Series) -> pl.Series:
    """Depths from numbers, or from words such as Major and Minor, the top one listed first."""
    if holds_depths(cells):
        return depths(cells)
    words = cells.drop_nulls().unique(maintain_order=True)
    return cells.replace_strict(words, range(len(words)), default=None, return_dtype=pl.Int64)


def depth_column(table: Table, free: list[int]) -> int | None:
    """The column of depths, which start at the top and go down one step at a time."""
    for column in free:
        p = profile(table, column)
        if not 1 < p.kinds <= _DEEPEST or p.fullness < 0.9:
            continue
        depth = named_depths(table.head(column, _ROWS)).drop_nulls()
        steps = depth.diff()
        if depth.is_empty() or depth[0] != depth.min() or depth[0] > 1 or (steps > 1).any():
            continue
        is_deep = p.kinds > 2  # any column of two values would pass
        # A count within groups leaps back too, but never stays where it is.
        leaps = (steps < -1).sum() >= (5 if p.shape == "number" else 1)
        is_outline = is_deep and leaps and 5 * (steps == 0).sum() > len(steps)
        is_headed = p.says(v.DEPTH) and (steps < 0).sum() > 2 * (not is_deep)
        if is_outline or is_headed or p.header == "Indent":
            return column
    return None


class _Level(NamedTuple):
    column: int
    cells: pl.Series
    distinct: int

    @property
    def repeats(self) -> int:
        return self.cells.count() - self.distinct


def propose_nested(table: Table, request: Request, free: list[int]) -> Iterator[Candidate]:
    """The reading of columns in which each value lies under one value of the column before."""
    profiles = {c: profile(table, c) for c in free}
    texts = [c for c, p in profiles.items() if p.shape in ("text", "grade") and p.kinds > 1]
    texts = [c for c in texts if not (profiles[c].is_codes or profiles[c].is_aside)][:_MOST_COLUMNS]
    cells = {c: profiles[c].cells.set(is_missing(profiles[c].cells), None) for c in texts}
    # Names that never repeat lie under anything, so they are no evidence, and come last.
    last = [c for c in texts if profiles[c].kinds > 0.96 * len(cells[c])]
    chain = _longest([_Level(c, cells[c], profiles[c].kinds) for c in texts if c not in last])
    listed, steps = [level.column for level in chain], list(pairwise(chain))
    columns = _widened(table, list(listed), set(free) - set(last))
    own = _own_column(table, last, free, columns)
    is_ragged = any(_is_ragged(*step) for step in steps)
    is_remarks = len(chain) == 1 and 2 * chain[0].cells.count() <= len(chain[0].cells)
    options: dict[str, Any] = {}
    if own is not None and steps and (is_ragged or profiles[own].is_codes):
        options["item"] = table.reference(own)  # it hangs below levels that end at any depth
    elif own in texts and not is_remarks:
        columns.append(own)
    if len(columns) < 2:
        return
    is_sure = listed in (sorted(listed), sorted(listed, reverse=True)) and any(
        (low.distinct if _is_merged(up, low) else low.repeats) >= _ENOUGH for up, low in steps
    )
    depth = (len(columns) + len(options) - 2) * (is_sure or len(columns) > len(chain) + 1)
    groups = [profiles[c].says(v.GROUP) for c in columns]
    evidence = {
        E.NESTED: True,
        E.DEEP: min(1, 0.75 * depth),
        E.GROUPS: any(groups[:-1]) and (len(table) >= 8 or all(groups)),
        E.SCORED: has_measures(table),
    }
    options["levels"] = list(map(table.reference, _as_codes(table, columns)))
    yield Candidate(options, evidence)


def _widened(table: Table, chain: list[int], free: set[int]) -> list[int]:
    """The chain with the levels beside it whose names, such as "Other", have many parents."""
    if len(chain) < 2 or chain != sorted(chain):
        return chain
    texts = {c: p for c in free if (p := profile(table, c)).shape == "text" and not p.is_codes}
    groups = {c for c, p in texts.items() if p.says(v.GROUP)}
    found = sorted({*chain, *(c for c in groups if chain[0] < c < chain[-1])})
    while found[0] - 1 in groups and texts[found[0] - 1].kinds <= profile(table, found[0]).kinds:
        found.insert(0, found[0] - 1)
    while found[-1] in groups and (below := texts.get(found[-1] + 1)) and not below.is_aside:
        if 4 * below.kinds < texts[found[-1]].kinds:
            break
        found.append(found[-1] + 1)
    return found


def _longest(levels: list[_Level]) -> list[_Level]:
    """The longest chain in which each column nests in the one before."""
    nested = {(a.column, b.column) for a, b in permutations(levels, 2) if _nests(a, b)}
    chains: list[list[_Level]] = []
    # Short branches leave the lower columns emptier, and merged cells the upper ones.
    for key in (lambda x: x.distinct, lambda x: (-x.cells.count(), x.distinct)):
        for lower in sorted(levels, key=key):
            fit = (c for c in chains if (c[-1].column, lower.column) in nested)
            above = [c for c in fit if all(each is not lower for each in c)]
            chains.append([*max(above, key=len, default=[]), lower])
    return max(chains, key=len, default=[])


def _nests(upper: _Level, lower: _Level) -> bool:
    """Whether each lower value has one upper value, but for a few such as "Other"."""
    if _is_merged(upper, lower):
        return True
    if upper.distinct >= lower.distinct and not lower.cells.has_nulls():
        return False
    if 2 * lower.cells.count() < len(lower.cells) and abs(lower.column - upper.column) > 2:
        return False  # a few remarks, far off
    rows = pl.DataFrame({"upper": upper.cells, "lower": lower.cells}).drop_nulls("lower")
    is_finer = 1.03 * rows["upper"].n_unique() < lower.distinct
    if not is_finer or rows["upper"].null_count() > 0.02 * len(rows):
        return False
    return rows.n_unique() - lower.distinct <= min(0.1 * lower.repeats, 0.1 * lower.distinct)


def _is_merged(upper: _Level, lower: _Level) -> bool:
    """Whether each upper name stands once, by its first child, as merged cells leave it."""
    is_once = not upper.repeats and upper.distinct < lower.distinct and upper.cells[0] is not None
    return is_once and not _is_ragged(upper, lower)


def _is_ragged(upper: _Level, lower: _Level) -> bool:
    return (upper.cells.is_not_null() & lower.cells.is_null()).any()


def _own_column(table: Table, last: list[int], free: list[int], levels: list[int]) -> int | None:
    """The names of the rows, or else their ids."""
    if last:
        return next((c for c in name_columns(table, set(levels)) if c in last), last[0])
    ids = (c for c in free if profile(table, c).is_codes and not table.sample(c).has_nulls())
    ids = (c for c in ids if table.sample(c).str.contains(r"\p{L}").all())
    return next((c for c in ids if table.sample(c).is_unique().all()), None)


def _as_codes(table: Table, names: list[int]) -> list[int]:
    """The columns of codes if every level has one just before its name, or else the names."""
    codes = [column - 1 for column in names]
    if min(codes) < 0 or not all(are_codes(table.sample(column)) for column in codes):
        return names
    return codes if len(level_titles(table, codes)) == len(codes) else names
