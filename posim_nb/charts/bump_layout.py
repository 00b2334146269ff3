"""Where the lines of a bump chart run. Each has a row of its own in every edition."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from posim_nb.orders.arrays import Ints
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Ranking
from posim_nb.wording.standing import ranks

MOST_LINES = 80
_APART_UP_TO = 3  # items with one and the same path keep a line each
_GAP = 0.6  # rows left free above the part that is past the top, and above the absent
_ABSENT = np.iinfo(np.int32).max


class Stop(NamedTuple):
    """One line in one edition."""

    line: int
    edition: int
    row: float
    kind: str
    """alone, tie, band or absent."""
    value: str
    """The rank, band or grade, as published."""
    place: tuple[int, int]
    """How many items precede it, and how many it precedes. Tied items have the same."""
    in_top: bool


@dataclass(frozen=True)
class Bumps:
    names: list[list[str]]
    """For each line, the items that it stands for, as their latest edition names them."""
    first_names: list[str]
    """For each line, its first item as its earliest edition names it."""
    stops: list[Stop]
    left_out: int
    """Items that reach the top, but for which there is no room."""


def lay_out(editions: Sequence[Order], tracks: Ints, top: int) -> Bumps:
    def column(sizes: str) -> Ints:
        each = [np.append(getattr(order.structure, sizes), _ABSENT) for order in editions]
        return np.column_stack([size[tracks[:, k]] for k, size in enumerate(each)])

    above, below = column("above"), column("below")
    reaching = np.flatnonzero(above.min(axis=1) < top)
    _, path = np.unique(np.hstack([above, below])[reaching], axis=0, return_inverse=True)
    path = path.ravel()  # numpy 2.0.0 gives a column
    by_path = np.argsort(path, kind="stable")
    bundles = np.split(reaching[by_path], np.flatnonzero(np.diff(path[by_path])) + 1)
    if len(reaching) <= 2 * top:
        bundles = [*reaching[:, None]]
    lines = [part for b in bundles for part in ([b] if len(b) > _APART_UP_TO else b[:, None])]

    def name(track: int, edition: int) -> str:
        present = np.flatnonzero(tracks[track] >= 0)[edition]
        return editions[present].label(tracks[track, present])

    lines = [np.array(sorted(line, key=lambda track: name(track, -1))) for line in lines]
    lines.sort(key=lambda line: (sorted(above[line[0]].tolist()), name(line[0], -1)))
    if len(lines) > (most := max(MOST_LINES, 4 * top)):
        lines = sorted(lines, key=lambda line: (above[line[0]].min(), -len(line)))[:most]
    leaders = np.array([line[0] for line in lines])

    stops: list[Stop] = []
    for k, order in enumerate(editions):
        # Within a tie, lines follow their places in the nearest editions, and so cross least.
        nearest = sorted(range(len(editions)), key=lambda other: abs(other - k))
        keys = [above[leaders, other] for other in nearest]
        listing = np.lexsort([*keys[:0:-1], -below[leaders, k], keys[0]]).tolist()
        for row, line in enumerate(listing, 1):
            number, place = (
                tracks[leaders[line], k],
                (above[leaders[line], k], below[leaders[line], k]),
            )
            kind, value = ("absent", "") if number < 0 else _standing(order, number)
            in_top = bool(place[0] < top)
            gaps = _GAP * ((not in_top) + (kind == "absent"))
            stops.append(Stop(line, k, row + gaps, kind, value, place, in_top))
    return Bumps(
        [[name(track, -1) for track in line] for line in lines],
        [name(line[0], 0) for line in lines],
        stops,
        len(reaching) - sum(map(len, lines)),
    )


def runs(stops: list[Stop]) -> list[list[Stop]]:
    """The stops of each edition, with those that share a place together."""
    return [list(run) for _, run in groupby(stops, lambda stop: (stop.edition, stop.place))]


def _standing(order: Order, number: int) -> tuple[str, str]:
    structure, details = order.structure, order.details
    best, worst = structure.above[number] + 1, structure.n - structure.below[number]
    given = details.values is not None and details.scale in ("rank", "grade")
    value = ranks(order, np.array([number])).item() if given else None
    if details.scale == "rank" and value and re.search(r"\d\s*[-–—]\s*\d|\d\+|^[<>]", value):
        return "band", value
    if best == worst:
        return "alone", value or str(best)
    if not isinstance(structure, Ranking):
        return "band", value or f"{best}–{worst}"
    if details.scale == "grade" and value:
        return "tie", value
    return "tie", f"={(value or str(best)).strip('=')}"
