"""The tables of the changes and of the shared items. Only the rows asked for are put in words."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
import polars as pl

from posim_nb.findings.changes import Changes
from posim_nb.findings.facts import Facts
from posim_nb.findings.renamings import own_labels
from posim_nb.findings.rows import MOVES, RETIRED, SHIFTS, Kind, Rows
from posim_nb.findings.sides import ids_of, labels_of
from posim_nb.findings.unshared import likely_replacements, same_label
from posim_nb.orders.arrays import Flags, Ints, places, sorted_by
from posim_nb.orders.details import Retired
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order
from posim_nb.orders.values import item_column
from posim_nb.wording.expressions import choice, counted, text, where
from posim_nb.wording.links import describe_links, describe_relations, placed, position
from posim_nb.wording.prose import listed
from posim_nb.wording.shifts import describe_shifts
from posim_nb.wording.standing import published

_WORDS = dict.fromkeys(("before", "after", "text", "fate"), pl.String)


def table(changes: Changes, rows: Rows) -> pl.DataFrame:
    """Return the columns of `changes()`, for any of `changes.rows` or `changes.entries`."""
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
    """Return the columns `before`, `after`, `text` and `fate`."""
    describers: dict[tuple[Kind, ...], Callable[[Changes, Rows], pl.DataFrame]] = {
        SHIFTS: describe_shifts,
        (*MOVES, Kind.REGROUPED): describe_links,
        (Kind.RELATIONS,): describe_relations,
        (Kind.RENAMED,): _describe_labels,
        (Kind.RECODED,): _describe_ids,
        (*RETIRED, Kind.ONLY_IN_A): partial(_describe_unshared, side=0),
        (Kind.ONLY_IN_B,): partial(_describe_unshared, side=1),
    }
    parts, spots = [pl.DataFrame(schema=_WORDS)], [np.empty(0, dtype=np.int64)]
    for kinds, describe in describers.items():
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


def _describe_unshared(changes: Changes, rows: Rows, side: int) -> pl.DataFrame:
    """Return the columns `before`, `after`, `text` and `fate`, for items of one side."""
    pair, own, numbers = changes.pair, changes.sides[side], rows.b if side else rows.a
    name, other = pair.names[side], pair.names[1 - side]
    opposite = changes.sides[1 - side].source
    unranked = np.zeros(len(numbers), dtype=bool)
    if opposite.details.unranked:
        known = pair.unranked_opposite[side]
        unranked[:] = [item in known for item in own.source.named(numbers)]
    facts = pl.DataFrame(
        {
            "position": position(own, numbers),
            "items": rows.items,
            "branch": own.source.structure.below[numbers] + 1,
            "unranked": unranked,
            "id": ids_of(own.source, numbers),
            "same_label": same_label(own, changes.sides[1 - side], numbers),
            "replacement": _replacement_labels(changes, side, numbers),
            **_fates(changes.unshared[side].retired, numbers, opposite),
        }
    )
    fate, successors, stands = map(pl.col, ("fate", "successors", "position"))
    items, branch = pl.col("items"), pl.col("branch")
    retired = pl.coalesce(
        where(fate == "merged", "merged", " into " + successors, f" in {other}"),
        where(fate == "obsoleted", f"obsolete in {other}", ", and replaced by " + successors),
    )
    only = text(f"only in {name}, ", placed(own, stands))
    # Below the rest there may be shared items, which the other side has elsewhere.
    size = choice(
        items == branch,
        text("a whole branch of ", counted(items, "item")),
        text("a branch of ", counted(items, "item"), ", not counting shared ones"),
    )
    hint = pl.coalesce(
        "; its id is " + pl.col("id") + f", and {other} has that label on " + pl.col("same_label"),
        "; its shared children are mostly under " + pl.col("replacement") + f" in {other}",
    )
    words = text(
        text(only, "; " + retired) if side else retired.fill_null(only),
        where(pl.col("unranked"), f"; unranked in {other}"),
        where(items > 1, " (", size, ")"),
        pl.when(successors.is_null()).then(hint),
    )
    nothing = pl.lit(None, pl.String)
    return facts.select(
        before=nothing if side else stands,
        after=successors.fill_null(stands) if side else successors,
        text=words,
        fate=fate,
    )


def _replacement_labels(changes: Changes, side: int, numbers: Ints) -> pl.Series:
    labels = pl.repeat(None, len(numbers), dtype=pl.String, eager=True)
    if not changes.linked:
        return labels
    replacement = likely_replacements(changes.unshared, side, numbers)
    found = np.flatnonzero(replacement >= 0)
    return labels.scatter(found, labels_of(changes.sides[1 - side].source, replacement[found]))


def _fates(retired: dict[int, Retired], numbers: Ints, other: Order) -> dict[str, pl.Series]:
    """Return the columns `fate` and `successors`, which are null for an item not retired."""

    def label(item: str) -> str:
        if item in other:
            return other.label(other.number(item))
        gone = other.details.retired.get(item)
        return (gone and gone.label) or item

    found = [retired.get(x) for x in numbers.tolist()]
    fates = [gone and gone.fate for gone in found]
    successors = [gone and (listed([*map(label, gone.successors)]) or None) for gone in found]
    return {
        "fate": pl.Series(fates, dtype=pl.String),
        "successors": pl.Series(successors, dtype=pl.String),
    }
