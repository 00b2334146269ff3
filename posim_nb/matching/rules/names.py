"""The very same name."""

from __future__ import annotations

from itertools import repeat

import numpy as np

from posim_nb.matching.kinds import How
from posim_nb.matching.pairing import Pairing, Pairs
from posim_nb.matching.rules.paths import by_path, has_paths
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order


def by_name(pairing: Pairing) -> None:
    a, b = pairing.a, pairing.b
    if has_paths(pairing):
        by_path(pairing, lambda name: name, How.NAME, How.PATH)
    if a.details.paths is None or b.details.paths is None:  # it may spell out a qualified name
        pairing.join(namesakes(a, b), How.NAME)


def namesakes(a: Order, b: Order) -> Pairs:
    is_column = isinstance(a.names, TextNames) or isinstance(b.names, TextNames)
    if not is_column or a.text is None or b.text is None:
        found = np.fromiter(map(b.numbers.get, a.names, repeat(-1)), np.int64, len(a))
        return Pairs(np.arange(len(a)), found).where(found >= 0)
    left, right = (text.to_frame("name").with_row_index() for text in (a.text, b.text))
    both = left.join(right, on="name")
    return Pairs(*(both[side].to_numpy().astype(np.int64) for side in ("index", "index_right")))
