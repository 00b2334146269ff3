"""Which column names the items."""

from __future__ import annotations

import re

from posim_nb.readers.content import vocabulary as v
from posim_nb.readers.content.cells import comparable
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.evidence import MARGIN, Candidate, E, likeliest_first
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.tables.profile import Profile, profile

_SHORT = r"^[A-Z][A-Z\d.'’-]{0,7}$"  # such as tickers and country codes
_OF_CELLS = (E.REPEATS, E.SORTED_NAMES)


def item_candidates(table: Table, free: list[int], other: Plan | None = None) -> list[Candidate]:
    """Each column as the items, by its position, the likeliest first."""
    profiles = {c: profile(table, c) for c in free if profile(table, c).shape}
    # Names repeat where a file holds several years, so variety is judged against the best.
    texts = [p for p in profiles.values() if p.shape != "number" and not p.is_aside]
    most = max((p.kinds / (1 + p.is_codes) for p in texts if not p.says_id), default=0)
    is_headed = any(table.headers)
    found = [
        Candidate({"item": c}, _evidence(p, most or len(p.cells), is_headed))
        for c, p in profiles.items()
    ]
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
        E.LANDS: thing in v.PLACE,
        E.SOME_NAMES: bool(thing) and thing not in v.THING and p.says(v.NAME),
        E.INDEX: is_bare and is_text,
        E.SORTED_NAMES: p.shape == "text" and p.variety > 0.9 and p.is_alphabetical,
        E.CODES: is_ids or (is_text and p.is_counter) or (is_text and (p.says_id or is_coded)),
        E.NUMBERS: 0 if is_text or is_ids else 1 + (not p.is_whole) / 2 + is_bare / 2,
        E.REPEATS: max(0, 1 - p.kinds / most) ** 0.75,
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
