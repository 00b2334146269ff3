"""The ways in which a table could hold links: one column's values are another's, or a matrix."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import polars as pl

from posim_nb.orders.arrays import Ints, distinct
from posim_nb.orders.forest import from_links
from posim_nb.orders.preorder import cycle_groups
from posim_nb.readers.content import vocabulary as v
from posim_nb.readers.content.cells import is_missing
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.evidence import Candidate, E
from posim_nb.readers.request import MATRIX_COLUMN, MATRIX_ROW, Request
from posim_nb.readers.tables.matrices import matrix_of
from posim_nb.readers.tables.profile import Profile, profile
from posim_nb.readers.tables.references import folded, held, positions, several

_MOST_KEYS, _MOST_PAIRS = 8, 24
_AMOUNTS = v.GRADE | v.SCORE | v.MERIT | v.LEVEL | v.AMOUNT


def propose(table: Table, request: Request, free: list[int]) -> Iterator[Candidate]:
    if request.shape is None and (matrix := matrix_of(table)) and matrix.kind == "links":
        yield Candidate({"item": MATRIX_COLUMN, "parent": MATRIX_ROW}, {E.MATRIX: True})
        return
    found = {pair: _judged(table, *pair) for pair in _pairs(table, request, free)}
    for (item, parent), (candidate, inner) in found.items():
        # A column of grandparents or of roots names fewer items than the parents do.
        rivals = [
            n for (i, _), (c, n) in found.items() if i == item and c.weight >= candidate.weight
        ]
        is_narrow = inner < 0.7 * max(rivals) and not candidate.has(E.PARENT)
        keys = {i: (n, _says_key(table, i, c)) for (i, c), (_, n) in found.items() if c == parent}
        yield candidate.plus(
            {E.FEW_PARENTS: is_narrow, E.LESSER_KEY: keys[item] < max(keys.values())}
        )


def _says_key(table: Table, item: int, parent: int) -> tuple[bool, bool, bool]:
    """Whether the header is named in the parents' own, as "id" in "parent id", or is an id's."""
    words, header = set(v.words(table.headers[item])), table.headers[item]
    return (
        bool(words) and words <= {*v.words(table.headers[parent]), "id"},
        v.is_id(header),
        bool(header),
    )


def _pairs(table: Table, request: Request, free: list[int]) -> list[tuple[int, int]]:
    """The columns of items and of parents that are worth a look at all their rows."""
    profiles = {c: profile(table, c) for c in range(table.width)}
    names = [c for c in free if _may_name(profiles[c])]
    given = [table.find(column, "item") for column in request.item_columns]
    keys = given or sorted(names, key=lambda c: -profiles[c].kinds - profiles[c].says_id)
    parents = names if request.parent is None else [table.find(request.parent, "parent")]
    headed = [
        c for c in (free if request.parent is None else parents) if profiles[c].says(v.PARENT)
    ]
    headed = headed if request.parent is None else parents
    pairs = {}
    for key in keys[:_MOST_KEYS]:
        is_key = profiles[key].variety > 0.7 or table.width <= 4
        tried = [c for c in parents if is_key and _are_alike(profiles[key], profiles[c])]
        cells = {c: profiles[c].filled for c in {*tried, *headed} if c != key}
        if cells:  # one search of the long column serves for all the others
            known = pl.concat(cells.values()).unique()
            known = known.filter(held(known, table.text(key))).implode()
            pairs |= {(key, c): cells[c].is_in(known).sum() / len(profiles[c].cells) for c in cells}
    for parent in headed:  # whose values need not have rows of their own
        others = [c for c in keys if c != parent]
        if others and not any(share for (_, c), share in pairs.items() if c == parent):
            pairs |= {(c, parent): 1 for c in others[:3]}
    for item in (c for c in keys if v.says(table.headers[c], v.CHILD) and table.width <= 4):
        pairs |= {(item, c): 1 for c in parents if c != item and profiles[c].shape == "text"}
    ends = {v.key(header): c for c, header in enumerate(table.headers)}
    for upper, lower in ((ends.get(upper), ends.get(lower)) for upper, lower in v.ENDS):
        if upper in parents and lower in keys:
            pairs[lower, upper] = 1
    least = 0.25 if table.width > 4 else 0.001
    kept = [pair for pair, share in pairs.items() if share > (0 if pair[1] in headed else least)]
    return sorted(kept, key=lambda pair: (pair[1] not in headed, -pairs[pair], pair))[:_MOST_PAIRS]


def _may_name(p: Profile) -> bool:
    if p.says(v.PARENT) or v.key(p.header) in sum(v.ENDS, ()):
        return True
    is_amount = p.shape == "number" and not p.is_ids and (not p.is_whole or p.says(v.SCORE))
    return p.shape is not None and not (is_amount and p.share(r"^[\d.]+$") < 1) and not p.is_time


def _are_alike(key: Profile, other: Profile) -> bool:
    """Whether two columns could hold the same names. It spares long rankings a search."""
    if key.shape == other.shape == "number":
        return not key.says(v.RANK | v.SCORE) and not other.says(_AMOUNTS)
    is_mixed = (0 < p.share(r"^\d+$") < 1 for p in (key, other))
    return "number" not in (key.shape, other.shape) or any(is_mixed)


def _judged(table: Table, item: int, parent: int) -> tuple[Candidate, int]:
    """The reading, and how many listed items it makes parents."""
    key, p = profile(table, item), profile(table, parent)
    names, upper, lower, listed = _links(table, item, parent, p.says(v.PARENT) or p.is_codes)
    options = {"item": table.reference(item), "parent": table.reference(parent)}
    inner, strangers = (len(distinct(upper[side])) for side in (upper < listed, upper >= listed))
    is_headed, rows = p.says(v.PARENT), len(distinct(lower))
    is_closed = inner > 0 and strangers <= max(1, inner / 4)
    is_ends = (v.key(p.header), v.key(key.header)) in v.ENDS
    others = (profile(table, c) for c in range(table.width) if c not in (item, parent))
    is_pairs = table.width <= 4 and not any(x.shape == "text" and x.variety > 0.2 for x in others)
    if lists_children := _lists_children(p):
        options, upper, lower = options | {"reverse": True}, lower, upper
    has_parent, has_child = (np.isin(np.arange(names), end) for end in (lower, upper))
    tops, bottoms = (has_child & ~has_parent).sum(), (has_parent & ~has_child).sum()
    is_hinted = p.says(v.ABOVE) or p.says_id or lists_children
    tangle = _on_cycles(names, upper, lower)
    is_named = is_headed or is_ends or key.says(v.CHILD)
    is_chance = not (is_named or is_hinted) and _are_small(key, p)
    is_wide = inner >= max(10, len(table) / 5) and strangers <= 1
    is_ordered = (
        is_closed and p.share("^(0|-1)$") > p.fullness - 1 and (upper > lower).mean() <= 0.2
    )
    overlap = inner / max(min(inner + strangers, listed), 1) * (1 if is_pairs or is_named else 0.3)
    refers = 1 if is_closed else min(0.8, 2 * overlap) * (is_named or overlap > 0.15)
    is_turned = (p.says(v.CHILD) and not lists_children) or key.says(v.PARENT) > is_headed
    is_flat = not (is_named or is_hinted or (has_parent & has_child).any())
    evidence = {
        E.REFERS: refers,
        E.ENDS: is_ends,
        E.PARENT: is_headed + isinstance(table.columns[parent].dtype, pl.List),
        E.CHILD: key.says(v.CHILD) - 2 * is_turned,
        E.HINT: is_hinted,
        E.ONE_PARENT: is_closed and key.variety > 0.9 and (is_named or is_hinted or inner < rows),
        E.PAIRS: is_pairs and (is_named or refers > 0),
        E.PAST: p.says(v.PAST),
        E.WIDE_TOP: np.clip(2 * (tops / max(bottoms, 1) - 1), 0, 1) * (0.25 if is_named else 1),
        E.FEW_LINKS: max(0, 1 - 2 * rows / listed) * (0.5 if is_named or is_hinted else 2),
        E.ONLY_ROOTS: is_flat * (1 + is_pairs / 4) * (1 if p.fullness == 1 else 0.6),
        E.SMALL_NUMBERS: is_chance and (1 if tangle else 0 if is_wide else 1 - 0.75 * is_ordered),
        E.CYCLE: tangle > 0 and not is_pairs,
        E.TANGLED: tangle > 0.5 and not is_named and (1 if is_pairs else 2),
        E.DOUBTFUL: not (is_named or is_hinted or is_pairs) and inner >= 0.9 * rows,
        E.LESSER_NAMES: 3 * (1 - key.kinds / len(key.cells)) * (not is_pairs),
    }
    return Candidate(options, evidence), inner


def _links(table: Table, item: int, parent: int, loosely: bool) -> tuple[int, Ints, Ints, int]:
    """The number of names, the links' ends among them, and how many come first and have rows."""
    names, cells = (folded(table.text(c)) if loosely else table.text(c) for c in (item, parent))
    listed = names.drop_nulls().unique(maintain_order=True)
    rows = pl.DataFrame({"name": names, "cell": cells}).drop_nulls()
    is_listed = rows["cell"].is_in(listed.implode())
    rest = rows.filter(~is_listed & ~is_missing(rows["cell"]) & ~rows["cell"].is_in(["0", "-1"]))
    parts = rest.with_columns(cell=several(rest["cell"])).explode("cell").drop_nulls()
    rest = parts if parts["cell"].is_in(listed.implode()).any() else rest
    rows = pl.concat([rows.filter(is_listed), rest]).filter(pl.col("name") != pl.col("cell"))
    every = pl.concat([listed, rest["cell"]]).unique(maintain_order=True)
    ends = (positions(rows[end], every) for end in ("cell", "name"))
    return len(every), next(ends), next(ends), max(len(listed), 1)


def _on_cycles(n: int, upper: Ints, lower: Ints) -> float:
    if not len(upper) or not from_links(n, upper, lower).has_cycle:
        return 0
    group = cycle_groups(n, upper, lower)
    return float(np.mean(group[upper] == group[lower]))


def _are_small(key: Profile, p: Profile) -> bool:
    """Amounts are among the ids by accident, unless few numbers are ids at all."""
    is_sparse = key.rows >= 10 and len(key.known) > 0 and np.median(key.known) > 20 * key.rows
    return p.shape == "number" and not is_sparse


def _lists_children(p: Profile) -> bool:
    """Several names to a cell, of which hardly any comes twice, as parents would."""
    names = several(p.filled).explode()
    is_several = p.says(v.CHILDREN) or (len(names) > 1.5 * len(p.filled) and not p.says(v.PARENT))
    return is_several and names.n_unique() > 0.9 * len(names)
