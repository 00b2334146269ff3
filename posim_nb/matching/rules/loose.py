"""Names that differ only in case, accents, punctuation, "&" or a leading "The"."""

from __future__ import annotations

import polars as pl

from posim_nb.matching.index_pairs import holding, sole_holders
from posim_nb.matching.kinds import How
from posim_nb.matching.matcher import Matcher
from posim_nb.matching.rules.paths import by_path, has_paths
from posim_nb.matching.text.item_text import own_names
from posim_nb.matching.text.loose import loose_key, loose_keys
from posim_nb.orders.arrays import Ints
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order


def loosely(matcher: Matcher) -> None:
    if has_paths(matcher):
        by_path(matcher, loose_key, How.LOOSE, How.LOOSE)
    elif matcher.is_open:
        a, b, (free_a, free_b) = matcher.a, matcher.b, matcher.free()
        matcher.join(sole_holders(_keyed(a, free_a, b), _keyed(b, free_b, a)), How.LOOSE)


def _keyed(order: Order, free: Ints, other: Order) -> pl.DataFrame:
    names = own_names(order).gather(free)
    if unranked := [x for x in other.details.unranked if isinstance(x, str)]:
        # An item that the other side lists without a rank has been found already.
        listed = TextNames.of(unranked).column
        listed = listed.filter(~listed.is_in(own_names(other).implode()))
        kept = ~names.is_in(listed.implode()).fill_null(False)
        free, names = free[kept.to_numpy()], names.filter(kept)
    return holding(free, loose_keys(names))
