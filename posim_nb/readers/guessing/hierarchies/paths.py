"""Which column holds paths, or the lineage of an item that another column names."""

from __future__ import annotations

import polars as pl

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.candidate import DOUBTFUL, FAIR, PLAIN, Candidate
from posim_nb.readers.guessing.hierarchies.codes.columns import are_codes
from posim_nb.readers.guessing.hierarchies.leading_ids import split_ids
from posim_nb.readers.guessing.hierarchies.separators import BARE_RANK, find_separator, steps
from posim_nb.readers.request import Request

_ROWS = 3000


def path_candidates(table: Table, request: Request, free: list[int]) -> list[Candidate]:
    found = []
    for column in free:
        cells, mark = table.head(column, _ROWS).drop_nulls(), request.path_separator
        if cells.str.contains(mark, literal=True).any() if mark else _are_paths(cells):
            found.append(Candidate(PLAIN if mark else FAIR, {"path": table.reference(column)}))
    return found


def _are_paths(cells: pl.Series) -> bool:
    """T.1 and P.1 are codes, since their last steps name nothing. flare.analytics is a path."""
    cells = split_ids(cells.filter(~cells.str.contains("^#( |$)")))[1]
    mark = find_separator(cells, asked=False)
    if mark != "." or not are_codes(cells):
        return mark is not None
    last = cells.filter(cells.str.contains(".", literal=True)).str.split(".").list.last()
    return last.n_unique() == len(last) and not last.str.contains(r"^\d*$").all()


def id_paths(table: Table, request: Request, free: list[int]) -> list[Candidate]:
    """Paths of ids, such as 1/5/9 in the row of 9, as databases keep a tree."""
    for column in free:
        cells = table.sample(column)
        marks = cells.str.extract(r"^\W?\d+([^\w\s])\d[\d\W]*$").drop_nulls()
        if 2 * len(marks) <= len(cells) or marks.n_unique() > 1:
            continue
        last = cells.str.extract(r"(\d+)\W?$")
        keys = free if request.item is None else [table.find(request.item, "item")]
        if (key := next((c for c in keys if table.sample(c).equals(last)), None)) is None:
            continue
        if last.is_unique().all() and cells.str.extract(r"(\d+)").is_duplicated().any():
            options = {"item": table.reference(key), "path": table.reference(column)}
            return [Candidate(FAIR, options | {"path_separator": marks[0]})]
    return []


def lineage_candidates(table: Table, request: Request, free: list[int]) -> list[Candidate]:
    """Paths that are only listed in full, such as "Animals; Birds; Owls" beside a specimen."""
    for column in free:
        is_said = table.width == 1 or vocabulary.says(table.headers[column], vocabulary.PATH)
        if not _are_lineages(table.sample(column).drop_nulls(), is_said=is_said):
            continue
        path = {"path": table.reference(column)}
        items = [c for c in free if c != column and _tells_rows_apart(table.sample(c))]
        if request.item is not None or not items:
            return [Candidate(FAIR, path)]
        hung = {"item": table.reference(items[0])} | path
        return [
            Candidate(DOUBTFUL, hung, "each row is an item below its path"),
            Candidate(DOUBTFUL, path, "the paths alone"),
        ]
    return []


def _are_lineages(cells: pl.Series, *, is_said: bool) -> bool:
    """Unlike a list of tags or authors, a step comes again, and always after the same steps."""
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


def _tells_rows_apart(cells: pl.Series) -> bool:
    is_measured = cells.str.contains(r"^-?\d*[.,]\d+$").any()
    return not is_measured and not cells.has_nulls() and cells.n_unique() > 0.9 * len(cells)
