"""The column whose cells say what the items' ids or codes mean."""

from __future__ import annotations

import polars as pl

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.codes import are_codes
from posim_nb.readers.guessing.items import name_columns
from posim_nb.readers.request import Request
from posim_nb.readers.tables.profile import profile

_GIVEN, _FAMILY = ("firstname", "givenname", "forename"), ("lastname", "familyname", "surname")
_LONGEST = 120  # for the middle one of the cells: longer ones are definitions


def label_column(table: Table, request: Request, item: int, used: set[int]) -> int | None:
    """The column that was asked for, or else the plain names beside a column of ids."""
    if request.label is not None:
        return table.find(request.label, "label")
    if table.width <= len(used | {item}) or not profile(table, item).is_codes:
        return None
    found = name_columns(table, used | {item})
    if len(found) != 1 or 2 * (p := profile(table, found[0])).kinds < profile(table, item).kinds:
        return None
    is_named = p.says(vocabulary.NAME | vocabulary.SUBJECT) or p.says(vocabulary.TEAM) > p.is_codes
    return found[0] if is_named or not any(table.headers) else None


def title_column(table: Table, request: Request, used: set[int]) -> int | None:
    """For items that are known to be codes, so that any column of short texts is better."""
    if request.label is not None:
        return table.find(request.label, "label")
    others = [column for column in table.distinct_columns() if column not in used]
    return next((c for c in [*name_columns(table, used), *others] if has_titles(table, c)), None)


def has_titles(table: Table, column: int) -> bool:
    cells = table.sample(column)
    texts = cells.filter(cells.str.contains(r"\p{L}") & ~cells.str.contains(r"^(https?:|www)"))
    is_short = 2 * (texts.str.len_chars() <= _LONGEST).sum() > len(cells)
    return is_short and 4 * texts.n_unique() > len(cells) and not profile(table, column).is_codes


def labels_beside_parents(table: Table, request: Request, item: int, parent: int) -> list[int]:
    """As for a ranking, or else a column headed "label", or the names or descriptions of codes.

    A person's given name and family name make one label.
    """
    others = [column for column in table.distinct_columns() if column not in (item, parent)]
    keys = {vocabulary.key(table.headers[c]): c for c in others if table.sample(c).count()}
    are_ids = profile(table, item).is_codes
    found = label_column(table, request, item, {parent})
    given, family = ([keys[key] for key in kind if key in keys] for kind in (_GIVEN, _FAMILY))
    if request.label is None and are_ids and given and family and found in (None, *given, *family):
        return [given[0], family[0]]
    if found is not None:
        return [found]
    for column in others:
        words = vocabulary.words(table.headers[column])
        if words == ["label"] and table.sample(column).count():
            return [column]
        if "description" in words and are_ids and has_titles(table, column):
            return [column]
    # Names may repeat, and be headed in any language.
    named = [keys["name"]] if "name" in keys else [c for c in others if has_titles(table, c)]
    return named if are_ids and len(named) == 1 else []


def level_titles(table: Table, levels: list[int]) -> dict[int, int]:
    """By depth, the column right of each level, if it always has one text for one code."""
    found = {}
    for depth, column in enumerate(levels):
        if column + 1 < table.width and column + 1 not in levels:
            both = pl.DataFrame({"code": table.sample(column), "title": table.sample(column + 1)})
            pairs = both.drop_nulls().unique()
            is_one_each = 0 < len(pairs) <= 1.05 * pairs["code"].n_unique()
            if is_one_each and not are_codes(pairs["title"]):
                found[depth] = column + 1
    return found if len(found) > 1 else {}
