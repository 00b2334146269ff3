"""Names that differ only in case, accents, punctuation, "&" or a leading "The"."""

from __future__ import annotations

from collections.abc import Hashable

from posim_nb.matching.kinds import How
from posim_nb.matching.pairing import Pairing
from posim_nb.matching.rules.paths import by_path, has_paths
from posim_nb.matching.text.loose import loose_key
from posim_nb.orders.order import Order


def loosely(pairing: Pairing) -> None:
    if has_paths(pairing):
        by_path(pairing, loose_key, How.LOOSE, How.LOOSE)
        return
    # An item that the other side lists without a rank has been found already.
    a, b = pairing.a, pairing.b
    listed = {x for x in {*a.details.unranked, *b.details.unranked} if (x in a) != (x in b)}

    def keys(order: Order, i: int) -> list[Hashable]:
        return [] if order.names[i] in listed else [loose_key(order.names[i])]

    pairing.join(pairing.sharing(keys), How.LOOSE)
