"""What became of an item that one side lacks."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.findings.changes import Changes
from posim_nb.findings.replacements import likely_replacements, same_label
from posim_nb.findings.rows import Rows
from posim_nb.findings.sides import ids_of, labels_of
from posim_nb.orders.arrays import Ints
from posim_nb.orders.details import Retired
from posim_nb.orders.order import Order
from posim_nb.wording.expressions import choice, counted, text, where
from posim_nb.wording.links import placed, position
from posim_nb.wording.prose import listed


def describe_unshared(changes: Changes, rows: Rows, side: int) -> pl.DataFrame:
    """The columns `before`, `after`, `text` and `fate`, for items of one side."""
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
    replacement = likely_replacements(changes, side, numbers)
    found = np.flatnonzero(replacement >= 0)
    return labels.scatter(found, labels_of(changes.sides[1 - side].source, replacement[found]))


def _fates(retired: dict[int, Retired], numbers: Ints, other: Order) -> dict[str, pl.Series]:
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
