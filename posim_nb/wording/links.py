"""How an item's place in a hierarchy, or in another partial order, changed."""

from __future__ import annotations

import polars as pl

from posim_nb.findings.changes import Changes
from posim_nb.findings.moves import Parents, parents_of
from posim_nb.findings.rows import Kind, Rows
from posim_nb.findings.sides import Side
from posim_nb.orders.arrays import Flags, Ints
from posim_nb.wording.columns import choice, counted, text, thousands, where
from posim_nb.wording.standing import phrases, ranks, under


def tell_links(changes: Changes, rows: Rows) -> pl.DataFrame:
    """The columns `before`, `after` and `text`, for items with other parents."""
    (a, b), n = changes.sides, len(rows)
    old, new = parents_of(a, b, rows.a, rows.b)

    def named(side: Side, links: Parents, some: Flags, ids: pl.Series | None = None) -> pl.Series:
        return phrases(side.source, links.row[some], links.parent[some], n, with_ids=ids)

    # "From under Other to under Other" needs the ids.
    alike = (named(a, old, ~old.kept) == named(b, new, ~new.kept)).fill_null(False)
    facts = pl.DataFrame(
        {
            "lost": named(a, old, ~old.kept, alike),
            "gained": named(b, new, ~new.kept, alike),
            "old": phrases(a.source, old.row, old.parent, n),
            "new": phrases(b.source, new.row, new.parent, n),
            "kept": old.any(old.kept, n),
            "regrouped": rows.kind == Kind.REGROUPED,
            "carried": rows.items - 1,
            "whole": a.source.structure.below[rows.a] == rows.items - 1,
        }
    )
    lost, gained, kept, carried = map(pl.col, ("lost", "gained", "kept", "carried"))
    verb = choice(pl.col("regrouped"), "regrouped", "moved")
    noun = text(where(~pl.col("whole"), "shared "), "item")
    words = pl.coalesce(
        where(kept & lost.is_null(), "now also under ", gained),
        where(kept & gained.is_null(), "no longer under ", lost),
        text(verb, " from ", under(lost), " to ", under(gained)),
    )
    return facts.select(
        before=pl.when(kept).then("old").otherwise(lost),
        after=pl.when(kept).then("new").otherwise(gained),
        text=text(words, where(carried > 0, ", with ", counted(carried, noun), " below it")),
    )


def tell_relations(changes: Changes, rows: Rows) -> pl.DataFrame:
    a, b = changes.sides
    shared = a.shared_number[rows.a]
    counts = {name: column[shared] for name, column in changes.relations._asdict().items()}
    parts = []
    for name in counts:
        verb, side = name.split("_")
        parts.append(where(pl.col(name) > 0, f"{verb} ", thousands(pl.col(name)), f" {side} it"))
    return pl.DataFrame(counts).select(
        before=position(a, rows.a),
        after=position(b, rows.b),
        text=pl.concat_str(parts, separator=", ", ignore_nulls=True),
    )


def position(side: Side, numbers: Ints) -> pl.Series:
    """The items' parents in a hierarchy, and else their ranks, grades or levels."""
    if not side.linked:
        return ranks(side.source, numbers)
    return phrases(side.source, *side.parents(numbers), len(numbers))


def placed(side: Side, position: pl.Expr) -> pl.Expr:
    """A `position` as a phrase."""
    if side.linked:
        return under(position, "at the top")
    return text("graded " if side.graded else "at ", position)
