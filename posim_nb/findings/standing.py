"""Where an item stands on one side, in that side's own terms."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from posim_nb.orders.arrays import Ints
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Intervals, Ranking


def written(value: object) -> str:
    """A rank, score or grade as a person would write it.

    >>> written(12.0), written(0.25), written("A*")
    ('12', '0.25', 'A*')
    """
    return f"{value:.10g}" if isinstance(value, float | np.floating) else str(value)


def rank_range(order: Intervals, x: int) -> str:
    """The ranks that an item could take if all ties were broken."""
    best, worst = order.above[x] + 1, order.n - order.below[x]
    return f"{best}" if best == worst else f"{best}–{worst}"


class Side:
    """One side of a comparison. Moves are found among the shared items, and told of the source.

    So an item that went under a new category is said to be there, although that category
    cannot be compared.
    """

    def __init__(self, source: Order, aligned: Order, index: Ints, shared: Ints) -> None:
        self.source = source
        self.numbers = index[shared]
        """Each shared item's number in the source."""
        whole = len(shared) == len(index)
        self.common = aligned.structure if whole else source.structure.take(self.numbers)

    @property
    def has_few_links(self) -> bool:
        """Whether "its parents" is a short and telling answer."""
        return self.source.kind in ("total", "tree", "forest", "dag", "preorder")

    def value(self, x: int) -> str | None:
        values = self.source.details.values
        return None if values is None or values[x] is None else written(values[x])

    def rank(self, x: int) -> str:
        """The grade or rank as given, or else the place in the source."""
        structure = self.source.structure
        if self.source.details.scale != "score" and (value := self.value(x)) is not None:
            return value
        if isinstance(structure, Ranking):
            return str(structure.above[x] + 1)
        if isinstance(structure, Intervals):
            return rank_range(structure, x)
        return f"level {structure.levels[x]}"

    @cached_property
    def _parents(self) -> tuple[Ints, Ints]:
        upper, lower = self.source.structure.links()
        by_lower = np.argsort(lower, kind="stable")
        return upper[by_lower], np.searchsorted(lower[by_lower], np.arange(len(self.source) + 1))

    def parents(self, x: int) -> list[int]:
        upper, first = self._parents
        return upper[first[x] : first[x + 1]].tolist()

    def names(self, numbers: list[int], *, with_ids: bool = False) -> str | None:
        """A few items in a phrase, or None for no items."""
        names = [self.source.label(x) for x in numbers[:3]]
        if with_ids:
            names = [
                f"{name} ({self.source.names[x]})" for name, x in zip(names, numbers, strict=False)
            ]
        if len(numbers) > 3:
            names.append(f"{len(numbers) - 3:,} more")
        return f"{', '.join(names[:-1])} and {names[-1]}" if names[1:] else "".join(names) or None

    def place(self, x: int) -> tuple[str | None, str]:
        """The rank, grade or parents of an item of the source, and a phrase that says so."""
        if isinstance(self.source.structure, Intervals) or not self.has_few_links:
            verb = "graded" if self.source.details.scale == "grade" else "at"
            return self.rank(x), f"{verb} {self.rank(x)}"
        parents = self.names(self.parents(x))
        return parents, under(parents, "at the top")


def under(parents: str | None, otherwise: str = "the top") -> str:
    return otherwise if parents is None else f"under {parents}"
