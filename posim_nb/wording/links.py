"""How an item's place in a hierarchy, or in another partial order, changed."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.findings.changes import Changes
from posim_nb.findings.facts import Facts
from posim_nb.findings.moves import Parents, parents_of
from posim_nb.findings.rows import Kind, Rows
from posim_nb.findings.sides import Side
from posim_nb.findings.written_links import on_new_cycle
from posim_nb.messages import count
from posim_nb.orders.arrays import Flags, Ints
from posim_nb.wording.expressions import choice, counted, text, thousands, where
from posim_nb.wording.prose import cut
from posim_nb.wording.standing import phrases, ranks, under

_STEPS = 5  # of a cycle that is shown


def describe_links(changes: Changes, rows: Rows) -> pl.DataFrame:
    """Return the columns `before`, `after` and `text`, for items with other parents."""
    (a, b), n = changes.sides, len(rows)
    old, new = parents_of(a, b, rows.a, rows.b)

    # "From under Other to under Other" needs the ids.
    alike = (_changed(a, old, n) == _changed(b, new, n)).fill_null(False)
    lost, gained = _changed(a, old, n, alike), _changed(b, new, n, alike)
    regrouped, kept = rows.kind == Kind.REGROUPED, old.any(old.kept, n)
    facts = pl.DataFrame(
        {
            "lost": lost,
            "gained": gained,
            "from": _from_or_to(a, old, lost, regrouped, " (gone)"),
            "to": _from_or_to(b, new, gained, regrouped, " (new)"),
            "old": phrases(a.source, old.row, old.parent, n),
            "new": phrases(b.source, new.row, new.parent, n),
            "kept": kept,
            "regrouped": regrouped,
            "gains": (rows.kind == Kind.GAINED_PARENT) | (kept & ~old.any(~old.kept, n)),
            "loses": (rows.kind == Kind.LOST_PARENT) | (kept & ~new.any(~new.kept, n)),
            "closes": _on_cycle(b, a, new, rows.b),
            "opens": _on_cycle(a, b, old, rows.a),
            "carried": rows.items - 1,
            "whole": a.source.structure.below[rows.a] == rows.items - 1,
        }
    )
    return facts.select(
        before=choice(pl.col("kept"), pl.col("old"), pl.col("lost")),
        after=choice(pl.col("kept"), pl.col("new"), pl.col("gained")),
        text=_sentence() if changes.linked else _against_a_ranking(changes),
    )


def _sentence() -> pl.Expr:
    """Return the expression that words a change of parents, such as "moved from x to y"."""
    lost, kept, carried = map(pl.col, ("lost", "kept", "carried"))
    verb = choice(pl.col("regrouped"), "regrouped", "moved")
    noun = choice(pl.col("whole"), "item", "shared item")
    words = pl.coalesce(
        where(pl.col("gains"), choice(kept, "now also ", "now "), pl.col("to")),
        where(pl.col("loses"), "no longer under ", lost, where(~kept, " but at the top")),
        text(verb, " from ", pl.col("from"), " to ", pl.col("to")),
    )
    # Round a cycle, what is below an item is above it too, so none of it was carried along.
    outcome = pl.coalesce(
        where(pl.col("closes"), ", which closes a cycle"),
        where(pl.col("opens"), ", which breaks a cycle"),
        where(carried > 0, ", with ", counted(carried, noun), " below it"),
    )
    return text(words, outcome)


def _on_cycle(own: Side, other: Side, links: Parents, items: Ints) -> Flags:
    """Return which items have a link on this side only, on a cycle that is on this side only."""
    on_cycle = on_new_cycle(own, other, links.parent, items[links.row])
    return links.any(on_cycle & ~links.kept, len(items))


def link_sentence(result: Facts) -> str:
    """Return a count of the written links that differ, or nothing if the moves tell all."""
    if (edits := result.changes.link_edits) is None:
        return ""
    added = f"{count(edits.added, 'link')} added" if edits.added else "no link added"
    if edits.closing:
        b = result.changes.b.source
        steps = [cut(b.label(i)) for i in edits.cycle]
        shown = f" ({' → '.join(steps)})" if edits.closing == 1 and len(steps) <= _STEPS else ""
        added += f", {_of_which(edits.closing, edits.added, 'close')} a cycle{shown}"
    removed = f"{edits.removed:,} removed" if edits.removed else "none removed"
    if edits.opening:
        removed += f", {_of_which(edits.opening, edits.removed, 'break')} a cycle"
    words = f"{added}{',' * bool(edits.closing)} and {removed}"
    if edits.reversed:
        words = f"{added}, {removed}{',' * bool(edits.opening)} and {edits.reversed:,} reversed"
    words = f"Among the shared items, {words}" if any(result.counts.alone) else words
    if edits.silent == edits.total:
        words += ", with no change to the order"
    elif edits.silent:
        words += f"; {edits.silent:,} of these change{'s' * (edits.silent == 1)} no relation"
    return f"{words[0].upper()}{words[1:]}."


def _of_which(some: int, whole: int, verb: str) -> str:
    which = "which" if some == whole else f"{'one' if some == 1 else f'{some:,}'} of which"
    return f"{which} {verb}{'s' * (some == 1)}"


def _against_a_ranking(changes: Changes) -> pl.Expr:
    """Return the sentence for a hierarchy and a ranking, whose "parent" is the item before."""
    a, b = (
        text(
            under(pl.col(key), "at the top")
            if side.linked
            else ("just after " + pl.col(key)).fill_null(pl.lit("first")),
            f" in {name}",
        )
        for side, key, name in zip(changes.sides, ("old", "new"), changes.pair.names, strict=True)
    )
    return text(a, ", but ", b)


def _changed(side: Side, links: Parents, rows: int, ids: pl.Series | None = None) -> pl.Series:
    """Return the parents that an item has on this side only."""
    own = ~links.kept
    return phrases(side.source, links.row[own], links.parent[own], rows, with_ids=ids)


def _from_or_to(
    side: Side, links: Parents, names: pl.Series, regrouped: Flags, mark: str
) -> pl.Series:
    """Return where items came from or went, as "under A" or "the top".

    With "both" for two, since a name may hold an "and". The mark says why it is regrouped.
    """
    own, rows = ~links.kept, len(names)
    two = np.bincount(links.row[own], minlength=rows) == 2
    marked = regrouped & ~links.any(own & ~side.is_alone[links.parent], rows)
    facts = pl.DataFrame({"names": names, "two": two, "marked": marked})
    words = text(where(pl.col("two"), "both "), pl.col("names"), where(pl.col("marked"), mark))
    return facts.select(under(pl.when(pl.col("names").is_not_null()).then(words))).to_series()


def describe_relations(changes: Changes, rows: Rows) -> pl.DataFrame:
    """Return the columns `before`, `after` and `text`, for items with others above or below."""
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
    """Return the items' parents in a hierarchy, and else their ranks, grades or levels."""
    if not side.linked:
        return ranks(side.source, numbers)
    return phrases(side.source, *side.parents(numbers), len(numbers))


def placed(side: Side, position: pl.Expr) -> pl.Expr:
    """Return a `position` as a phrase, such as "under Oak" or "graded A"."""
    if side.linked:
        return under(position, "at the top")
    return text("graded " if side.graded else "at ", position)
