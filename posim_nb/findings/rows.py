"""Changes as arrays, since there can be a million."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from posim_nb.orders.arrays import Flags, Floats, Ints


class Kind(IntEnum):
    """What happened to an item between a and b."""

    ROSE = 0
    FELL = 1
    MOVED = 2
    GAINED_PARENT = 3
    LOST_PARENT = 4
    RELATIONS = 5
    REGROUPED = 6
    MERGED = 7
    OBSOLETED = 8
    RENAMED = 9
    ONLY_IN_A = 10
    ONLY_IN_B = 11
    RECODED = 12

    @property
    def key(self) -> str:
        return self.name.lower()

    @property
    def change(self) -> str:
        """Its value of `change` in `changes()`, where a fate has a column of its own."""
        return (Kind.ONLY_IN_A if self in RETIRED else self).key


SHIFTS = (Kind.ROSE, Kind.FELL)
MOVES = (Kind.MOVED, Kind.GAINED_PARENT, Kind.LOST_PARENT)
RETIRED = (Kind.MERGED, Kind.OBSOLETED)
UNSHARED = (*RETIRED, Kind.ONLY_IN_A, Kind.ONLY_IN_B)


@dataclass(frozen=True, eq=False)
class Rows:
    """Changes, one to a row. An item that moved and was renamed has two."""

    kind: Ints
    a: Ints
    """The item's number in `pair.source_a`, or −1."""
    b: Ints
    size: Floats
    """The shift in mid-rank, or the relations changed among the shared items."""
    items: Ints
    """How many items the row stands for: its own, and those of the branch that went with it."""

    @staticmethod
    def of(
        kind: Kind | Ints,
        a: Ints | int,
        b: Ints | int,
        size: Floats | Ints | int = 0,
        items: Ints | int = 1,
    ) -> Rows:
        """Return rows from their columns. A single value holds for every row."""
        kinds, in_a, in_b, sizes, counts = np.broadcast_arrays(kind, a, b, size, items)
        return Rows(kinds, in_a, in_b, sizes.astype(np.float64, copy=False), counts)

    @staticmethod
    def none() -> Rows:
        return Rows.of(np.empty(0, dtype=np.int64), -1, -1)

    @staticmethod
    def joined(*parts: Rows) -> Rows:
        return Rows(
            *map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True))
        )

    def __len__(self) -> int:
        return len(self.kind)

    def __getitem__(self, index: Ints | Flags | slice) -> Rows:
        return Rows(*(column[index] for column in vars(self).values()))

    def among(self, *kinds: Kind) -> Flags:
        return np.array([kind in kinds for kind in Kind]).take(self.kind)
