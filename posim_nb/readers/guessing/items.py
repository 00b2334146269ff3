"""Which column names the items, and which says what their ids or codes mean."""

from __future__ import annotations

import re

import polars as pl

from posim_nb.readers.content import vocabulary as v
from posim_nb.readers.content.cells import comparable
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.codes import are_codes
from posim_nb.readers.guessing.evidence import MARGIN, Candidate, E, likeliest_first
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.request import Request
from posim_nb.readers.tables.profile import Profile, profile

_SHORT = r"^[A-Z][A-Z\d.'’-]{0,7}$"  # such as tickers and country codes
_OF_CELLS = (E.REPEATS, E.SORTED_NAMES)
_GIVEN, _FAMILY = ("firstname", "givenname", "forename"), ("lastname", "familyname", "surname")
_LONGEST = 120  # for the middle one of the cells: longer ones are definitions


def item_candidates(table: Table, free: list[int], other: Plan | None = None) -> list[Candidate]:
    """Each column as the items, by its position, the likeliest first."""
    profiles = {c: profile(table, c) for c in free if profile(table, c).shape}
    # Names repeat where a file holds several years, so variety is judged against the best.
    texts = [p for p in profiles.values() if p.shape != "number" and not p.is_aside]
    most = max((p.kinds / (1 + p.is_codes) for p in texts if not p.says_id), default=0)
    is_headed = any(table.headers)
    found = [Candidate({"item": c}, _evidence(p, most, is_headed)) for c, p in profiles.items()]
    if other is not None and other.request.item is not None:
        found = [c.plus(_like_the_other(profiles[c.options["item"]], other)) for c in found]
    top = max((each.weight for each in found), default=0)
    close = [each for each in found if each.weight >= top - 1]
    # The columns' sequence decides only among those whose cells are as good as any.
    cells = [sum(e.weight * each.evidence[e] for e in _OF_CELLS) for each in close]
    close = [each for each, own in zip(close, cells, strict=True) if own >= max(cells) - 0.25]
    ends = ["".join(v.words(table.headers[each.options["item"]])[-1:]) for each in close]
    if close and not (ends[0] and ends[0] in ends[1:]):  # "Girl name" and "Boy name" are equals
        found[found.index(close[0])] = close[0].plus({E.FIRST: True})
    return likeliest_first(found)


def _evidence(p: Profile, most: float, is_headed: bool) -> dict[E, float]:
    """The evidence for a column as the items. `most` is the most names that any column has."""
    words = [word for word in v.words(p.header) if word not in v.NAME and word not in v.ID]
    is_text = p.shape != "number" or (v.is_only(p.header, v.NAME | v.THING) and p.is_whole)
    thing = words[-1] if 0 < len(words) <= 3 and is_text else ""
    is_named = thing in v.SUBJECT or (is_text and p.says(v.NAME) and not words)
    is_ids = not is_text and p.is_whole and p.is_ids
    is_coded = not (is_named or thing in v.TEAM) and (p.is_codes or p.share(_SHORT) > 0.9)
    is_bare = is_headed and bool(re.fullmatch(r"(Unnamed: \d+|index)?", p.header))
    return {
        E.NAMES: is_named * (0.6 if words[1:] else 1),
        E.TEAMS: thing in v.TEAM,
        E.PLACE_NAMES: thing in v.PLACE,
        E.SOME_NAMES: bool(thing) and thing not in v.THING and p.says(v.NAME),
        E.INDEX: is_bare and is_text,
        E.SORTED_NAMES: p.shape == "text" and p.variety > 0.9 and p.is_alphabetical,
        E.CODES: is_ids or (is_text and p.is_counter) or (is_text and (p.says_id or is_coded)),
        E.NUMBERS: 0 if is_text or is_ids else 1 + (not p.is_whole) / 2 + is_bare / 2,
        E.REPEATS: max(0, 1 - p.kinds / (most or len(p.cells))) ** 0.75,
        E.ASIDE: p.is_aside or p.says(v.PARENT | v.REMARK),
    }


def _like_the_other(p: Profile, other: Plan) -> dict[E, float]:
    column = other.table.find(other.request.item_columns[0], "item")
    if (key := ("items", column)) not in other.table.memo:
        other.table.memo[key] = comparable(other.table.text(column)).unique().implode()
    held = comparable(p.filled.unique()).is_in(other.table.memo[key])
    share = (p.shape != "number") * int(held.sum()) / min(p.kinds, len(other.table))
    is_alike = bool(p.header) and v.key(p.header) == v.key(other.table.headers[column])
    return {E.OTHER_FILES_ITEMS: min(1, 3 * share), E.OTHER_FILES_HEADER: is_alike}


def name_columns(table: Table, skip: set[int]) -> list[int]:
    """The columns of text that are the likeliest to hold names. One alone is a plain choice."""
    free = [c for c in table.distinct_columns() if c not in skip]
    found = item_candidates(table, [c for c in free if profile(table, c).shape == "text"])
    found = [each for each in found if not each.has(E.ASIDE) and each.weight > -4]
    found = [each for each in found if profile(table, each.options["item"]).fullness > 0.5]
    return [each.options["item"] for each in found if each.weight > found[0].weight - MARGIN]


def label_column(table: Table, request: Request, item: int, used: set[int]) -> int | None:
    """The column that was asked for, or else the plain names beside a column of ids."""
    if request.label is not None:
        return table.find(request.label, "label")
    if table.width <= len(used | {item}) or not profile(table, item).is_codes:
        return None
    found = name_columns(table, used | {item})
    if len(found) != 1 or 2 * (p := profile(table, found[0])).kinds < profile(table, item).kinds:
        return None
    is_named = p.says(v.NAME | v.SUBJECT) or p.says(v.TEAM) > p.is_codes
    return found[0] if is_named or not any(table.headers) else None


def title_column(table: Table, request: Request, used: set[int]) -> int | None:
    """The column of titles for items that are codes: any column of short texts will do."""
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
    """The columns that label a hierarchy's items: as for a ranking, or names or descriptions.

    A person's given name and family name make one label.
    """
    others = [column for column in table.distinct_columns() if column not in (item, parent)]
    keys = {v.key(table.headers[c]): c for c in others if table.sample(c).count()}
    are_ids = profile(table, item).is_codes
    found = label_column(table, request, item, {parent})
    given, family = ([keys[key] for key in kind if key in keys] for kind in (_GIVEN, _FAMILY))
    if request.label is None and are_ids and given and family and found in (None, *given, *family):
        return [given[0], family[0]]
    if found is not None:
        return [found]
    for column in others:
        words = v.words(table.headers[column])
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
