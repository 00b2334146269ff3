"""What was read on each side, and what was not compared."""

from __future__ import annotations

from posim_nb.findings.counts import differing_columns, differing_statements
from posim_nb.findings.facts import Facts
from posim_nb.messages import count, quote
from posim_nb.orders.order import Order
from posim_nb.wording.blocks import Table
from posim_nb.wording.prose import brief, cut, listed, percent, share

_KINDS = {
    "total": "a ranking",
    "bucket": "a ranking with ties",
    "interval": "an interval order",
    "dominance": "a dominance order",
}
_NAMED = 3


def read_as(order: Order) -> str:
    """Return how an order was read, such as "Name by Rank", or else what kind it is."""
    words = cut(order.details.read_as)
    if not words:
        words = (
            "a hierarchy"
            if order.structure.is_hierarchy
            else _KINDS.get(order.kind, "a partial order")
        )
    return words + ", reversed" * bool(order.details.options.get("reverse"))


def left_out(result: Facts, side: int) -> str:
    """Return a count of a side's rows that could not be ordered, or nothing."""
    details, rows = result.changes.sides[side].source.details, result.counts.set_aside[side]
    # An unranked row may lack a name or repeat one, so the rows can outnumber the items.
    has_one_cause = sum(note.set_aside > 0 for note in details.notes) == 1
    are_unranked = rows == len(details.unranked) or (has_one_cause and details.unranked)
    return f"{count(rows, 'row')} {'unranked' if are_unranked else 'set aside'}" * bool(rows)


def sides_table(result: Facts) -> Table:
    """Return a row for each side. The first lines count a hierarchy's unshared items already."""
    counts, aside = result.counts, [left_out(result, side) for side in (0, 1)]
    sides = zip(result.changes.sides, aside, strict=True)
    columns = {
        "": list(result.pair.names),
        "Read as": [read_as(side.source) + (rows and f" ({rows})") for side, rows in sides],
        "Items": [f"{size:,}" for size in counts.sizes],
    }
    if any(counts.alone):
        columns["Shared"] = [share(counts.shared, size) for size in counts.sizes]
        if not result.changes.linked:
            columns["Unshared"] = [f"{n:,}" for n in counts.alone]
    return Table(list(columns), list(zip(*columns.values(), strict=True)), range(2, len(columns)))


def coverage(result: Facts) -> str:
    """Return how much of each side was compared."""
    counts, names = result.counts, brief(result.pair.names)
    if not any(counts.alone):
        return f"All {count(counts.compared, 'item')} compared"
    sides = zip(names, counts.sizes, strict=True)
    shares = ", ".join(f"{percent(counts.shared, size)} of {name}" for name, size in sides)
    shared = "" if result.pair.policy == "common" else f", {counts.shared:,} of them shared"
    parts = [f"{count(counts.compared, 'item')} compared{shared} ({shares})"]
    for side, alone in enumerate(counts.alone):
        if alone:
            known = counts.unranked_opposite[side]
            apart = f" ({known:,} of them unranked in {names[1 - side]})" if known else ""
            parts.append(f"{alone:,} only in {names[side]}{apart}")
    return " · ".join(parts)


def not_compared(result: Facts) -> list[str]:
    """Return what else the files of two orders with no change differ in."""
    a, b = result.pair.source_a.details, result.pair.source_b.details
    if a.sha256 and a.sha256 == b.sha256 and a.options == b.options:
        return ["The files are the same, byte for byte."]
    if a.uncompared and b.uncompared and (kinds := differing_statements(result.changes)):
        return [f"They differ in their {listed(kinds, _NAMED)}, which no score reads."]
    if not a.permanent_ids and (columns := differing_columns(result.changes)):
        named = [f"{quote(name)} ({count(n, 'item')})" for name, n in columns.items()]
        noun = "columns" if named[1:] else "column"
        return [f"They differ in the {noun} {listed(named, _NAMED)}, which no score reads."]
    if not (a.sha256 and b.sha256) or a.sha256 == b.sha256:
        return []
    rest = "the rest of the files"
    if a.permanent_ids:
        rest = "definitions, synonyms or other relations"
    return [f"Only the items and their order were compared, not {rest}."]
