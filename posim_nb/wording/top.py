"""The top of two rankings in a few lines: how many are the same, who entered and who left."""

from __future__ import annotations

from posim_nb.findings.scored import Scored
from posim_nb.findings.sides import labels_of
from posim_nb.findings.top import Lead, Top
from posim_nb.wording.standing import ranks

_ALL_NAMED, _SOME_NAMED = 10, 3


def top_lines(result: Scored, top: Top | None) -> list[str]:
    """A count, and then a line for each side's own items, if it has any."""
    if top is None:
        return []
    name_a, name_b = result.pair.names
    titles = (
        ("Left", "Entered")
        if result.changes.editions
        else (f"Only in {name_a}'s", f"Only in {name_b}'s")
    )
    sides = (1, 0) if result.changes.editions else (0, 1)
    leads = (top.a, top.b)
    own = [f"{titles[k]}: {_own(result, k, leads[k])}." for k in sides if len(leads[k].own)]
    return [_count(result, top), *own]


def _count(result: Scored, top: Top) -> str:
    (name_a, name_b), sizes = result.pair.names, (len(top.a.members), len(top.b.members))
    title_a, title_b = _title(result, 0, top), _title(result, 1, top)
    same = f"{top.same:,} {'is' if top.same == 1 else 'are'}" if top.same else "none is"
    if title_a != title_b:
        return (
            f"Of the {title_a} in {name_a} ({sizes[0]:,}) and the {title_b} in {name_b} "
            f"({sizes[1]:,}), {same} the same."
        )
    if sizes == (top.a.depth, top.b.depth):
        return f"{'All' if top.same == sizes[0] else 'Of'} the {title_a}" + (
            " are the same." if top.same == sizes[0] else f", {same} the same."
        )
    ties = " with ties" if top.a.depth and max(sizes) > top.a.depth else ""
    return (
        f"Of the {title_a}{ties} ({sizes[0]:,} in {name_a}, {sizes[1]:,} in {name_b}), "
        f"{same} the same."
    )


def _title(result: Scored, side: int, top: Top) -> str:
    leads = (top.a, top.b)
    if (depth := leads[side].depth) is not None:
        return f"first {depth:,}"
    # On one scale, a side may have no item of the best grade.
    holder = side if len(leads[side].members) and result.changes.scale is None else None
    holder = next(k for k in (holder, 0, 1) if k is not None and len(leads[k].members))
    source = result.changes.sides[holder].source
    return f"items graded {ranks(source, leads[holder].members[:1]).item()}"


def _own(result: Scored, side: int, lead: Lead) -> str:
    changes, other_name = result.changes, result.pair.names[1 - side]
    own, other = changes.sides[side].source, changes.sides[1 - side].source
    most = _ALL_NAMED if lead.depth else _SOME_NAMED + 1
    shown = len(lead.own) if len(lead.own) <= most else _SOME_NAMED
    opposite = lead.opposite[:shown]
    there = iter(ranks(other, opposite[opposite >= 0]))
    parts = []
    for label, number in zip(labels_of(own, lead.own[:shown]), opposite, strict=True):
        if number < 0:
            parts.append(f"{label} (not ranked in {other_name})")
        elif changes.editions:
            parts.append(f"{label} ({'was' if side else 'now'} {next(there)})")
        else:
            parts.append(f"{label} ({next(there)} in {other_name})")
    more = len(lead.own) - shown
    return "; ".join(parts) + (f"; and {more:,} more" if more else "")
