"""The links among some of a graph's nodes, when the nodes between them are left out."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from posim_nb.orders.arrays import Flags, Ints, Links, each_once
from posim_nb.orders.limits import MAX_LINKS, refuse_links


def bridged(links: Links, place: Ints, most: int) -> Links | None:
    """The links among some nodes, with one more for each path through nodes that are left out.

    `place` has each node's new number, or −1. Past `most` such paths it gives None.

    >>> bridged((np.array([0, 1, 0]), np.array([1, 2, 3])), np.array([0, -1, 1, 2]), 9)
    (array([0, 0]), array([2, 1]))
    """
    upper, lower = links
    from_kept, to_kept = place[upper] >= 0, place[lower] >= 0

    def children(chosen: Flags) -> dict[int, list[int]]:
        found = defaultdict(list)
        for x, y in zip(upper[chosen].tolist(), lower[chosen].tolist(), strict=True):
            found[x].append(y)
        return found

    onward, ways_out = children(~from_kept & ~to_kept), children(~from_kept & to_kept)
    tops: list[int] = []
    ends: list[int] = []
    for x, gaps in children(from_kept & ~to_kept).items():
        seen, reached = set(gaps), set[int]()
        for gap in gaps:  # it grows as we go
            reached.update(ways_out.get(gap, ()))
            gaps.extend(new := set(onward.get(gap, ())) - seen)
            seen |= new
        ends += reached - {x}
        tops += [x] * (len(ends) - len(tops))
        if len(ends) > most:
            return None
    direct = from_kept & to_kept
    upper, lower = (
        np.append(end[direct], np.array(more, dtype=np.int64))
        for end, more in ((upper, tops), (lower, ends))
    )
    return each_once(place[upper], place[lower])


def links_among(links: Links, place: Ints) -> Links:
    """`bridged`, or the error for too many links."""
    if (found := bridged(links, place, MAX_LINKS)) is None:
        refuse_links(MAX_LINKS + 1)
    return found
