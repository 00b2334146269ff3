"""Pairs of one name: exactly, or but for case, accents, punctuation, "&" or a leading "The"."""

from __future__ import annotations

from itertools import repeat

import numpy as np
import polars as pl

from posim_nb.matching.index_pairs import IndexPairs, holding, sole_holders
from posim_nb.matching.kinds import How
from posim_nb.matching.matcher import Matcher
from posim_nb.matching.rules.paths import by_path, has_paths
from posim_nb.matching.text.item_text import own_names
from posim_nb.matching.text.loose import loose_key, loose_keys
from posim_nb.matching.text.series import of_both
from posim_nb.orders.arrays import Ints
from posim_nb.orders.names import TextNames, find
from posim_nb.orders.order import Order

_FEW = 1000  # names that a dict pairs sooner than polars plans a join


def by_name(matcher: Matcher) -> None:
    a, b = matcher.a, matcher.b
    if has_paths(matcher):
        by_path(matcher, lambda name: name, How.NAME, How.PATH)
    if a.details.paths is None or b.details.paths is None:  # it may spell out a qualified name
        matcher.join(namesakes(a, b), How.NAME)


def namesakes(a: Order, b: Order) -> IndexPairs:
    if a.names is b.names or a.names == b.names:
        return IndexPairs(np.arange(len(a)), np.arange(len(a)))
    is_column = isinstance(a.names, TextNames) or isinstance(b.names, TextNames)
    if not is_column or len(a) + len(b) <= _FEW or a.text is None or b.text is None:
        found = np.fromiter(map(b.numbers.get, a.names, repeat(-1)), np.int64, len(a))
    else:
        found = find(a.text, b.text)
    i = np.flatnonzero(found >= 0)
    return IndexPairs(i, found[i])


def loosely(matcher: Matcher) -> None:
    if has_paths(matcher):
        by_path(matcher, loose_key, How.LOOSE, How.LOOSE)
    elif matcher.is_open:
        a, b, (free_a, free_b) = matcher.a, matcher.b, matcher.free()
        (i, in_a), (j, in_b) = _sought(a, free_a, b), _sought(b, free_b, a)
        keys = of_both(loose_keys, in_a, in_b)
        matcher.join(sole_holders(holding(i, keys[0]), holding(j, keys[1])), How.LOOSE)


def _sought(order: Order, free: Ints, other: Order) -> tuple[Ints, pl.Series]:
    """Return the free items that need a partner, and their names."""
    names = own_names(order).gather(free)
    if unranked := [x for x in other.details.unranked if isinstance(x, str)]:
        # An item that the other side lists without a rank has been found already.
        listed = TextNames.of(unranked).column
        listed = listed.filter(~listed.is_in(own_names(other).implode()))
        kept = ~names.is_in(listed.implode()).fill_null(False)
        free, names = free[kept.to_numpy()], names.filter(kept)
    return free, names
