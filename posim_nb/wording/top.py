"""The top of two rankings in a few lines: how many are the same, who entered and who left."""

from __future__ import annotations

import numpy as np

from posim_nb.findings.scored import Scored
from posim_nb.findings.sides import labels_of
from posim_nb.findings.top import Top
from posim_nb.wording.standing import ranks

_ALL_NAMED, _SOME_NAMED = 10, 3


def top_lines(result: Scored, top: Top | None) -> list[str]:
    """A count, and then a line for each thing that there is to tell."""
    if top is None:
        return []
    if result.changes.editions:
        titles = {1: "Entered", 0: "Left"}
    else:
        titles = {k: f"Only at the top of {name}" for k, name in enumerate(result.pair.names)}
    own = [f"{title}: {_own(result, top, k)}." for k, title in titles.items() if len(top[k].own)]
    return [_count(result, top), *own, *_furthest(result, top)]


def _count(result: Scored, top: Top) -> str:
    (name_a, name_b), sizes = result.pair.names, [len(lead.members) for lead in top]
    title_a, title_b = _title(result, top, 0), _title(result, top, 1)
    same = f"{top.same:,} {'is' if top.same == 1 else 'are'}" if top.same else "none is"
    if top.same == sizes[0] == sizes[1] > 1:
        same = f"all {same}"
    if title_a != title_b:
        size_a, size_b = (
            "" if len(x.members) == x.depth else f" ({len(x.members):,})" for x in top
        )
        which = f"{title_a} in {name_a}{size_a} and the {title_b} in {name_b}{size_b}"
    elif sizes == [top.a.depth, top.b.depth]:
        which = title_a
    else:
        ties = " with ties" if top.a.depth and max(sizes) > top.a.depth else ""
        which = f"{title_a}{ties} ({sizes[0]:,} in {name_a}, {sizes[1]:,} in {name_b})"
    return f"Of the {which}, {same} {'the same' if sizes[0] == sizes[1] else 'in both'}."


def _title(result: Scored, top: Top, side: int) -> str:
    if (depth := top[side].depth) is not None:
        return f"first {depth:,}"
    if result.changes.scale is not None:  # one side may have no item of the best grade
        side = 0 if len(top.a.members) else 1
    return f"items graded {ranks(result.changes.sides[side].source, top[side].members[:1]).item()}"


def _own(result: Scored, top: Top, side: int) -> str:
    changes, lead, other_name = result.changes, top[side], result.pair.names[1 - side]
    own, other = changes.sides[side], changes.sides[1 - side]
    most = _ALL_NAMED if lead.depth else _SOME_NAMED + 1
    shown = len(lead.own) if len(lead.own) <= most else _SOME_NAMED
    numbers, opposite = lead.own[:shown], lead.opposite[:shown]
    there = iter(ranks(other.source, opposite[opposite >= 0]))
    parts = []
    for label, x, y in zip(labels_of(own.source, numbers), numbers, opposite, strict=True):
        if y < 0:
            # It may well be there under a name that was not recognised.
            listed = own.source.names[x] in result.pair.unranked_opposite[side]
            parts.append(f"{label} ({'unranked' if listed else 'not found'} in {other_name})")
        elif changes.editions:
            parts.append(f"{label} ({'was' if side else 'now'} {next(there)})")
        else:
            parts.append(f"{label} ({next(there)} in {other_name})")
    more = len(lead.own) - shown
    return "; ".join(parts) + (f"; and {more:,} more" if more else "")


def _furthest(result: Scored, top: Top) -> list[str]:
    if top.furthest is None:
        return []
    (name_a, name_b), (a, b) = result.pair.names, (side.source for side in result.changes.sides)
    x, y = (np.array([number]) for number in top.furthest)
    label, old, new = labels_of(a, x).item(), ranks(a, x).item(), ranks(b, y).item()
    if result.changes.editions:
        return [f"Of those that stayed, {label} moved most ({old} to {new})."]
    return [f"Of those in both, {label} differs most ({old} in {name_a}, {new} in {name_b})."]
