"""The tables of two trees scored by their leaves: the changes, their events and the clades."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import polars as pl

from posim_nb.findings.rows import Kind
from posim_nb.findings.trees.scored import ByLeaves
from posim_nb.messages import count
from posim_nb.orders.values import item_column
from posim_nb.wording.changes import table
from posim_nb.wording.trees.nodes import Nodes

_WORDS = dict.fromkeys(("label", "change", "before", "after"), pl.String)


class Change(NamedTuple):
    side: int
    node: int
    kind: Kind
    before: str | None
    after: str | None
    text: str


class Event(NamedTuple):
    """The moves from one branch to one other."""

    branch: int
    moved: list[int]
    label: str
    before: str
    after: str


def clade_changes(result: ByLeaves, nodes: Nodes) -> Iterator[Change]:
    """The moves, and then each side's clades that the other has nothing like."""
    found = result.clade_changes
    for in_a, in_b in np.column_stack(found.moves).tolist():
        places = nodes.places(in_a, in_b)
        yield Change(0, in_a, Kind.MOVED, *places, nodes.contrast(*places))
    for side, unpaired in enumerate(found.unpaired):
        text = f"a {result.noun} in {nodes.names[side]} only"
        yield from (Change(side, x, Kind.REGROUPED, None, None, text) for x in unpaired.tolist())


def change_table(result: ByLeaves) -> pl.DataFrame:
    nodes, rest = Nodes(result), table(result.changes, result.changes.rows)
    found = list(clade_changes(result, nodes))
    rows = [
        (nodes.label(side, x), kind.change, before, after, nodes.sides[side].size[x], text)
        for side, x, kind, before, after, text in found
    ]
    own = pl.DataFrame(rows, _WORDS | {"size": pl.Float64, "text": pl.String}, orient="row")
    items = item_column([*(nodes.item(it.side, it.node) for it in found), *rest["item"]])
    both = pl.concat([own, rest.drop("item")], how="diagonal")
    return both.with_columns(item=items).select(rest.columns)


def events(result: ByLeaves, nodes: Nodes) -> Iterator[Event]:
    """Yield the moves gathered by their two branches, those with the most leaves first."""
    (a, b), (in_a, in_b) = nodes.sides, result.clade_changes.moves
    groups: dict[tuple[int, int], list[int]] = defaultdict(list)
    for x, old, new in np.column_stack([in_a, a.branch[in_a], b.branch[in_b]]).tolist():
        groups[old, new].append(x)
    for (old, new), moved in sorted(groups.items(), key=lambda it: -a.size[it[1]].sum()):
        if len(moved) == 1:
            label, places = nodes.label(0, moved[0]), nodes.places(moved[0], a.partner[moved[0]])
        else:
            example = nodes.label(0, a.tree.leaves[a.start[moved[0]]])
            label = f"{leaf_count(int(a.size[moved].sum()))}, such as {example}"
            places = nodes.homes(old, new)
        yield Event(old, moved, label, *places)


def branch_table(result: ByLeaves) -> pl.DataFrame:
    nodes = Nodes(result)

    def branch(side: int, clade: int) -> tuple[str | None, str | None]:
        if clade == nodes.n:
            return None, None
        return str(nodes.item(side, clade)), nodes.label(side, clade)

    rows = [
        (*branch(0, old), Kind.MOVED.change, len(moved), f"{label}: {nodes.contrast(*places)}")
        for old, moved, label, *places in events(result, nodes)
    ]
    for side, unpaired in enumerate(result.clade_changes.unpaired):
        clades, sizes = np.unique(nodes.sides[side].branch[unpaired], return_counts=True)
        for clade, size in zip(clades.tolist(), sizes.tolist(), strict=True):
            text = f"{count(size, result.noun)} in {nodes.names[side]} only"
            rows.append((*branch(side, clade), Kind.REGROUPED.change, size, text))
    for kind, size in result.counts.kinds.items():
        if kind not in (Kind.MOVED, Kind.REGROUPED):
            rows.append((None, None, kind.change, size, of_leaves(kind, size, nodes.names)))
    schema = dict.fromkeys(("branch", "label", "change"), pl.String)
    return pl.DataFrame(rows, schema | {"count": pl.Int64, "text": pl.String}, orient="row")


def of_leaves(kind: Kind, number: int, names: tuple[str, str]) -> str:
    """Return a count of the leaves that were renamed, recoded or unshared."""
    alone = {Kind.ONLY_IN_A: f"only in {names[0]}", Kind.ONLY_IN_B: f"only in {names[1]}"}
    return f"{leaf_count(number)} {alone.get(kind, kind.key)}"


def leaf_count(number: int) -> str:
    return "1 leaf" if number == 1 else f"{number:,} leaves"


def clade_table(result: ByLeaves) -> pl.DataFrame:
    nodes, parts = Nodes(result), []
    labels = [
        [None, *nodes.scored_labels(side, tree, 1 + np.arange(tree.clades))]
        for side, tree in enumerate(result.trees)
    ]
    for side, (tree, best) in enumerate(zip(result.trees, result.best, strict=True)):
        sizes = tree.size, np.where(best.match > 0, result.trees[1 - side].size[best.match], 0)
        columns = {
            "item": pl.Series(labels[side], dtype=pl.String),
            "label": pl.Series(labels[side], dtype=pl.String),
            "loss": result.clade_losses(side),
            "below_a": sizes[side],
            "below_b": sizes[1 - side],
            "below_both": np.where(best.match > 0, best.shared, 0),
            "side": ["ab"[side]] * len(tree.size),
            "match": pl.Series(labels[1 - side], dtype=pl.String).gather(best.match),
        }
        parts.append(pl.DataFrame(columns)[1:])
    return pl.concat(parts).sort("loss", descending=True, maintain_order=True)
