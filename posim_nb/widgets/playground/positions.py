"""What the items and their positions are called, and which positions are as good as the same.

An item has moved if it got a new parent, or took a place with other items above or below it. So
one that stays within its tie, or changes places with a leaf of the same parent, has not.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from posim_nb.orders.arrays import Ints
from posim_nb.orders.order import Order
from posim_nb.orders.structure import Structure
from posim_nb.wording import standing


def distinct_labels(order: Order) -> list[str]:
    """Each item's label, followed by the item itself where several have that label."""
    labels = order.labels().to_list()
    uses = Counter(labels)
    return [
        label if uses[label] == 1 or label == item else f"{label} ({item})"
        for label, item in zip(labels, order.names, strict=True)
    ]


def ties(order: Structure) -> Ints:
    """A number for each item, shared by items that can change places to no effect.

    Those have the same items above and below them: a tie, a cycle, or the leaves of one parent.

    >>> ties(Order.from_edges([(1, 2), (1, 3), (1, 4), (4, 5)]).structure).tolist()
    [0, 1, 1, 2, 3]
    """
    items, found = np.arange(order.n), []
    numbers: dict[tuple[int, int], int] = {}
    sets = zip(order.bitsets(items), order.bitsets(items, upward=True), strict=True)
    for item, (down, up) in enumerate(sets):
        own = 1 << item if down & up else 0  # the others on its cycle have it above and below
        found.append(numbers.setdefault((down | own, up | own), len(numbers)))
    return np.array(found)


@dataclass(frozen=True)
class Ranks:
    """The ranks or grades of a ranking, as they were published."""

    word: str
    of_item: list[str]
    of_level: list[str]
    scores: list[str] | None = None
    """Of each level, where those were published in place of ranks."""

    @staticmethod
    def of(order: Order) -> Ranks:
        items = np.arange(len(order))
        names = standing.ranks(order, items).to_list()
        _, first = np.unique(order.structure.levels, return_index=True)
        word = "grade" if order.details.scale == "grade" else "rank"
        scores = standing.scores(order, first)
        of_level = [names[item] for item in first]
        return Ranks(word, names, of_level, None if scores is None else scores.to_list())

    def band(self, first: int, last: int) -> str:
        """Return the name of a band of levels: as `span`, but a tie of scores by its score."""
        if self.scores and first == last:
            return f"score {self.scores[first - 1]}"
        return self.span(first, last)

    def span(self, first: int, last: int) -> str:
        """The name of the levels from `first` to `last`.

        >>> ranks = Ranks("rank", [], ["1", "=2", "4–10", "11+"])
        >>> ranks.span(2, 3), ranks.span(3, 3), ranks.span(2, 4)
        ('2–10', '4–10', '2+')
        """
        start, end = self.of_level[first - 1], self.of_level[last - 1]
        if first == last:
            return start
        low, high = (re.findall(r"\d+(?:[.,]\d+)*", name) for name in (start, end))
        if self.word == "grade" or not (low and high):
            return f"{start} to {end}"
        return f"{low[0]}+" if end.endswith("+") else f"{low[0]}–{high[-1]}"
