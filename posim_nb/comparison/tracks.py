"""Following each item through the editions of a ranking."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from posim_nb.matching.paired import pair_items
from posim_nb.orders.arrays import Ints
from posim_nb.orders.order import Order
from posim_nb.progress import progress_bar


def tracks(editions: Sequence[Order], match: str) -> Ints:
    """A row for each item, with its number in each edition, or −1.

    An edition is paired with the one before it as `compare` pairs them. An item that is new
    to it may be back from an absence, so the rest are tried against each earlier edition in
    which some item was last seen.
    """
    track_of = [np.arange(len(editions[0]))]
    last_seen = np.zeros(len(editions[0]), dtype=np.int64)
    with progress_bar("Pairing the editions", len(editions) - 1, show=True) as tick:
        for now, edition in enumerate(editions[1:], 1):
            track = np.full(len(edition), -1)
            for then in np.unique(last_seen)[::-1].tolist():
                if (track >= 0).all():
                    break
                old, new = pair_items(editions[then], edition, match=match).pairs
                free = (track[new] < 0) & (last_seen[track_of[then][old]] < now)
                track[new[free]] = track_of[then][old[free]]
                last_seen[track[new[free]]] = now
            newcomers = np.flatnonzero(track < 0)
            track[newcomers] = len(last_seen) + np.arange(len(newcomers))
            last_seen = np.append(last_seen, np.full(len(newcomers), now))
            track_of.append(track)
            tick(1)
    table = np.full((len(last_seen), len(editions)), -1)
    for column, track in enumerate(track_of):
        table[track, column] = np.arange(len(track))
    return table
