"""The tables of the changes and of the shared items. Only the rows asked for are put in words."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
import polars as pl

from posim_nb.findings.changes import Changes
from posim_nb.findings.facts import Facts
from posim_nb.findings.naming import own_labels
from posim_nb.findings.rows import MOVES, RETIRED, SHIFTS, Kind, Rows
from posim_nb.findings.sides import ids_of, labels_of
from posim_nb.orders.arrays import Flags, places, sorted_by
from posim_nb.orders.names import TextNames
from posim_nb.orders.values import item_column
from posim_nb.wording.expressions import text
from posim_nb.wording.links import describe_links, describe_relations, position
from posim_nb.wording.shifts import describe_shifts
from posim_nb.wording.standing import published
from posim_nb.wording.unshared import describe_unshared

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


def shared_items(result: Facts) -> pl.DataFrame:
    """Return a row for every shared item, a's top first, with its standing on both sides."""
    a, b = result.changes.sides
    turn = sorted_by(a.common.above) if a.ranked else np.arange(len(a.numbers))
    columns = {}
    for key, side in zip("ab", (a, b), strict=True):
        numbers = side.numbers[turn]
        columns[f"item_{key}"] = ids_of(side.source, numbers)
        if side.source.details.labels is not None:
            columns[f"label_{key}"] = labels_of(side.source, numbers)
        if side.ranked:
            columns[f"rank_{key}"] = published(side, numbers)
        else:
            columns[f"{'parents' if side.linked else 'level'}_{key}"] = position(side, numbers)
    return pl.DataFrame(columns)


def told(changes: Changes, rows: Rows) -> pl.DataFrame:
    """The columns `before`, `after`, `text` and `fate`."""
    parts, spots = [pl.DataFrame(schema=_WORDS)], [np.empty(0, dtype=np.int64)]
    for kinds, describe in _DESCRIBERS.items():
        if len(found := np.flatnonzero(rows.among(*kinds))):
            parts.append(describe(changes, rows[found]))
            spots.append(found)
    words, spot = pl.concat(parts, how="diagonal"), np.concatenate(spots)
    return words if (spot[1:] > spot[:-1]).all() else words[places(spot, len(spot))]


def labels(changes: Changes, rows: Rows) -> pl.Series:
    """Return each row's label: side a's, unless a lacks the item or only b has labels."""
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
    """Return one column that takes its next value from `of_b` where `on_b`, else from `of_a`."""
    both = pl.concat([of_a, of_b])
    if on_b[len(of_a) :].all():
        return both
    return both.gather(np.where(on_b, len(of_a) + np.cumsum(on_b), np.cumsum(~on_b)) - 1)


def _describe_labels(changes: Changes, rows: Rows) -> pl.DataFrame:
    a, b = (side.source for side in changes.sides)
    names = pl.DataFrame({"before": own_labels(a, rows.a), "after": own_labels(b, rows.b)})
    if changes.editions or changes.linked:
        return names.with_columns(text=text("renamed to ", pl.col("after")))
    return names.with_columns(text=text("called ", pl.col("after"), f" in {changes.pair.names[1]}"))


def _describe_ids(changes: Changes, rows: Rows) -> pl.DataFrame:
    a, b = (side.source for side in changes.sides)
    ids = pl.DataFrame({"before": ids_of(a, rows.a), "after": ids_of(b, rows.b)})
    return ids.with_columns(text=text("recoded from ", pl.col("before"), " to ", pl.col("after")))


_DESCRIBERS: dict[tuple[Kind, ...], Callable[[Changes, Rows], pl.DataFrame]] = {
    SHIFTS: describe_shifts,
    (*MOVES, Kind.REGROUPED): describe_links,
    (Kind.RELATIONS,): describe_relations,
    (Kind.RENAMED,): _describe_labels,
    (Kind.RECODED,): _describe_ids,
    (*RETIRED, Kind.ONLY_IN_A): partial(describe_unshared, side=0),
    (Kind.ONLY_IN_B,): partial(describe_unshared, side=1),
}
