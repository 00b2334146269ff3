"""The ways in which a table could hold links: one column's values are another's, or a matrix."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import polars as pl

from posim_nb.orders.arrays import Ints
from posim_nb.orders.forest import from_links
from posim_nb.orders.names import find
from posim_nb.orders.preorder import cycle_groups
from posim_nb.readers.content import vocabulary as v
from posim_nb.readers.content.cells import is_missing
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.evidence import Candidate, E
from posim_nb.readers.request import MATRIX_COLUMN, MATRIX_ROW, Request
from posim_nb.readers.tables.identifiers import are_among, folded, link_ends, names_in, resolved
from posim_nb.readers.tables.matrices import matrix_of
from posim_nb.readers.tables.profile import Profile, profile

_MOST_KEYS, _MOST_PAIRS = 8, 24
_AMOUNTS = v.GRADE | v.SCORE | v.MERIT | v.LEVEL | v.AMOUNT


def propose(table: Table, request: Request, free: list[int]) -> Iterator[Candidate]:
    if request.shape is None and (matrix := matrix_of(table)) and matrix.kind == "links":
        yield Candidate({"item": MATRIX_COLUMN, "parent": MATRIX_ROW}, {E.MATRIX: True})
        return
    found = {pair: _judged(table, *pair) for pair in _pairs(table, request, free)}
    for (item, parent), (candidate, inner) in found.items():
        # A column of grandparents or of roots names fewer items than the parents do.
        rivals = [x for (i, _), x in found.items() if i == item and x[0].weight >= candidate.weight]
        is_narrow = inner < 0.7 * max(n for _, n in rivals) and not candidate.has(E.PARENT)
        keys = {i: (n, _says_key(table, i, c)) for (i, c), (_, n) in found.items() if c == parent}
        yield candidate.plus({E.LESSER_LINKS: is_narrow or keys[item] < max(keys.values())})


def _says_key(table: Table, item: int, parent: int) -> int:
    """How far a header suggests the ids that the parents name, as "id" does for "parent id"."""
    words = set(v.words(table.headers[item]))
    is_echoed = words <= {*v.words(table.headers[parent]), "id"}
    return (1 + is_echoed + v.is_id(table.headers[item])) if words else 0


def _pairs(table: Table, request: Request, free: list[int]) -> list[tuple[int, int]]:
    """The columns of items and of parents that are worth a look at all their rows."""
    each = {c: profile(table, c) for c in range(table.width)}
    parents = [c for c in free if each[c].shape and not each[c].is_time]
    given = [table.find(column, "item") for column in request.item_columns]
    keys = given or sorted(parents, key=lambda c: -each[c].kinds - each[c].says_id)
    lists = [c for c in parents if each[c].says(v.CHILDREN) and each[c].share(r"\p{L}.*[,;|]")]
    headed = [c for c in free if each[c].says(v.PARENT) or c in lists]
    keys = keys[:1] + [c for c in keys[1:] if given or lists or c not in headed]
    if request.parent is not None:
        parents = headed = [table.find(request.parent, "parent")]
    shares: dict[tuple[int, int], float] = {}
    for key in keys[:_MOST_KEYS]:
        is_key = each[key].variety > 0.7 or table.width <= 4
        alike = [c for c in parents if is_key and _are_alike(each[key], each[c])]
        if cells := {c: each[c].filled.to_list() for c in {*alike, *headed} - {key}}:
            every = pl.concat(each[c].filled for c in cells).unique()  # one search serves for all
            known = set(every.filter(are_among(every, table.text(key))).to_list()).__contains__
            shares |= {(key, c): sum(map(known, cells[c])) / len(each[c].cells) for c in cells}
    least = 0.25 * (table.width > 4)
    pairs = [pair for pair in shares if shares[pair] > least * (pair[1] not in headed)]
    pairs.sort(key=lambda pair: (pair[1] not in headed, -shares[pair], pair[::-1]))
    # Where the headers say what the columns are, the parents need not have rows of their own.
    unlinked = [c for c in headed if all(parent != c for _, parent in pairs)]
    named = [(key, c) for c in unlinked for key in keys[:4]]
    named += [(key, c) for key in keys[:4] for c in parents if _are_ends(each[key], each[c])]
    pairs = [(key, c) for key, c in dict.fromkeys(named + pairs) if key != c and key not in lists]
    return pairs[:_MOST_PAIRS]


def _are_ends(key: Profile, p: Profile) -> bool:
    is_part = v.ends_in(key.header, v.CHILD - {"employee", "node"}) and p.shape == "text"
    return is_part or (v.key(p.header), v.key(key.header)) in v.ENDS


def _are_alike(key: Profile, other: Profile) -> bool:
    """Whether two columns could hold the same names. It spares long rankings a search."""
    if key.shape == other.shape == "number":
        are_whole = all(p.is_whole or p.is_ids for p in (key, other))
        return are_whole and not key.says(v.RANK | v.SCORE) and not other.says(_AMOUNTS)
    is_mixed = (p.digits and 0 < p.share(r"^\d+$") < 1 for p in (key, other))
    return "number" not in (key.shape, other.shape) or any(is_mixed)


def _judged(table: Table, item: int, parent: int) -> tuple[Candidate, int]:
    """The reading, and how many listed items it makes parents."""
    key, p = profile(table, item), profile(table, parent)
    names, upper, lower, listed = _links(table, item, parent, p.says(v.PARENT) or p.is_codes)
    options = {"item": table.reference(item), "parent": table.reference(parent)}
    is_lower, is_upper = link_ends(names, upper, lower)
    inner, unmatched, rows = (int(x.sum()) for x in (*np.split(is_upper, [listed]), is_lower))
    is_headed = p.says(v.PARENT)
    is_closed = inner > 0 and unmatched <= max(1, inner / 4)
    is_ends = (v.key(p.header), v.key(key.header)) in v.ENDS
    others = (profile(table, c) for c in range(table.width) if c not in (item, parent))
    is_pairs = table.width <= 4 and not any(x.shape == "text" and x.variety > 0.2 for x in others)
    if lists_children := _lists_children(p):
        options, upper, lower = options | {"reverse": True}, lower, upper
    has_parent, has_child = (is_upper, is_lower) if lists_children else (is_lower, is_upper)
    tops, bottoms = (has_child & ~has_parent).sum(), (has_parent & ~has_child).sum()
    is_plural = lists_children and p.says(v.CHILDREN)
    is_hinted = p.says(v.ABOVE) or p.says_id or lists_children
    cyclic = _on_cycles(names, upper, lower)
    is_named = is_headed or is_ends or key.says(v.CHILD - {"employee"}) or is_plural
    # Amounts are among the ids by accident, unless few numbers are ids at all.
    is_sparse = key.is_whole and key.rows >= 10 and np.median(key.known) > 20 * key.rows
    is_chance = p.shape == "number" and not (is_named or is_hinted or is_sparse)
    is_wide = inner >= max(10, len(table) / 5) and unmatched <= 1
    has_roots = p.fullness < 1 or p.share("^(0|-1)$") > 0
    is_ordered = is_closed and has_roots and (upper > lower).mean() <= 0.2
    overlap = inner / max(min(inner + unmatched, listed), 1) * (1 if is_pairs or is_named else 0.3)
    refers = 1 if is_closed else min(0.8, 2 * overlap) * (is_named or overlap > 0.15)
    is_turned = not lists_children and (p.says(v.CHILD) or key.says(v.PARENT) > is_headed)
    deep = (has_parent & has_child).sum() > (0 if is_pairs or has_roots else inner / 4)
    is_flat = not (is_named or deep or (is_hinted and has_roots))
    evidence = {
        E.REFERS: refers,
        E.ENDS: is_ends,
        E.PARENT: (is_headed or is_plural) + isinstance(table.columns[parent].dtype, pl.List),
        E.CHILD: key.says(v.CHILD) - 2 * is_turned,
        E.HINT: is_hinted + (is_pairs and parent < item) / 4,  # links mostly run left to right
        E.ONE_PARENT: is_closed and key.variety > 0.9 and (is_named or is_hinted or inner < rows),
        E.PAIRS: is_pairs * (1 if refers else 2 * is_named),
        E.PAST: p.says(v.PAST) / 2,
        E.WIDE_TOP: np.clip(2 * (tops / max(bottoms, 1) - 1), 0, 1) * (0.25 if is_named else 1),
        E.FEW_LINKS: max(0, 1 - 2 * rows / listed) * (0.5 if is_named or is_hinted else 2),
        E.ONLY_ROOTS: is_flat * (1 + is_pairs / 4) * (1 if p.fullness == 1 else 0.6),
        E.SMALL_NUMBERS: is_chance and (1 if cyclic else 0 if is_wide else 1 - 0.75 * is_ordered),
        E.CYCLES: cyclic * (0 if is_named else 0.5 if is_pairs else 1.5),
        E.DOUBTFUL: not (is_named or is_hinted or is_pairs) and inner >= 0.9 * rows,
        E.LESSER_NAMES: 3 * (1 - key.kinds / len(key.cells)) * (not is_pairs),
    }
    return Candidate(options, evidence), inner


def _links(table: Table, item: int, parent: int, loosely: bool) -> tuple[int, Ints, Ints, int]:
    """The number of names, the links' ends among them, and how many come first and have rows."""
    listed, upper = resolved(table, item, parent)
    names, cells = table.text(item), table.text(parent)
    if loosely and 100 * ((upper < 0).sum() - cells.null_count()) > len(cells):  # folding is slow
        names, cells = folded(names), folded(cells)
        upper = find(cells, listed := names.drop_nulls().unique(maintain_order=True))
    lower = np.arange(len(names)) if len(listed) == len(names) else find(names, listed)
    rows = np.flatnonzero((upper < 0) & (lower >= 0))
    rest = pl.DataFrame({"lower": lower[rows], "cell": cells.gather(rows)})
    rest = rest.filter(~is_missing(rest["cell"]) & ~rest["cell"].is_in(["0", "-1"]))
    parts = rest.with_columns(cell=names_in(rest["cell"])).explode("cell").drop_nulls()
    ends = find(parts["cell"], listed)
    rest, ends = (parts, ends) if (ends >= 0).any() else (rest, np.full(len(rest), -1))
    added = rest["cell"].filter(ends < 0)
    ends[ends < 0] = len(listed) + find(added, added.unique(maintain_order=True))
    if len(rest):
        upper, lower = np.append(upper, ends), np.append(lower, rest["lower"])
    is_link = (upper >= 0) & (lower >= 0) & (upper != lower)
    return len(listed) + added.n_unique(), upper[is_link], lower[is_link], max(len(listed), 1)


def _on_cycles(n: int, upper: Ints, lower: Ints) -> float:
    if not len(upper) or not from_links(n, upper, lower).has_cycle:
        return 0
    group = cycle_groups(n, upper, lower)
    return float(np.mean(group[upper] == group[lower]))


def _lists_children(p: Profile) -> bool:
    """Whether cells list children: several names, which unlike parents hardly repeat."""
    names = names_in(p.filled).explode()
    is_several = p.says(v.CHILDREN) or (len(names) > 1.5 * len(p.filled) and not p.says(v.PARENT))
    return is_several and names.n_unique() > 0.9 * len(names)
