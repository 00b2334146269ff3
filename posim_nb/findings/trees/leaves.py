"""A tree's leaves as an order of their own, so that they are paired as any items are."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from dataclasses import replace

import numpy as np

from posim_nb.matching.alignment import Alignment
from posim_nb.measures.clades import Tree
from posim_nb.orders.arrays import Flags, Ints
from posim_nb.orders.forest import Forest, from_links
from posim_nb.orders.names import picked
from posim_nb.orders.order import Order

_NUMBERED = re.compile(r"(\D*)\d+(\D?)")
_SAMPLE = 200


def forest_of(order: Order) -> Forest | None:
    """Return an order's structure if it is a tree or a forest, and else None."""
    if isinstance(order.structure, Forest):
        return order.structure
    if order.kind not in ("tree", "forest"):
        return None
    forest = from_links(len(order), *order.structure.links())
    return forest if isinstance(forest, Forest) else None


class Leaves(Order):
    """A tree's leaves as an order with no relations, which keeps the tree beside it."""

    whole: Order
    forest: Forest
    nodes: Ints
    """Each leaf's number in the whole."""

    @staticmethod
    def of(whole: Order, forest: Forest) -> Leaves:
        nodes = np.flatnonzero(forest.below == 0)
        details = replace(whole.details.take(nodes), unnamed=None)
        flat = Forest(np.full(len(nodes), -1))
        leaves = Leaves.build(picked(whole.names, nodes), flat, details, name=whole.name)
        vars(leaves).update(whole=whole, forest=forest, nodes=nodes)
        return leaves

    def tree(self, index: Ints) -> Tree:
        """The tree that joins some leaves. The index −1 stands for one more, hung from the root."""
        nodes, lacking = self.nodes[index], np.flatnonzero(index < 0)
        nodes[lacking] = self.forest.n + np.arange(len(lacking))
        root = int(self.forest.parent.argmin()) if self.forest.kind == "tree" else -1
        return Tree(Forest(np.append(self.forest.parent, np.full(len(lacking), root))), nodes)

    def has_name(self, tree: Tree) -> Flags:
        """Return which clades have a name worth showing. Serial numbers count only if none nest."""
        source, unnamed = tree.source[tree.n :], self.whole.details.unnamed
        named = source >= 0
        if unnamed is not None:
            named &= ~unnamed[source]
        named[0] = False
        nests = (tree.forest.parent[tree.n :][named] > tree.n).any()
        return named & (not nests or not are_serial(map(self.whole.label, source[named][:_SAMPLE])))


def are_serial(names: Iterable[Hashable]) -> bool:
    """Return whether the names, a root aside, are numbers, bare or after one common word.

    >>> are_serial(["root", "n2", "n3"]), are_serial(["A1", "B1", "C1"])
    (True, False)
    """
    found = [_NUMBERED.fullmatch(str(name)) for name in names]
    return len({match.groups() for match in found if match}) == 1 and found.count(None) <= 1


def renumbered(pair: Alignment) -> int:
    """How many of two named trees' common clades bear other serial numbers, if that is most.

    It is 0 too if they share so few that chance could explain it.
    """
    sides = []
    for order in (pair.source_a, pair.source_b):
        if not isinstance(forest := order.structure, Forest):
            return 0
        if not are_serial(map(order.label, np.flatnonzero(forest.below)[:_SAMPLE])):
            return 0
        sides.append(forest)
    i, j = pair.matching.pairs
    is_leaf = (sides[0].below[i] == 0) & (sides[1].below[j] == 0)
    if is_leaf.sum() < max(2, 2 * min((side.below == 0).sum() for side in sides) / 3):
        return 0  # numbering the inner nodes anew leaves the leaves as they were
    a, b = Tree(sides[0], i[is_leaf]), Tree(sides[1], j[is_leaf])
    twin = a.found_in(b, rooted=True)
    same = np.flatnonzero(twin > 0)
    others = int((pair.matching.partner[a.source[a.n + same]] != b.source[b.n + twin[same]]).sum())
    fewer = min(a.clades, b.clades)
    is_beyond_chance = len(same) >= max(fewer / 5, min(fewer / 2, 5))
    return others if is_beyond_chance and 2 * others > max(len(same), 2) else 0
