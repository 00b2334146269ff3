"""Which columns are levels: by their headers, as a staircase, by their codes, or as depths."""

from __future__ import annotations

import re
from collections.abc import Iterator

import polars as pl

from posim_nb.readers.content import vocabulary as v
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.codes import are_codes
from posim_nb.readers.guessing.evidence import Candidate, E
from posim_nb.readers.guessing.prefixes import prefix_parents
from posim_nb.readers.request import Request
from posim_nb.readers.tables.profile import profile
from posim_nb.readers.tables.references import begins

_ROWS, _DEEPEST = 3000, 30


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
    """Small whole numbers, which some programs indent with dots."""
    return cells.str.extract(r"^\.*(\d{1,3})$").cast(pl.Int64)


def holds_depths(cells: pl.Series) -> bool:
    return depths(cells).count() > max(1, 0.9 * cells.count())


def named_depths(cells: pl.Series) -> pl.Series:
    """As `depths`, or from words such as Major, Minor and Broad, the top one being listed first."""
    if holds_depths(cells):
        return depths(cells)
    words = cells.drop_nulls().unique(maintain_order=True)
    return cells.replace_strict(words, range(len(words)), default=None, return_dtype=pl.Int64)


def depth_column(table: Table, free: list[int]) -> int | None:
    """Unlike grades, depths start at the top, and go down one step at a time but up by several."""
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
