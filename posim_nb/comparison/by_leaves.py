"""The comparison of two trees that are scored by their leaves."""

from __future__ import annotations

from typing import Any, NoReturn

import polars as pl

from posim_nb.comparison.result import Comparison
from posim_nb.errors import InputError
from posim_nb.findings.trees.leaf_facts import ByLeaves
from posim_nb.messages.phrases import inert
from posim_nb.orders.values import plain
from posim_nb.wording import clade_summary, clades

NO_EMI = (
    "EMI has no meaning for trees scored by their leaves: its random hierarchies put each named "
    "item anywhere. Read AMI, whose chance level shuffles the leaves."
)


class LeafComparison(Comparison):
    """The comparison of two trees by their leaves, whose scores are sums over the clades."""

    _facts: ByLeaves

    @property
    def a_in_b(self) -> float:
        """The share of a's information that b holds: 1 if b has every clade of a."""
        return self._facts.held(0)

    @property
    def b_in_a(self) -> float:
        """The share of b's information that a holds."""
        return self._facts.held(1)

    def by_item(self) -> pl.DataFrame:
        """Return a row for each clade of either `side`, greatest loss first, with its best `match`.

        `below_*` count the leaves of the two clades and of both. The losses add up to 1 − NMI.
        """
        return clades.clade_table(self._facts)

    def changes(self, *, top: int | None = None) -> pl.DataFrame:
        """Return the leaves and clades that moved, the clades of one side, and the unshared leaves.

        A clade of one side is "regrouped". `size` counts the leaves.
        """
        clade_summary.refuse_top(top)
        return clades.change_table(self._facts)

    def by_branch(self) -> pl.DataFrame:
        """Return the changes, gathered by the clades that they left and joined."""
        return clades.branch_table(self._facts)

    def methods(self) -> str:
        """Return a paragraph for a paper. It says that this measure extends the one cited."""
        return f"{super().methods()} {inert(clade_summary.method(self._facts))}"

    def pairs(self) -> NoReturn:
        """Refuse: no leaf is above another."""
        raise InputError(
            "Trees scored by their leaves order no pairs, since no leaf is above another. "
            "by_item() has the clades, and ps.baselines counts those that one side lacks."
        )

    def emi(self, **options: Any) -> NoReturn:
        """Refuse: EMI needs named inner nodes."""
        raise InputError(NO_EMI)

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON values, with `a_in_b`, `b_in_a`, `robinson_foulds` and `rooted` too."""
        held = {"a_in_b": plain(self.a_in_b), "b_in_a": plain(self.b_in_a)}
        trees = {"robinson_foulds": self._facts.robinson_foulds, "rooted": self._facts.rooted}
        return super().to_dict() | held | trees | {"agreement": plain(self._facts.agreement)}

    def __repr__(self) -> str:
        name_a, name_b = self._facts.pair.names
        scores = f"ami={self.ami:.3f}, nmi={self.nmi:.3f}"
        return f"<Comparison of {name_a} and {name_b} by leaves: n={self.n}, {scores}>"
