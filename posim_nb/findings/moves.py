"""Which shared items moved, as against those that were carried along or pushed aside."""

from __future__ import annotations

from typing import NamedTuple, cast

import numpy as np

from posim_nb.findings.rows import Kind, Rows
from posim_nb.findings.sides import Side
from posim_nb.measures.movers import (
    mid_rank_shift,
    moved_in_hierarchy,
    moved_in_ranking,
    moved_relations,
    shared_ancestors,
)
from posim_nb.orders.arrays import Flags, Floats, Ints, among, sorted_by
from posim_nb.orders.rankings import Intervals, Ranking


class OneScale(NamedTuple):
    """The scale on which two graded lists both stand."""

    steps: tuple[Ints, Ints]
    """For each item of each source, its grade's place on the scale, from 0 for the best."""
    rise: Ints
    """How many grades each shared item went up."""

    @staticmethod
    def of(a: Side, b: Side) -> OneScale | None:
        """Return the common scale, if one side's scale is the other's or a part of it."""
        scales = ([grade.casefold() for grade in side.source.details.grades] for side in (a, b))
        short, long = sorted(scales, key=len)
        if not (a.graded and b.graded and short) or [g for g in long if g in short] != short:
            return None
        old, new = _steps(a, long), _steps(b, long)
        return OneScale((old, new), old[a.numbers] - new[b.numbers])


def _steps(side: Side, scale: list[str]) -> Ints:
    ranking, values = cast(Ranking, side.source.structure), side.source.details.values
    assert values is not None
    holder = np.empty(len(ranking.sizes), dtype=np.int64)
    holder[ranking.bucket] = np.arange(ranking.n)
    steps = [scale.index(str(grade).casefold()) for grade in values[holder]]
    return np.array(steps)[ranking.bucket]


def _biggest_first(found: Ints, size: Floats | Ints, a: Side) -> Ints:
    """Return some shared items sorted by size, and then from the top."""
    halves = (2 * size).astype(np.int64)
    return found.take(sorted_by(halves.max(initial=0) - halves, a.common.above.take(found)))


def rank_moves(a: Side, b: Side, scale: OneScale | None) -> Rows:
    """Return the items that rose or fell, the largest shift first."""
    on_a, on_b = cast(Intervals, a.common), cast(Intervals, b.common)
    shift = mid_rank_shift(on_a, on_b)
    size, rise = np.abs(shift), shift if scale is None else scale.rise
    found = np.flatnonzero(moved_in_ranking(on_a, on_b, size) if scale is None else rise)
    found = _biggest_first(found, size.take(found), a)
    kind = np.where(rise > 0, Kind.ROSE, Kind.FELL).take(found)
    return Rows.of(kind, a.numbers.take(found), b.numbers.take(found), size.take(found))


class Parents(NamedTuple):
    """The parents of some shared items on one side: one entry for each link."""

    row: Ints
    parent: Ints
    kept: Flags
    """Whether the other side has that link too."""

    def any(self, links: Flags, rows: int) -> Flags:
        return np.bincount(self.row[links], minlength=rows) > 0


def parents_of(a: Side, b: Side, in_a: Ints, in_b: Ints) -> tuple[Parents, Parents]:
    """Return some shared items' parents in a and in b."""
    (row_a, old), (row_b, new) = a.parents(in_a), b.parents(in_b)
    shared_a, shared_b = a.shared_number[old], b.shared_number[new]
    links_a, links_b = shared_a * len(in_a) + row_a, shared_b * len(in_b) + row_b
    return (
        Parents(row_a, old, (shared_a >= 0) & among(links_a, links_b)),
        Parents(row_b, new, (shared_b >= 0) & among(links_b, links_a)),
    )


def link_moves(a: Side, b: Side, carried: Ints) -> Rows:
    """The items whose own links change the order. One that lost a link and gained one moved.

    `carried` counts the items below each shared item on both sides.
    """
    found = np.flatnonzero(moved_in_hierarchy(a.common, b.common, a.common_links, b.common_links))
    ancestors = a.common.above[found] + b.common.above[found]
    size = 1 + carried
    size[found] *= ancestors - 2 * shared_ancestors(a.common, b.common, found)
    found = _biggest_first(found, size[found], a)
    in_a, in_b, n = a.numbers[found], b.numbers[found], len(found)
    old, new = parents_of(a, b, in_a, in_b)
    lost, gained = old.any(~old.kept, n), new.any(~new.kept, n)
    if not (a.linked and b.linked) or (a.is_forest and b.is_forest):
        # There the top is one more place, to move from or to.
        kept = old.any(old.kept, n)
        lost, gained = lost | ~kept, gained | ~kept
    kind = np.select([~lost, ~gained], [Kind.GAINED_PARENT, Kind.LOST_PARENT], Kind.MOVED)
    return Rows.of(kind, in_a, in_b, size[found], 1 + carried[found])


def regroupings(a: Side, b: Side, moves: Rows, carried: Ints) -> Rows:
    """The shared items that did not move among the others, but have an unshared parent."""
    regrouped = np.zeros(len(a.numbers), dtype=bool)
    for side in (a, b):
        if len(side.alone):
            upper, lower = side.links
            children = side.shared_number[lower[side.is_alone[upper]]]
            regrouped[children[children >= 0]] = True
    regrouped[a.shared_number[moves.a]] = False
    found = np.flatnonzero(regrouped)
    found = _biggest_first(found, carried[found], a)
    return Rows.of(Kind.REGROUPED, a.numbers[found], b.numbers[found], items=1 + carried[found])


class Relations(NamedTuple):
    """For each shared item, how many others it has below or above it on one side only."""

    gained_below: Ints
    lost_below: Ints
    gained_above: Ints
    lost_above: Ints


def relation_moves(a: Side, b: Side, relations: Relations) -> Rows:
    """Return the items whose relations changed, for orders with neither ranks nor few links."""
    size = np.sum(relations, axis=0)
    found = np.flatnonzero(moved_relations(a.common, b.common, size))
    found = _biggest_first(found, size[found], a)
    return Rows.of(Kind.RELATIONS, a.numbers[found], b.numbers[found], size[found])
