"""Pairs of one name: exactly, or but for case, accents, punctuation, "&" or a leading "The"."""

from __future__ import annotations

from itertools import repeat

import numpy as np

from posim_nb.matching.index_pairs import IndexPairs, holding_shared, sole_holders
from posim_nb.matching.kinds import How
from posim_nb.matching.matcher import Matcher
from posim_nb.matching.rules.paths import by_path, has_paths
from posim_nb.matching.text.item_text import own_names
from posim_nb.matching.text.loose import loose_key, loose_keys
from posim_nb.orders.arrays import Ints
from posim_nb.orders.names import TextNames, find
from posim_nb.orders.order import Order


def by_name(matcher: Matcher) -> None:
    """Pair the items of one name, and in a hierarchy of paths the namesakes by their paths."""
    a, b = matcher.a, matcher.b
    if has_paths(matcher):
        by_path(matcher, lambda name: name, How.NAME, How.PATH)
    if a.details.paths is None or b.details.paths is None:  # it may spell out a qualified name
        matcher.join(_namesakes(a, b), How.NAME)


def _namesakes(a: Order, b: Order) -> IndexPairs:
    if a.names is b.names or a.names == b.names:
        return IndexPairs(np.arange(len(a)), np.arange(len(a)))
    is_column = isinstance(a.names, TextNames) or isinstance(b.names, TextNames)
    if not is_column or a.text is None or b.text is None:
        found = np.fromiter(map(b.numbers.get, a.names, repeat(-1)), np.int64, len(a))
    else:
        found = find(a.text, b.text)
    i = np.flatnonzero(found >= 0)
    return IndexPairs(i, found[i])


def loosely(matcher: Matcher) -> None:
    """Pair the free items that alone share a `loose_key`."""
    if has_paths(matcher):
        by_path(matcher, loose_key, How.LOOSE, How.LOOSE)
    elif matcher.is_open:
        a, b, (free_a, free_b) = matcher.a, matcher.b, matcher.free()
        items = _sought(a, free_a, b), _sought(b, free_b, a)
        if held := holding_shared(items, (own_names(a), own_names(b)), loose_keys):
            matcher.join(sole_holders(*held), How.LOOSE)


def _sought(order: Order, free: Ints, other: Order) -> Ints:
    """Return the free items but those that the other side lists without a rank, as found."""
    if not other.details.unranked:
        return free
    listed = TextNames.of(x for x in other.details.unranked if isinstance(x, str)).column
    listed = listed.filter(~listed.is_in(own_names(other).implode()))
    return free[find(own_names(order).gather(free), listed) < 0]
