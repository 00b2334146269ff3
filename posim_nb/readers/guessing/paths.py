"""Which column holds paths or lineages, what parts their steps, and what stands before them."""

from __future__ import annotations

import re
from collections.abc import Iterator

import polars as pl

from posim_nb.readers.content import vocabulary as v
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.codes import are_codes
from posim_nb.readers.guessing.evidence import Candidate, E
from posim_nb.readers.request import Request
from posim_nb.readers.tables.profile import ADDRESS, Profile, has_measures, profile

_ROWS = 3000
# Names hardly ever hold the first kind. The second kind needs evidence.
PLAIN_MARKS = (" > ", " -> ", " » ", " › ", " → ", " >> ")
_OTHER_MARKS = ("::", "->", ">", "»", "→", "|", "\\", " / ", "/", ";", ":", ".", " - ")
BARE_RANK = r"(?:[A-Za-z]{1,2}|D_\d+)?__"
"""What a lineage has where a rank is not known, as in "f__Fagaceae; g__"."""
_IS_BARE = re.compile(BARE_RANK).fullmatch
_NUMBERED = r"^(\d+) [-–] (.*)$"
# The surest first: a mark with spaces, a mark without, and a space after what holds a digit.
_FORMS = (
    r"^([^>»›→]+?) [-–—:=|] (\S.*)$",
    r"^(\S+)[:=|;,] (\S.*)$",
    r"^([^\s>]*\d[^\s>]*) (\S.*)$",
    r"^([^\s>]+?)[:=|;,]([^\s:/].*)$",
)
_FIRST_WORD = r"^\W*(\w+)"


def propose(table: Table, request: Request, free: list[int]) -> Iterator[Candidate]:
    """Yield the readings of each column whose cells may be paths from a root."""
    mark = request.path_separator
    for column in free:
        p, path = profile(table, column), {"path": table.reference(column)}
        if mark:
            if table.head(column, _ROWS).str.contains(mark, literal=True).any():
                yield Candidate(path, {E.GIVEN: True})
        elif p.is_measure or not _has_marks(p) or (p.is_punctuated and p.share(ADDRESS) > 0.5):
            continue
        elif ids := p.digits > 0.5 and _id_paths(table, request, free, column):
            yield ids
        elif _are_paths(table.head(column, _ROWS).drop_nulls()):
            is_aside = p.variety < 0.9 and has_measures(table)
            yield Candidate(path, {E.PATHS: True, E.SCORED: is_aside})
        elif _are_lineages(p.filled, is_said=table.width == 1 or p.says(v.PATH)):
            evidence = {E.LINEAGES: True}
            items = [c for c in free if c != column and _tells_rows_apart(profile(table, c))]
            if items and request.item is None:  # each row may be an item below its path
                yield Candidate({"item": table.reference(items[0])} | path, evidence)
            yield Candidate(path, evidence)


def _has_marks(p: Profile) -> bool:
    """Whether any cell has a mark that could part steps. Between ids, any but a dash could."""
    joined = p.filled.str.join("\n")[0]
    is_marked = any(mark in joined for mark in _OTHER_MARKS) or "›" in joined
    return is_marked or (p.digits > 0.5 and p.share(r"[^\w\s-]") > 0)


def _are_paths(cells: pl.Series) -> bool:
    """Whether the cells are paths, as flare.analytics is, and not codes such as T.1 and P.1."""
    cells = split_ids(cells.filter(~cells.str.contains("^#( |$)")))[1]
    mark = find_separator(cells, asked=False)
    if mark != "." or not are_codes(cells):
        return mark is not None
    last = cells.filter(cells.str.contains(".", literal=True)).str.split(".").list.last()
    return last.n_unique() == len(last) and not last.str.contains(r"^\d*$").all()


