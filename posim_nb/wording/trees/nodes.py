"""What to call a leaf or a clade, and where it stands in its tree."""

from __future__ import annotations

from collections.abc import Hashable

from posim_nb.findings.trees.scored import ByLeaves
from posim_nb.measures.clades import Tree
from posim_nb.orders.arrays import Ints
from posim_nb.orders.clades import clade_name
from posim_nb.wording.prose import brief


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
        """A clade's own name, or else that of its partner."""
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
        """Where a node stands on each side: by a named clade above it, or else by its sibling."""
        a, b = self.sides
        branches = a.branch[in_a], b.branch[in_b]
        is_named = self.given_name(0, branches[0]) or self.given_name(1, branches[1])
        if is_named and a.partner[branches[0]] != branches[1]:
            return self.homes(*branches)
        before, after = self.place(0, in_a), self.place(1, in_b)
        return (
            (before, after)
            if before != after
            else self.homes(a.paired_above[in_a], b.paired_above[in_b])
        )

    def homes(self, in_a: int, in_b: int) -> tuple[str, str]:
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
