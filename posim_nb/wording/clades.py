"""Two trees scored by their leaves: what to call each node, and the tables of their changes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np
import polars as pl

from posim_nb.findings.rows import Kind
from posim_nb.findings.trees.leaf_facts import ByLeaves
from posim_nb.measures.clades import Tree
from posim_nb.messages import count
from posim_nb.orders.arrays import Ints
from posim_nb.orders.unnamed import clade_name
from posim_nb.orders.values import item_column
from posim_nb.wording.changes import table
from posim_nb.wording.prose import brief

_WORDS = dict.fromkeys(("label", "change", "before", "after"), pl.String)


class Nodes:
    """Names and places for the nodes of both trees, as they are drawn. A side is 0 or 1."""

    def __init__(self, result: ByLeaves) -> None:
        pair = result.pair
        self.sides, self.names, self.n = result.clade_changes.sides, brief(pair.names), result.n
        self._pair, self._labels = pair, dict[tuple[int, int], str]()
        self._written = [
            side.leaves.forest.ranges.position[side.leaves.nodes[index]]
            for side, index in zip(self.sides, (pair.index_a, pair.index_b), strict=True)
        ]

    def given_name(self, side: int, node: int) -> str | None:
        """Return a clade's own name, or else that of its partner."""
        for k, x in ((side, node), (1 - side, self.sides[side].partner[node])):
            if x >= 0 and self.sides[k].has_name[x]:
                return self.sides[k].leaves.whole.label(self.sides[k].tree.source[x])
        return None

    def label(self, side: int, node: int) -> str:
        if node < self.n:
            return self._pair.label(node)
        if node == self.n:
            return "the whole tree"
        if (side, node) not in self._labels:
            members = self.sides[side].tree.members(node - self.n)
            self._labels[side, node] = self.given_name(side, node) or self.by_leaves(side, members)
        return self._labels[side, node]

    def scored_labels(self, side: int, tree: Tree, clades: Ints) -> list[str]:
        """Return the labels of clades in a tree as it was scored, which may have another root."""
        leaves = self.sides[side].leaves
        named = leaves.has_name(tree)
        return [
            leaves.whole.label(tree.source[self.n + k])
            if named[k]
            else self.by_leaves(side, tree.members(k))
            for k in clades.tolist()
        ]

    def by_leaves(self, side: int, leaves: Ints) -> str:
        """Name some leaves by the first and the last of them in that side's source."""
        written = self._written[side][leaves].argsort()
        first, last = (self._pair.label(leaves[k]) for k in written[[0, -1]])
        return first if len(leaves) == 1 else clade_name(first, last, len(leaves))

    def item(self, side: int, node: int) -> Hashable:
        """Return the item of a leaf or a named clade, and else the label of the clade."""
        own = self.sides[side]
        if node < self.n:
            return self._pair.a.names[node]
        if own.has_name[node]:
            return own.leaves.whole.names[own.tree.source[node]]
        return self.label(side, node)

    def places(self, in_a: int, in_b: int) -> tuple[str, str]:
        """Return where a node stands on each side: by a named clade above, or by its sibling."""
        a, b = self.sides
        branches = a.branch[in_a], b.branch[in_b]
        is_named = self.given_name(0, branches[0]) or self.given_name(1, branches[1])
        if is_named and a.partner[branches[0]] != branches[1]:
            return self.ends(*branches)
        before, after = self.place(0, in_a), self.place(1, in_b)
        if before == after:
            return self.ends(a.paired_above[in_a], b.paired_above[in_b])
        return before, after

    def ends(self, in_a: int, in_b: int) -> tuple[str, str]:
        """Return phrases for the clades that a node left and joined. The root is "apart from"."""
        if in_a == self.n:
            return f"apart from {self.label(1, in_b)}", self.within(1, in_b)
        apart = f"apart from {self.label(0, in_a)}"
        return self.within(0, in_a), apart if in_b == self.n else self.within(1, in_b)

    def place(self, side: int, node: int) -> str:
        own = self.sides[side]
        if (sibling := own.sibling[node]) >= 0:
            return f"beside {self.label(side, sibling)}"
        parent = own.tree.forest.parent[node]
        return f"among {self.label(side, parent)}" if parent > self.n else "at the top"

    def within(self, side: int, clade: int) -> str:
        word = "under" if self.sides[side].has_name[clade] else "with"
        return f"{word} {self.label(side, clade)}"

    def contrast(self, in_a: str, in_b: str) -> str:
        return f"{in_a} in {self.names[0]}; {in_b} in {self.names[1]}"


class Event(NamedTuple):
    """The moves from one branch to one other."""

    branch: int
    moved: list[int]
    label: str
    before: str
    after: str


def change_table(result: ByLeaves) -> pl.DataFrame:
    """Return the moves, then each side's clades that the other has nothing like, then the rest."""
    nodes, items, rows = Nodes(result), [], []

    def add(side: int, node: int, kind: Kind, *places: str | None, text: str) -> None:
        size = nodes.sides[side].size[node]
        items.append(nodes.item(side, node))
        rows.append((nodes.label(side, node), kind.change, *places, size, text))

    for in_a, in_b in np.column_stack(result.clade_changes.moves).tolist():
        places = nodes.places(in_a, in_b)
        add(0, in_a, Kind.MOVED, *places, text=nodes.contrast(*places))
    for side, unpaired in enumerate(result.clade_changes.unpaired):
        text = f"a {result.noun} in {nodes.names[side]} only"
        for node in unpaired.tolist():
            add(side, node, Kind.REGROUPED, None, None, text=text)
    own = pl.DataFrame(rows, _WORDS | {"size": pl.Float64, "text": pl.String}, orient="row")
    rest = table(result.changes, result.changes.rows)
    both = pl.concat([own, rest.drop("item")], how="diagonal")
    return both.with_columns(item=item_column([*items, *rest["item"]])).select(rest.columns)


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
            places = nodes.ends(old, new)
        yield Event(old, moved, label, *places)


def branch_table(result: ByLeaves) -> pl.DataFrame:
    """Return the columns of `by_branch()`."""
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
    """Return the columns of `by_item()`."""
    nodes, parts = Nodes(result), []
    labels = [
        pl.Series("", [None, *nodes.scored_labels(k, tree, 1 + np.arange(tree.clades))], pl.String)
        for k, tree in enumerate(result.trees)
    ]
    for side, (tree, best) in enumerate(zip(result.trees, result.best, strict=True)):
        sizes = tree.size, np.where(best.match > 0, result.trees[1 - side].size[best.match], 0)
        columns = {
            "item": labels[side],
            "label": labels[side],
            "loss": result.clade_losses(side),
            "below_a": sizes[side],
            "below_b": sizes[1 - side],
            "below_both": np.where(best.match > 0, best.shared, 0),
            "side": ["ab"[side]] * len(tree.size),
            "match": labels[1 - side].gather(best.match),
        }
        parts.append(pl.DataFrame(columns)[1:])
    return pl.concat(parts).sort("loss", descending=True, maintain_order=True)
