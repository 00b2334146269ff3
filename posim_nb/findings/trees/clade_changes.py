"""What differs between two trees: the leaves and clades that moved, and the clades of one side.

Clades are paired for this alone. Scoring the paired trees would find any two alike.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from posim_nb.findings.trees.leaves import Leaves
from posim_nb.measures.clades import Best, Tree, matched, partners
from posim_nb.orders.arrays import Flags, Ints, sorted_by
from posim_nb.orders.forest import nearest_above


@dataclass(frozen=True, eq=False)
class TreeSide:
    """One tree, rooted as it is told and drawn. The arrays have an entry for each node."""

    leaves: Leaves
    tree: Tree
    partner: Ints
    """The node that is the same one in the other tree, or −1."""
    is_shared: Flags
    """Whether the other tree has exactly this leaf, clade or split."""

    @cached_property
    def has_name(self) -> Flags:
        return np.append(np.zeros(self.tree.n, dtype=bool), self.leaves.has_name(self.tree))

    @cached_property
    def size(self) -> Ints:
        return np.append(np.ones(self.tree.n, dtype=np.int64), self.tree.size)

    @cached_property
    def start(self) -> Ints:
        return np.append(self.tree.place, self.tree.start)

    @cached_property
    def sibling(self) -> Ints:
        """The parent's other child, or −1 if it has more than two."""
        family, node = self.tree.forest.parent + 1, np.arange(len(self.size))
        other = np.bincount(family, node)[family].astype(np.int64) - node
        return np.where(np.bincount(family)[family] == 2, other, -1)

    @cached_property
    def in_unpaired_fork(self) -> Flags:
        """Whether it is one of the two children of a clade that the other tree has nothing like."""
        parent = self.tree.forest.parent
        return (self.sibling >= 0) & (self.partner[parent] < 0) & ~self.is_shared[parent]

    @cached_property
    def paired_above(self) -> Ints:
        """Each node's nearest paired ancestor."""
        return self._nearest(self.partner >= 0)

    @cached_property
    def branch(self) -> Ints:
        """Each node's nearest ancestor that is paired or has a name."""
        return self._nearest((self.partner >= 0) | self.has_name)

    def _nearest(self, wanted: Flags) -> Ints:
        above = nearest_above(self.tree.forest.parent, wanted)
        return np.maximum(above, self.tree.n)  # the root is its own


class CladeChanges:
    """The clades of two trees, paired, and the moves that follow from the pairs."""

    def __init__(
        self,
        leaves: tuple[Leaves, Leaves],
        trees: tuple[Tree, Tree],
        best: tuple[Best, Best],
        *,
        rooted: bool,
    ) -> None:
        a, b = trees
        if not rooted:
            a, b = _rooted_alike(a, b, best[0])
            best = matched(a, b, rooted=True), matched(b, a, rooted=True)

        def side(k: int, own: Tree, other: Tree) -> TreeSide:
            paired, n = partners(own, other, best[k], best[1 - k]), own.n
            partner = np.append(np.arange(n), np.where(paired < 0, -1, n + paired))
            shared = np.append(np.ones(n, dtype=bool), own.found_in(other, rooted=rooted) >= 0)
            return TreeSide(leaves[k], own, partner, shared)

        self.best = best
        self.sides = side(0, a, b), side(1, b, a)

    @cached_property
    def moves(self) -> tuple[Ints, Ints]:
        """The nodes that moved, in a and in b. The largest come first, then the farthest.

        A node moved if its nearest paired ancestor is another. Of those that only changed siblings
        under one, the smallest is taken to have moved, though another might explain as much.
        """
        a, b = self.sides
        in_a = np.flatnonzero(a.partner >= 0)
        stayed = a.partner[a.paired_above[in_a]] == b.paired_above[a.partner[in_a]]
        near = in_a[stayed & a.in_unpaired_fork[in_a] & b.in_unpaired_fork[a.partner[in_a]]]
        siblings = np.array([a.sibling[near], b.partner[b.sibling[a.partner[near]]]])
        explained = np.isin(siblings, in_a[~stayed]).any(axis=0) | (siblings[0] == siblings[1])
        near = near[~explained]
        near = near[sorted_by(a.size[near])]
        in_a = np.append(in_a[~stayed], near[np.unique(a.paired_above[near], return_index=True)[1]])
        homes = np.array([a.partner[a.paired_above[in_a]], b.paired_above[a.partner[in_a]]])
        span = b.start[homes].min(axis=0), (b.start + b.size)[homes].max(axis=0) - 1
        reach = b.tree.size[b.tree.joining(*span)]
        in_a = in_a[sorted_by(a.tree.n - a.size[in_a], a.tree.n - reach)]
        return in_a, a.partner[in_a]

    @cached_property
    def unpaired(self) -> tuple[Ints, Ints]:
        """Each side's clades that the other has nothing like, the largest first."""
        a, b = (np.flatnonzero((side.partner < 0) & ~side.is_shared) for side in self.sides)
        return a, b


def _rooted_alike(a: Tree, b: Tree, in_b: Best) -> tuple[Tree, Tree]:
    """Return both trees rooted at the split on which they agree most, so the root moves nothing."""
    exact = a.found_in(b, rooted=False) > 0
    split = int(np.argmax(in_b.information * (1 + exact)))
    if not split:
        return a, b
    return a.rerooted(split, above=True), b.rerooted(int(in_b.match[split]), above=True)
