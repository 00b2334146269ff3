"""The very same name."""

from __future__ import annotations

from itertools import repeat

import numpy as np
import polars as pl

from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.kinds import How
from posim_nb.matching.matcher import Matcher
from posim_nb.matching.rules.paths import by_path, has_paths
from posim_nb.orders.names import TextNames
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
        return IndexPairs(np.arange(len(a)), found).where(found >= 0)
    # A join on hashes takes half the time of one on text, and the check leaves the same pairs.
    left, right = (text.hash().to_frame("hash").with_row_index() for text in (a.text, b.text))
    both = left.join(right, on="hash")
    in_a, in_b = both["index"], both["index_right"]
    names = pl.LazyFrame({"a": a.text.gather(in_a), "b": b.text.gather(in_b)})
    is_same = names.select(pl.col("a") == pl.col("b")).collect().to_series()  # on all cores
    return IndexPairs.from_columns(in_a, in_b).where(is_same.to_numpy())
