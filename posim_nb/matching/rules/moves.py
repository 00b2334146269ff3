"""A file whose name turns up in an unrelated folder. Many a folder has its own "notes.txt"."""

from __future__ import annotations

from collections import Counter

import numpy as np

from posim_nb.matching.kinds import How
from posim_nb.matching.matcher import Matcher
from posim_nb.matching.text.item_text import own_names
from posim_nb.orders.arrays import Ints
from posim_nb.orders.order import Order

_FILE_NAME = r"\.[a-z][a-z0-9]{0,7}$"


def doubt_lone_moves(matcher: Matcher) -> None:
    """Only suggest a file that would have moved alone, into or out of a folder of one side."""
    a, b = matcher.a, matcher.b
    if a.details.paths is None or b.details.paths is None:
        return
    if matcher.partner.min(initial=0) >= 0 and matcher.back.min(initial=0) >= 0:
        return
    pairs = matcher.made(How.NAME, How.PATH, How.LOOSE)
    above_a, above_b = _parents(a), _parents(b)
    old, new = above_a[pairs.i], above_b[pairs.j]
    is_foreign = (matcher.partner[old] < 0) | (matcher.back[new] < 0)
    moved = pairs.where((old >= 0) & (new >= 0) & is_foreign)
    routes = list(zip(above_a[moved.i].tolist(), above_b[moved.j].tolist(), strict=True))
    company = Counter(routes)
    is_file = own_names(a).gather(moved.i).str.contains(_FILE_NAME).fill_null(False).to_numpy()
    is_file = is_file & (a.structure.below[moved.i] == 0) & (b.structure.below[moved.j] == 0)

    def are_near(x: int, y: int) -> bool:
        """Whether one folder is inside the other, or they are one under two names."""
        ways = [(above_a[x], y), (x, above_b[y])]
        if matcher.partner[x] < 0 and matcher.back[y] < 0:
            ways.append((above_a[x], above_b[y]))
        return any(i == j if min(i, j) < 0 else matcher.partner[i] == j for i, j in ways)

    alone = [company[route] == 1 and not are_near(*route) for route in routes]
    doubtful = moved.where(is_file & np.array(alone, dtype=bool))
    matcher.part(doubtful)
    matcher.doubt(doubtful, "a file of the same name, in another folder")


def _parents(order: Order) -> Ints:
    upper, lower = order.structure.links()
    parents = np.full(len(order), -1, dtype=np.int64)
    parents[lower] = upper
    return parents
