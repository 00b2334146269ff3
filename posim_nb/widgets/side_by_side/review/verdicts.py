"""A pairing under review: what a person has decided in the view, and what follows from it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from posim_nb.comparison.matches import Matches, paired_of
from posim_nb.comparison.result import Comparison, findings
from posim_nb.findings.scored import Scored
from posim_nb.matching.alignment import Unmatched, aligned
from posim_nb.matching.paired import Paired

Verdict = tuple[int, int, bool | None]
"""An item's number in each order, and whether they are one. None takes a decision back."""


@dataclass(frozen=True, eq=False)
class Review:
    start: Comparison | Matches
    paired: Paired
    result: Comparison | None
    """None while too few items pair."""
    verdicts: Mapping[tuple[int, int], bool] = field(default_factory=dict)
    token: str = field(default_factory=lambda: os.urandom(6).hex())
    """Tells the browser's requests from those about orders that are no longer shown."""

    @staticmethod
    def of(start: Comparison | Matches) -> Review:
        paired = paired_of(start)
        return Review(start, paired, start if isinstance(start, Comparison) else _scored(paired))

    def pairs_as(self, other: Review) -> bool:
        """Whether both are steps of one review, with the same pairs on the same evidence."""
        mine, theirs = self.paired, other.paired
        alike = np.array_equal(mine.partner, theirs.partner) and np.array_equal(
            mine.how, theirs.how
        )
        return self.token == other.token and alike

    def decided(self, further: Iterable[Verdict]) -> Review:
        """With further decisions. A comparison that they would leave unscored raises Unmatched."""
        verdicts = dict(self.verdicts)
        for i, j, same in further:
            verdicts.pop((i, j), None)
            if same:
                rivals = [(x, y) for (x, y), yes in verdicts.items() if yes and (x == i or y == j)]
                verdicts = {pair: yes for pair, yes in verdicts.items() if pair not in rivals}
            if same is not None:
                verdicts[i, j] = same
        if not verdicts:
            return replace(Review.of(self.start), token=self.token)

        first = paired_of(self.start)
        named = {(first.a.names[i], first.b.names[j]): same for (i, j), same in verdicts.items()}
        paired = first.revised(
            yes=[pair for pair, same in named.items() if same],
            no=[pair for pair, same in named.items() if not same],
        )
        result: Comparison | None
        if isinstance(self.start, Comparison):
            result = Comparison(Scored.of(aligned(paired, findings(self.start).pair.policy)))
        else:
            result = _scored(paired)
        return replace(self, paired=paired, result=result, verdicts=verdicts)


def _scored(paired: Paired) -> Comparison | None:
    try:
        return Comparison(Scored.of(aligned(paired)))
    except Unmatched:
        return None
