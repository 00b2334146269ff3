"""Which shared items moved, as against those that were carried along or pushed aside."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple, cast

import numpy as np

from posim_nb.findings.standing import Side, rank_range, under
from posim_nb.measures.movers import (
    mid_rank_shift,
    moved_in_hierarchy,
    moved_in_ranking,
    moved_relations,
)
from posim_nb.messages import count
from posim_nb.orders.arrays import Flags, Floats, Ints, places
from posim_nb.orders.rankings import Intervals


class Move(NamedTuple):
    shared_number: int
    change: str
    before: str | None
    after: str | None
    size: float
    text: str


def _biggest_first(moved: Flags, size: Floats | Ints, a: Side) -> list[int]:
    """Of two equal moves, the one nearer the top comes first."""
    found = np.flatnonzero(moved)
    return found[np.lexsort((a.common.above[found], -size[found]))].tolist()


def rank_moves(a: Side, b: Side) -> Iterator[Move]:
    on_a, on_b = cast(Intervals, a.common), cast(Intervals, b.common)
    shift = mid_rank_shift(on_a, on_b)
    steps = _grade_steps(a, b)
    rise = shift if steps is None else steps
    moved = moved_in_ranking(on_a, on_b) if steps is None else steps != 0
    scales = {a.source.details.scale, b.source.details.scale}
    for i in _biggest_first(moved, np.abs(shift), a):
        x, y, change = a.numbers[i], b.numbers[i], "rose" if rise[i] > 0 else "fell"
        before, after = a.rank(x), b.rank(y)
        text = f"{change} from {before} to {after}"
        if scales == {"grade"} and before != after:
            text = f"{before} to {after}"
        elif before == after or ("grade" not in scales and not _reads_as(change, before, after)):
            # Items that came or went, or ties that opened, make the sources' own ranks mislead.
            own = f"stayed at {before}" if before == after else f"went from {before} to {after}"
            rest = "the shared items" if on_a.n < max(len(a.source), len(b.source)) else "the rest"
            shifted = f"{rank_range(on_a, i)} to {rank_range(on_b, i)}"
            text = f"{own}, but {change} among {rest} (from {shifted})"
        elif scales == {"score"} and a.value(x) and b.value(y):
            text += f" (score {a.value(x)} to {b.value(y)})"
        yield Move(i, change, before, after, abs(float(shift[i])), text)


def _reads_as(change: str, before: str, after: str) -> bool:
    """Whether a reader of the two ranks would see that direction."""
    old, new = (re.search(r"-?\d[\d,]*(\.\d+)?", rank) for rank in (before, after))
    if old is None or new is None:
        return before != after
    gain = float(old[0].replace(",", "")) - float(new[0].replace(",", ""))
    return gain > 0 if change == "rose" else gain < 0


def _grade_steps(a: Side, b: Side) -> Ints | None:
    """How many grades each item rose, if one side's scale is the other's or a part of it."""
    scales = ([grade.casefold() for grade in side.source.details.grades] for side in (a, b))
    short, long = sorted(scales, key=len)
    graded = a.source.details.scale == b.source.details.scale == "grade"
    if not graded or not short or [grade for grade in long if grade in short] != short:
        return None
    step = {grade: k for k, grade in enumerate(long)}
    old, new = ([step[side.rank(x).casefold()] for x in side.numbers] for side in (a, b))
    return np.subtract(old, new)


def link_moves(a: Side, b: Side, carried: Ints, above: Ints) -> Iterator[Move]:
    """`carried` and `above` count the items below and above each item on both sides."""
    ancestors_changed = a.common.above + b.common.above - 2 * above
    size = (1 + carried) * ancestors_changed
    in_b = np.append(b.numbers, -1)[places(a.numbers, len(a.source))]
    for i in _biggest_first(moved_in_hierarchy(a.common, b.common), size, a):
        old, new = a.parents(a.numbers[i]), b.parents(b.numbers[i])
        kept = set(in_b[old].tolist()) & set(new)
        lost, gained = [x for x in old if in_b[x] not in kept], [y for y in new if y not in kept]
        alike = a.names(lost) == b.names(gained)
        before, after = a.names(lost, with_ids=alike), b.names(gained, with_ids=alike)
        if kept and not lost:
            change, text = "gained_parent", f"now also under {after}"
        elif kept and not gained:
            change, text = "lost_parent", f"no longer under {before}"
        else:
            change, text = "moved", f"moved from {under(before)} to {under(after)}"
        if carried[i]:
            whole = a.source.structure.below[a.numbers[i]] == carried[i]
            text += f", with {count(int(carried[i]), 'item' if whole else 'shared item')} below it"
        if kept:
            before, after = a.names(old), b.names(new)
        yield Move(i, change, before, after, float(size[i]), text)


def relation_moves(a: Side, b: Side, below: Ints, above: Ints) -> Iterator[Move]:
    """For orders with neither ranks nor a short list of parents in common."""
    counts = {
        ("gained", "below"): b.common.below - below,
        ("lost", "below"): a.common.below - below,
        ("gained", "above"): b.common.above - above,
        ("lost", "above"): a.common.above - above,
    }
    size = np.sum(list(counts.values()), axis=0)
    for i in _biggest_first(moved_relations(a.common, b.common, size), size, a):
        parts = [f"{verb} {n[i]:,} {where} it" for (verb, where), n in counts.items() if n[i]]
        before, after = a.place(a.numbers[i])[0], b.place(b.numbers[i])[0]
        yield Move(i, "relations", before, after, float(size[i]), ", ".join(parts))
