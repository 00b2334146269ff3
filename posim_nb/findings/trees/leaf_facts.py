"""Two trees on one numbering of their leaves, with their scores."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from posim_nb.errors import InputError
from posim_nb.findings.counts import Counts
from posim_nb.findings.facts import Facts
from posim_nb.findings.rows import Kind
from posim_nb.findings.trees.clade_changes import CladeChanges
from posim_nb.findings.trees.leaves import Leaves
from posim_nb.matching.alignment import Alignment
from posim_nb.measures import clades
from posim_nb.measures.clades import Best, Tree
from posim_nb.measures.overlaps import PairCounts
from posim_nb.messages import Option
from posim_nb.orders.arrays import Floats

_FAR_FEWER = 3  # times


@dataclass(frozen=True, eq=False)
class ByLeaves(Facts):
    """The facts of two trees that are scored by their leaves.

    `pair` has the leaves alone, so what `Facts` finds is who is who, and who is unshared.
    """

    sides: tuple[Leaves, Leaves]
    rooted: bool
    trees: tuple[Tree, Tree]
    """Unrooted ones are centred."""
    best: tuple[Best, Best]

    @staticmethod
    def of(pair: Alignment) -> ByLeaves:
        first, second = pair.source_a, pair.source_b
        assert isinstance(first, Leaves)
        assert isinstance(second, Leaves)
        if pair.policy == "bottom":
            raise InputError(
                Option("items", "bottom"),
                " has no meaning for leaves, since none lies below another. Pass ",
                Option("items", "union"),
                " to hang a missing leaf from the root.",
            )
        a, b = first.tree(pair.index_a), second.tree(pair.index_b)
        if not (rooted := first.details.rooted and second.details.rooted):
            a, b = a.centred(), b.centred()
        if (work := clades.work(a, b)) > clades.MAX_WORK:
            raise InputError(
                f"These trees are too deep to score by leaves: the sizes of their clades add up to "
                f"{work:,}, and the limit is {clades.MAX_WORK:,}. Single linkage often gives such "
                "ladders. Compare a sample of the leaves, which restricted() takes."
            )
        best = clades.matched(a, b, rooted=rooted), clades.matched(b, a, rooted=rooted)
        totals, n = clades.totals(a, b, *best), a.n
        chance = clades.expected_information(a, b, totals, rooted=rooted)
        unrelated = np.zeros(n, dtype=np.int64), PairCounts.of(n, 0, 0, 0, 0)
        return ByLeaves(pair, *unrelated, totals, chance, (first, second), rooted, (a, b), best)

    @property
    def noun(self) -> str:
        return "clade" if self.rooted else "split"

    def held(self, side: int) -> float:
        """The share of a side's information that the other holds: 1 if the other refines it."""
        entropy = self.trees[side].entropies.sum()
        return min(float(self.best[side].information.sum() / entropy), 1.0) if entropy else math.nan

    @cached_property
    def shared_clades(self) -> int:
        a, b = self.trees
        return int((a.found_in(b, rooted=self.rooted) > 0).sum())

    @property
    def robinson_foulds(self) -> int:
        return sum(tree.clades - self.shared_clades for tree in self.trees)

    @cached_property
    def equal(self) -> bool:
        return not self.robinson_foulds

    @property
    def coarse(self) -> int | None:
        """The side that has far fewer clades, if one has. AMI counts that against them both."""
        a, b = (tree.clades for tree in self.trees)
        return int(b < a) if 0 < _FAR_FEWER * min(a, b) <= max(a, b) else None

    @property
    def agreement(self) -> float:
        """The share that the headline gives."""
        return self.nmi if self.coarse is None else self.held(self.coarse)

    @property
    def moves_tell_little(self) -> bool:
        """Whether most clades pair with none, and far more of them than the moves explain."""
        found = self.clade_changes
        unpaired, clades = sum(map(len, found.unpaired)), sum(tree.clades for tree in self.trees)
        return self.coarse is None and unpaired > max(clades / 2, 10 * len(found.moves[0]) + 10)

    def clade_losses(self, side: int) -> Floats:
        """Each clade's share of 1 − NMI."""
        lost = np.maximum(self.trees[side].entropies - self.best[side].information, 0)
        return lost / (2 * self.totals.entropy or np.nan)

    @cached_property
    def clade_changes(self) -> CladeChanges:
        return CladeChanges(self.sides, self.trees, self.best, rooted=self.rooted)

    @cached_property
    def counts(self) -> Counts:
        return _CountsByLeaves(self)


class _CountsByLeaves(Counts):
    def __init__(self, result: ByLeaves) -> None:
        super().__init__(result.changes)
        self._result = result

    @cached_property
    def kinds(self) -> dict[Kind, int]:
        found = self._result.clade_changes
        own = {Kind.MOVED: len(found.moves[0]), Kind.REGROUPED: sum(map(len, found.unpaired))}
        return {kind: n for kind, n in own.items() if n} | super().kinds
