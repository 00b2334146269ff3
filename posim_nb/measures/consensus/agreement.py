"""The agreement order: the partial order of the pairs on which enough of the lists agree."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from posim_nb.measures.consensus.kemeny import Counts
from posim_nb.orders.arrays import Floats, Links


class Agreed(NamedTuple):
    links: Links
    """The Hasse diagram."""
    dropped: int
    """Pairs that the lists agree on, but that the mean ties or has the other way."""
    implied: int
    """Pairs that only follow from others."""


def agreement_order(wins: Counts, both: Counts, score: Floats, share: float, least: int) -> Agreed:
    """Put x above y if `least` lists hold both, and `share` of those say so.

    Only the pairs that `score` orders in the same way are kept, which rules out cycles.
    """
    agreed = (both >= least) & (wins > 0) & (wins >= share * both - 1e-9)
    listing = np.argsort(score, kind="stable")
    kept = (agreed & (score[:, None] < score))[np.ix_(listing, listing)]
    below, links = [0] * len(score), []  # down sets, as bits by place in the listing
    for x in reversed(range(len(score))):
        left = int.from_bytes(np.packbits(kept[x], bitorder="little").tobytes(), "little")
        while left:
            y = (left & -left).bit_length() - 1  # the highest item that is not yet implied
            links.append((x, y))
            below[x] |= below[y] | 1 << y
            left &= ~below[x]
    upper, lower = listing[np.array(links, dtype=np.int64).reshape(-1, 2).T]
    direct = int(kept.sum())
    return Agreed(
        (upper, lower), int(agreed.sum()) - direct, sum(map(int.bit_count, below)) - direct
    )
