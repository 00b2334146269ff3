"""Changes as a table with a sentence in each row. Only the rows asked for are put into words."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
import polars as pl

from posim_nb.findings.changes import Changes
from posim_nb.findings.naming import own_labels
from posim_nb.findings.rows import MOVES, RETIRED, SHIFTS, Kind, Rows
from posim_nb.findings.sides import ids_of, labels_of
from posim_nb.orders.arrays import Flags, places
from posim_nb.orders.names import TextNames
from posim_nb.orders.values import item_column
from posim_nb.wording.expressions import text
from posim_nb.wording.links import tell_links, tell_relations
from posim_nb.wording.shifts import tell_shifts
from posim_nb.wording.unshared import tell_unshared

_WORDS = dict.fromkeys(("before", "after", "text", "fate"), pl.String)


def table(changes: Changes, rows: Rows) -> pl.DataFrame:
    """The columns of `changes()`, for any of `changes.rows` or `changes.entries`."""
    words = told(changes, rows)
    return pl.DataFrame(
        {
            "item": _items(changes, rows),
            "label": labels(changes, rows),
            "change": pl.Series([kind.change for kind in Kind]).gather(rows.kind),
            "before": words["before"],
            "after": words["after"],
            "size": rows.size,
            "text": words["text"],
            "fate": words["fate"],
        }
    )


def told(changes: Changes, rows: Rows) -> pl.DataFrame:
    """The columns `before`, `after`, `text` and `fate`."""
    parts, spots = [pl.DataFrame(schema=_WORDS)], [np.empty(0, dtype=np.int64)]
    for kinds, tell in _TELLERS.items():
        if len(found := np.flatnonzero(rows.among(*kinds))):
            parts.append(tell(changes, rows[found]))
            spots.append(found)
    words, spot = pl.concat(parts, how="diagonal"), np.concatenate(spots)
    return words if (spot[1:] > spot[:-1]).all() else words[places(spot, len(spot))]


def labels(changes: Changes, rows: Rows) -> pl.Series:
    """Side a's label, unless a lacks the item or only b has labels."""
    a, b = (side.source for side in changes.sides)
    only_b = a.details.labels is None and b.details.labels is not None
    # The new label of a renamed item is in its text.
    on_b = (rows.b >= 0) & (rows.kind != Kind.RENAMED) if only_b else rows.a < 0
    return _either(on_b, labels_of(a, rows.a[~on_b]), labels_of(b, rows.b[on_b]))


def _items(changes: Changes, rows: Rows) -> pl.Series:
    (a, b), on_b = (side.source for side in changes.sides), rows.a < 0
    if isinstance(a.names, TextNames) and isinstance(b.names, TextNames):
        return _either(on_b, ids_of(a, rows.a[~on_b]), ids_of(b, rows.b[on_b]))
    items = item_column([*a.named(rows.a[~on_b]), *b.named(rows.b[on_b])])
    in_a = len(rows) - int(on_b.sum())
    return _either(on_b, items[:in_a], items[in_a:])


def _either(on_b: Flags, of_a: pl.Series, of_b: pl.Series) -> pl.Series:
    """Two columns shuffled into one."""
    both = pl.concat([of_a, of_b])
    if on_b[len(of_a) :].all():
        return both
    return both.gather(np.where(on_b, len(of_a) + np.cumsum(on_b), np.cumsum(~on_b)) - 1)


def _tell_labels(changes: Changes, rows: Rows) -> pl.DataFrame:
    a, b = (side.source for side in changes.sides)
    names = pl.DataFrame({"before": own_labels(a, rows.a), "after": own_labels(b, rows.b)})
    if changes.editions or changes.linked:
        return names.with_columns(text=text("renamed to ", pl.col("after")))
    return names.with_columns(text=text("called ", pl.col("after"), f" in {changes.pair.names[1]}"))


def _tell_ids(changes: Changes, rows: Rows) -> pl.DataFrame:
    a, b = (side.source for side in changes.sides)
    ids = pl.DataFrame({"before": ids_of(a, rows.a), "after": ids_of(b, rows.b)})
    return ids.with_columns(text=text("recoded from ", pl.col("before"), " to ", pl.col("after")))


_TELLERS: dict[tuple[Kind, ...], Callable[[Changes, Rows], pl.DataFrame]] = {
    SHIFTS: tell_shifts,
    (*MOVES, Kind.REGROUPED): tell_links,
    (Kind.RELATIONS,): tell_relations,
    (Kind.RENAMED,): _tell_labels,
    (Kind.RECODED,): _tell_ids,
    (*RETIRED, Kind.ONLY_IN_A): partial(tell_unshared, side=0),
    (Kind.ONLY_IN_B,): partial(tell_unshared, side=1),
}
