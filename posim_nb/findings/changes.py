"""What a person would call the changes between two orders, biggest first."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np
import polars as pl

from posim_nb.findings.moves import Move, link_moves, rank_moves, relation_moves
from posim_nb.findings.scored import Scored
from posim_nb.findings.standing import Side
from posim_nb.measures.overlaps import overlap, shared_above
from posim_nb.orders.rankings import Intervals
from posim_nb.orders.values import item_column


class Change(NamedTuple):
    number_a: int
    """The item's number in `pair.source_a`, or −1."""
    number_b: int
    item: Hashable
    label: str
    change: str
    """rose, fell, moved, gained_parent, lost_parent, relations, only_in_a or only_in_b."""
    before: str | None
    after: str | None
    size: float
    text: str


def find_changes(result: Scored) -> Iterator[Change]:
    """Moves among the shared items, then the items on one side only. Words are made lazily."""
    pair = result.pair
    shared = np.flatnonzero((pair.index_a >= 0) & (pair.index_b >= 0))
    a = Side(pair.source_a, pair.a, pair.index_a, shared)
    b = Side(pair.source_b, pair.b, pair.index_b, shared)
    moves: Iterator[Move]
    if isinstance(a.common, Intervals) and isinstance(b.common, Intervals):
        moves = rank_moves(a, b)
    else:
        if len(shared) == result.n:
            in_both = result.shared_below, result.shared_above
        else:
            in_both = overlap(a.common, b.common).shared_below, shared_above(a.common, b.common)
        by_parents = a.has_few_links and b.has_few_links
        moves = (link_moves if by_parents else relation_moves)(a, b, *in_both)
    for i, *told in moves:
        numbers = int(a.numbers[i]), int(b.numbers[i])
        yield Change(*numbers, pair.source_a.names[numbers[0]], pair.label(shared[i]), *told)  # type: ignore[arg-type]

    for k, (side, alone) in enumerate(((a, pair.alone_a), (b, pair.alone_b))):
        own, other = pair.names[k], pair.names[1 - k]
        top_first = (
            np.argsort(side.source.structure.levels[alone], kind="stable") if len(alone) else alone
        )
        for x in alone[top_first].tolist():
            item, label, (standing, words) = (
                side.source.names[x],
                side.source.label(x),
                side.place(x),
            )
            text = f"only in {own}, {words}"
            if item in pair.unranked_opposite[k]:
                text += f"; unranked in {other}"
            if k == 0:
                yield Change(x, -1, item, label, "only_in_a", standing, None, 0.0, text)
            else:
                yield Change(-1, x, item, label, "only_in_b", None, standing, 0.0, text)


def changes_table(result: Scored) -> pl.DataFrame:
    changes = list(find_changes(result))
    columns = [item_column([change.item for change in changes])]
    for name in Change._fields[3:]:
        values = [getattr(change, name) for change in changes]
        columns.append(pl.Series(name, values, pl.Float64 if name == "size" else pl.String))
    return pl.DataFrame(columns)
