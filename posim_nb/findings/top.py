"""What happened at the top of two rankings. An item that the other side lacks counts too."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from posim_nb.errors import InputError, check_whole
from posim_nb.findings.changes import Changes
from posim_nb.findings.rows import Rows
from posim_nb.findings.sides import Side
from posim_nb.messages import Either, Option
from posim_nb.orders.arrays import Flags, Ints

_DEPTHS = (10, 3)


class TopItems(NamedTuple):
    """The top of one side."""

    depth: int | None
    """How many places it has, before ties; or None if it is the best grade."""
    inside: Flags
    """For each item of the source, whether it is there."""
    members: Ints
    """Their numbers in the source, best first."""
    own: Ints
    """Those that are not at the other side's top."""
    opposite: Ints
    """The numbers of `own` on the other side, or −1."""


@dataclass(frozen=True, eq=False)
class Top:
    """The first places of two rankings, set against each other."""

    a: TopItems
    b: TopItems
    furthest: tuple[int, int] | None
    """The numbers of the item in both tops whose two places differ most, if by more than one."""
    sequence: Literal["same", "opposite", "another"]
    """How the items in both tops stand on side b, beside their sequence on a."""

    def __getitem__(self, side: int) -> TopItems:
        return (self.a, self.b)[side]

    def __iter__(self) -> Iterator[TopItems]:
        return iter((self.a, self.b))

    @property
    def same(self) -> int:
        return len(self.a.members) - len(self.a.own)

    @staticmethod
    def of(changes: Changes, depth: int | None = None) -> Top | None:
        """Return the tops: the first `depth`, or else the best grade, the first 10, or 3 of few."""
        a, b = changes.sides
        longer = max(len(a.source), len(b.source))
        places = depth or next((k for k in _DEPTHS if k < longer), None)
        if not changes.ranked or places is None:
            return None
        depths = [None if side.graded and not depth else places for side in (a, b)]
        if changes.scale is not None and not depth:
            best = min(steps.min() for steps in changes.scale.steps)
            in_a, in_b = (steps == best for steps in changes.scale.steps)
        else:
            in_a, in_b = first(a, depths[0] or 1), first(b, depths[1] or 1)
        tops = _top_items(depths[0], a, in_a, b, in_b), _top_items(depths[1], b, in_b, a, in_a)
        both = tops[0].members[~np.isin(tops[0].members, tops[0].own)]
        twins = b.numbers[a.shared_number[both]]
        old, new = a.source.structure.above[both], b.source.structure.above[twins]
        apart, furthest = np.abs(old - new), None
        if apart.max(initial=0) > 1 and not (a.graded or b.graded):
            furthest = int(both[apart.argmax()]), int(twins[apart.argmax()])
        return Top(*tops, furthest, _sequence(old, new))


def first(side: Side, depth: int) -> Flags:
    """Return which items have fewer than `depth` before them, so that a tie is never cut."""
    return side.source.structure.above < depth


def among_first(changes: Changes, top: int) -> Rows:
    """The changes of the items that are in either side's first `top`."""
    top = check_whole("top", top, 1)
    if not changes.ranked:
        name, kind = next(
            (name, "hierarchy" if side.linked else "partial order")
            for name, side in zip(changes.pair.names, changes.sides, strict=True)
            if not side.ranked
        )
        raise InputError(
            Option("top"),
            f" is for rankings, and {name} is a {kind}, which has no first {top:,}. ",
            Either(
                f"The biggest changes come first, so use changes().head({top}), or compare "
                "the orders restricted() to one branch.",
                "Leave it out: the biggest changes come first, and --changes FILE saves them all.",
            ),
        )
    return changes.rows[touches(Top.of(changes, top), changes.rows)]


def touches(top: Top | None, rows: Rows) -> Flags:
    """Return which changes are of an item at either side's top."""
    if top is None:
        return np.zeros(len(rows), dtype=bool)
    in_a, in_b = (np.append(side.inside, False) for side in top)
    return in_a.take(rows.a) | in_b.take(rows.b)


def _sequence(old: Ints, new: Ints) -> Literal["same", "opposite", "another"]:
    """Return how the places `new` stand, beside the rising places `old` of the same items."""
    steps, new_steps = np.sign(np.diff(old)), np.sign(np.diff(new))
    if np.array_equal(steps, new_steps):
        return "same"
    return "opposite" if np.array_equal(steps, -new_steps) else "another"


def _top_items(
    depth: int | None, side: Side, inside: Flags, other: Side, in_other: Flags
) -> TopItems:
    members = np.flatnonzero(inside)
    members = members[np.argsort(side.source.structure.above[members], kind="stable")]
    shared = side.shared_number[members]
    opposite = np.append(other.numbers, -1)[shared]
    own = (shared < 0) | ~in_other[opposite]
    return TopItems(depth, inside, members, members[own], opposite[own])
