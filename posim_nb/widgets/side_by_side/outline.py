"""Two hierarchies as outlines, one entry for each link, arranged so that only differences show."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from posim_nb.measures.rises import longest_rise
from posim_nb.orders.arrays import Flags, Ints, places
from posim_nb.widgets.layout import depth_first, spanning_parents
from posim_nb.widgets.side_by_side.drawn_orders import DrawnOrder, Sides


@dataclass(frozen=True)
class Branches:
    """One side's entries, depth first. An item with three parents has three entries."""

    item: Ints
    parent: Ints
    below: Ints
    """The size of the item's down set on this side."""
    repeated: Flags
    """Another entry of the item carries its branch."""
    differs: Flags
    """The other side lacks this link, or this root."""
    partner: Ints
    """The entry to keep level with on the other side, or −1."""
    shown: Flags


@dataclass(frozen=True)
class Outline:
    sides: tuple[Branches, Branches]
    kind: Literal["outline"] = "outline"


def sibling_key(sides: Sides) -> Ints:
    """One order of siblings for both sides: a's own, with a new parent where its children were."""
    a, b = sides
    key = np.where(a.has, a.source, len(a.order) + b.source)
    if not b.linked:
        return key
    upper, lower = b.links
    new = np.flatnonzero(~a.has[upper])
    for link in new[np.argsort(-b.levels[upper[new]])].tolist():
        key[upper[link]] = min(key[upper[link]], key[lower[link]])
    return places(np.argsort(key, kind="stable"), len(key))


def lay_out_outline(sides: Sides) -> Outline:
    """The outline with nothing shown yet."""
    key = sibling_key(sides)
    parents = _home_parents(sides)
    a, b = (_branches(sides[s], sides[1 - s], parents[s], key) for s in (0, 1))
    mine, theirs = _partners(a, b, len(key))
    partner_a, partner_b = np.full(len(a.item), -1), np.full(len(b.item), -1)
    partner_a[mine], partner_b[theirs] = theirs, mine
    return Outline((replace(a, partner=partner_a), replace(b, partner=partner_b)))


def _home_parents(sides: Sides) -> list[Ints]:
    """The parent under which each item's branch hangs: where it can be, the same on both sides."""
    a, b = sides
    upper, lower = a.links
    kept = ~b.lacks(upper, lower) & (b.depths[upper] < b.depths[lower])
    common = spanning_parents(upper[kept], lower[kept], a.depths)
    return [np.where(common >= 0, common, spanning_parents(*x.links, x.depths)) for x in sides]


def _branches(side: DrawnOrder, other: DrawnOrder, home_parent: Ints, key: Ints) -> Branches:
    homes = np.flatnonzero(side.has)
    upper, lower = side.links
    spare = home_parent[lower] != upper
    item = np.append(homes, lower[spare])
    above = np.append(home_parent[homes], upper[spare])
    parent = places(homes, len(key) + 1)[above]  # the spare last place maps −1 to itself
    differs = np.where(above < 0, other.levels[item] != 1, other.lacks(above, item))
    below = side.spread(side.structure.below)[item]
    # What moved has no place to keep among its siblings, so it goes first, next to its parent.
    moved = differs & (other.has[item] | (below > 0))
    walk = depth_first(parent, key[item] - moved * (key.max() + 1))
    return Branches(
        item=item[walk],
        parent=places(walk, len(walk) + 1)[parent[walk]],
        below=below[walk],
        repeated=walk >= len(homes),
        differs=differs[walk],
        partner=np.full(len(walk), -1),
        shown=np.zeros(len(walk), dtype=bool),
    )


def _partners(a: Branches, b: Branches, items: int) -> tuple[Ints, Ints]:
    """Pairs of entries that can all be level at once, as the common lines of a diff are.

    Every entry whose whole way from the top is unchanged is paired, since siblings have one
    order. Between two of those, the longest run that is in the same order on both sides is.
    """
    in_a, in_b = (np.where(s.repeated, s.item[s.parent] + 1, 0) * items + s.item for s in (a, b))
    _, mine, theirs = np.intersect1d(in_a, in_b, assume_unique=True, return_indices=True)
    twin = np.full(len(a.item) + 1, -1)
    twin[mine] = theirs
    in_place = (twin[:-1] >= 0) & (twin[a.parent] == b.parent[twin[:-1]])
    in_place &= (a.parent < 0) == (b.parent[twin[:-1]] < 0)
    still = [*in_place.tolist(), True]
    for entry, parent in enumerate(a.parent.tolist()):
        still[entry] &= still[parent]
    fixed = np.flatnonzero(still[:-1])

    rest = np.setdiff1d(mine, fixed)
    rest = rest[np.searchsorted(fixed, rest) == np.searchsorted(twin[fixed], twin[rest])]
    paired = np.append(fixed, rest[longest_rise(twin[rest])])
    return paired, twin[paired]
