"""Events in words: "79 removed" under Latvia, and the items into which that unfolds."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.findings.branches import Branch
from posim_nb.findings.facts import Facts
from posim_nb.findings.rows import Kind, Rows
from posim_nb.findings.sides import labels_of
from posim_nb.orders.arrays import Ints
from posim_nb.orders.values import item_column
from posim_nb.wording import changes
from posim_nb.wording.expressions import choice, counted, text, thousands, where
from posim_nb.wording.kinds import verbs
from posim_nb.wording.prose import cut

TOP_LEVEL = "(top-level items)"
TOLD_SINGLY = 2  # so few entries are clearer one by one than counted


def table(result: Facts) -> pl.DataFrame:
    """Return the columns of `by_branch()`."""
    events, sides = result.events, result.changes.sides
    named = np.flatnonzero(events.branch >= 0)
    branches = zip(events.side[named].tolist(), events.branch[named].tolist(), strict=True)
    items = item_column([sides[side].source.names[x] for side, x in branches])
    every = np.arange(len(events))
    return pl.DataFrame(
        {
            "branch": items.clear(len(events)).scatter(named, items),
            "label": labels(result, every),
            "change": pl.Series([kind.change for kind in Kind]).gather(events.kind),
            "count": events.count,
            "text": texts(result, every),
        }
    )


def labels(result: Facts, which: Ints) -> pl.Series:
    """Return what some events' branches are called."""
    events = result.events
    nowhere = TOP_LEVEL if result.changes.linked else "(all)"
    found = pl.repeat(nowhere, len(which), dtype=pl.String, eager=True)
    for k, side in enumerate(result.changes.sides):
        at = np.flatnonzero((events.side[which] == k) & (events.branch[which] >= 0))
        found = found.scatter(at, labels_of(side.source, events.branch[which[at]]))
    return found


def texts(result: Facts, which: Ints) -> pl.Series:
    """Return what happened in some events, with the counts."""
    events, entries, words = result.events, result.changes.entries, verbs(result)
    own = np.where(events.side[events.of_entry], entries.b, entries.a)
    is_branch = (own == events.branch[events.of_entry]) & (own >= 0)
    size = np.zeros(len(which), dtype=np.int64)
    for k, side in enumerate(result.changes.sides):
        at = (events.side[which] == k) & (events.branch[which] >= 0)
        size[at] = side.source.structure.below[events.branch[which[at]]] + 1
    facts = pl.DataFrame(
        {
            "count": events.count[which],
            "verb": pl.Series([words[kind] for kind in Kind]).gather(events.kind[which]),
            "itself": np.isin(which, events.of_entry[is_branch]),
            "size": size,
            "carried": (events.reach - events.count)[which],
            "apart": events.apart[which],
        }
    )
    n, carried, apart, itself = map(pl.col, ("count", "carried", "apart", "itself"))
    remarks = pl.concat_str(
        where(itself, choice(n == pl.col("size"), "the whole branch", "itself included")),
        where(carried > 0, "with ", counted(carried, "item"), " below"),
        where(apart > 0, "not counting ", thousands(apart), " listed under its parts"),
        separator=", ",
        ignore_nulls=True,
    )
    told = text(thousands(n), " ", pl.col("verb"), where(remarks != "", " (", remarks, ")"))
    return facts.select(told).to_series()


def branch_label(result: Facts, branch: Branch) -> str:
    """Return what a branch is called in a, or else in b."""
    sides = zip(result.changes.sides, branch.numbers, strict=True)
    return next((side.source.label(x) for side, x in sides if x >= 0), TOP_LEVEL)


def lines(result: Facts, rows: Rows) -> list[tuple[str, str]]:
    """Return each row's label, and what changed."""
    told = changes.told(result.changes, rows)["text"]
    return list(zip(map(cut, changes.labels(result.changes, rows)), told, strict=True))


def unfolded(result: Facts, entries: Ints, most: int) -> list[str]:
    """Return the first few of some entries as sentences, and a count of the rest."""
    told = [": ".join(line) for line in lines(result, result.changes.entries[entries[:most]])]
    return told + [f"and {len(entries) - most:,} more"] * (len(entries) > most)


def inside(result: Facts, branch: Branch, most: int) -> list[str]:
    """Return `unfolded` for each kind of change in a branch."""
    return [x for entries in by_kind(result, branch) for x in unfolded(result, entries, most)]


def by_kind(result: Facts, branch: Branch) -> list[Ints]:
    """Return a branch's entries, parted by their kind of change."""
    kinds = result.changes.entries.kind[branch.entries]
    in_turn = dict.fromkeys(result.events.kind[branch.events].tolist())
    return [branch.entries[kinds == kind] for kind in in_turn]


def examples(result: Facts, rows: Rows) -> list[tuple[str, str, str]]:
    """Return `lines`, each with the change in a few words as well."""
    words, found = changes.told(result.changes, rows), []
    named = zip(rows.kind.tolist(), map(cut, changes.labels(result.changes, rows)), strict=True)
    for (kind, label), (before, after, told, _) in zip(named, words.rows(), strict=True):
        if kind in (Kind.RENAMED, Kind.RECODED):
            brief = f"{cut(before)} → {cut(after)}"
        elif kind in (Kind.MOVED, Kind.REGROUPED):
            brief = f"{label}, to {f'under {cut(after)}' if after else 'the top'}"
        else:
            brief = label
        found.append((label, told, brief))
    return found