def _id_paths(table: Table, request: Request, free: list[int], column: int) -> Candidate | None:
    """The reading for paths of ids, such as 1/5/9 in the row of 9, if the column has them."""
    cells = table.sample(column)
    marks = cells.str.extract(r"^\W?\d+([^\w\s])\d[\d\W]*$").drop_nulls()
    if 2 * len(marks) <= len(cells) or marks.n_unique() > 1:
        return None
    last = cells.str.extract(r"(\d+)\W?$")
    if not last.is_unique().all() or not cells.str.extract(r"(\d+)").is_duplicated().any():
        return None
    for key in [table.find(each, "item") for each in request.item_columns] or free:
        if table.sample(key).equals(last):
            options = {"item": table.reference(key), "path": table.reference(column)}
            return Candidate(options | {"path_separator": marks[0]}, {E.ID_PATHS: True})
    return None


def _are_lineages(cells: pl.Series, *, is_said: bool) -> bool:
    """Whether steps come again, always after the same steps, unlike tags or authors."""
    if 2 * cells.str.contains(f"^{BARE_RANK}.*[;|] ?{BARE_RANK}").sum() > len(cells):
        return True
    for mark in (";", "|", "::", *("/", "\\") * is_said):
        if 2 * (cells.str.count_matches(mark, literal=True) > 1).sum() <= len(cells):
            continue
        paths = {steps(cell, mark)[:50] for cell in cells.to_list()}
        places = {path[:depth] for path in paths for depth in range(1, len(path) + 1)}
        names = {place[-1] for place in places if any(map(str.isalpha, place[-1]))}
        is_shared = 2 * sum(len(place) == 1 for place in places) <= len(paths)
        if is_shared and len(names) > (0.5 if is_said else 0.9) * len(places):
            return True
    return False


def _tells_rows_apart(p: Profile) -> bool:
    return p.kinds > 0.9 * len(p.cells) and (p.shape != "number" or p.is_whole)


def find_separator(cells: pl.Series, *, asked: bool) -> str | None:
    """What parts the steps. Unless paths were asked for, the cells must plainly be paths."""
    texts = cells.drop_nulls().head(3000).to_list()
    joined = "\n".join(texts)
    for mark in filter(joined.__contains__, (*PLAIN_MARKS, *_OTHER_MARKS)):
        marked = [text.rstrip(mark) for text in texts if mark in text.strip(mark)]
        if not marked:
            continue
        uppers = [text.rpartition(mark)[0] for text in marked]
        listed = {text.rstrip(mark) for text in texts}
        is_closed = sum(upper in listed for upper in uppers) > 0.9 * len(uppers)
        signs = (mark in PLAIN_MARKS) + asked + is_closed + (2 * len(marked) >= len(texts))
        is_numeric = not (asked or mark in PLAIN_MARKS or re.search(r"[^\W\d]", "".join(marked)))
        if signs >= 2 and not is_numeric:
            return mark
    return None


def steps(cell: str, mark: str) -> tuple[str, ...]:
    """The steps of a path that name something.

    >>> steps("k__Plantae; p__Magnoliophyta; g__;", ";")
    ('k__Plantae', 'p__Magnoliophyta')
    """
    return tuple(step for step in map(str.strip, cell.split(mark)) if step and not _IS_BARE(step))


def split_ids(cells: pl.Series) -> tuple[pl.Series | None, pl.Series]:
    """The ids, if every path has one of its own, and the paths without them.

    >>> ids, paths = split_ids(pl.Series(["k/7 : Pets", "k/8 : Pets > Birds"]))
    >>> ids.to_list(), paths.to_list()
    (['k/7', 'k/8'], ['Pets', 'Pets > Birds'])
    """
    first = cells.head(50).drop_nulls().to_list()
    for form in (_NUMBERED, *_FORMS):
        if len(cells) < 2 or not all(re.match(form, cell) for cell in first):
            continue
        ids, paths = (cells.str.extract(form, group) for group in (1, 2))
        if ids.has_nulls() or ids.n_unique() < cells.n_unique():
            continue
        if form == _NUMBERED or _share_roots(paths):
            return ids, paths
    return None, cells


def _share_roots(paths: pl.Series) -> bool:
    """Whether paths meet at the top. If not, the supposed id was their first step."""
    begins_with_mark = paths.str.contains(f"^(?:{'|'.join(map(str.lstrip, PLAIN_MARKS))})")
    roots = paths.str.extract(_FIRST_WORD)
    return not begins_with_mark.any() and roots.n_unique() < paths.n_unique()
