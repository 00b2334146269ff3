"""A pairing under review: what a person has decided, and what follows from it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from posim_nb.comparison.compare import result_of, score
from posim_nb.comparison.matches import Matches, matching_of
from posim_nb.comparison.result import Comparison, findings
from posim_nb.matching.alignment import Unmatched, aligned
from posim_nb.matching.crosswalk.decisions import BY_PERSON, IN_A, IN_B, Decisions, Row, spelled
from posim_nb.matching.result import Matching

if TYPE_CHECKING:
    from posim_nb.matching.suggestions.table import Suggested

Pair = tuple[int, int]
"""An item's number in each order. A name that its order lacks has a negative one."""
Verdict = tuple[int, int, bool | None]
"""A pair, and whether its items are one. None takes a decision back."""
_CANDIDATES = 3


@dataclass(frozen=True, eq=False)
class Review:
    start: Comparison | Matches
    matching: Matching
    result: Comparison | None
    """None while too few items pair."""
    changes: Mapping[Pair, bool | None] = field(default_factory=dict)
    """What was decided or taken back in the view, the latest last."""
    token: str = field(default_factory=lambda: os.urandom(6).hex())
    """Tells the browser's requests from those about orders that are no longer shown."""

    @staticmethod
    def of(start: Comparison | Matches) -> Review:
        matching = matching_of(start)
        return Review(start, matching, start if isinstance(start, Comparison) else _facts(matching))

    @cached_property
    def verdicts(self) -> dict[Pair, bool]:
        """Every decision of a person's that stands, whether given at the start or made here."""
        return self._numbered(self.matching.decisions)

    @cached_property
    def suggestions(self) -> Suggested:
        from posim_nb.matching.suggestions.table import suggested

        return suggested(self.matching, _CANDIDATES)

    @cached_property
    def absent(self) -> tuple[list[str], list[str]]:
        """For each order, the names in the decisions that it lacks. The first has the number −1."""
        table = matching_of(self.start).decisions.table
        in_a, in_b = (
            table[side].filter(table[number] < 0).unique(maintain_order=True).to_list()
            for side, number in (("a", IN_A), ("b", IN_B))
        )
        return in_a, in_b

    def pairs_as(self, other: Review) -> bool:
        """Whether both are steps of one review, with the same pairs on the same evidence."""
        mine, theirs = self.matching, other.matching
        alike = np.array_equal(mine.partner, theirs.partner) and np.array_equal(
            mine.how, theirs.how
        )
        return self.token == other.token and alike

    def decided(self, further: Iterable[Verdict]) -> Review:
        """Return the review with further decisions, or raise Unmatched if they leave no score.

        Taking a decision back is always allowed, even if too few pairs remain for a score.
        """
        first = matching_of(self.start)
        given, changes, undoes = self._numbered(first.decisions), dict(self.changes), False
        for i, j, same in further:
            changes.pop((i, j), None)
            if same and min(i, j) >= 0:
                rivals = [(x, y) for (x, y), yes in changes.items() if yes and (x == i or y == j)]
                changes = {pair: yes for pair, yes in changes.items() if pair not in rivals}
            if same is not None or (i, j) in given:
                changes[i, j] = same
            undoes |= same is None
        if not changes:
            return replace(Review.of(self.start), token=self.token)

        matching = first.under(first.decisions.overruled_by(self.named(changes)))
        policy = findings(self.start).pair.policy if isinstance(self.start, Comparison) else None
        if policy is None or (len(matching.pairs.i) < 2 and (undoes or self.result is None)):
            result = _facts(matching)
        else:
            result = result_of(score(aligned(matching, policy)))
        return replace(self, matching=matching, result=result, changes=changes)

    def named(self, changes: Mapping[Pair, bool | None]) -> list[Row]:
        """Some changes as rows for `Decisions.overruled_by`."""
        spellings = spelled(self.matching.a), spelled(self.matching.b)

        def name(side: int, number: int) -> str:
            return self.absent[side][-1 - number] if number < 0 else spellings[side][number]

        return [
            (name(0, i), name(1, j), x, max(i, -1), max(j, -1)) for (i, j), x in changes.items()
        ]

    def _numbered(self, decisions: Decisions) -> dict[Pair, bool]:
        if not decisions.table.height:
            return {}
        in_a, in_b = ({name: -1 - at for at, name in enumerate(side)} for side in self.absent)
        rows = decisions.table.filter(BY_PERSON).select("a", "b", IN_A, IN_B, "same").rows()
        return {
            (i if i >= 0 else in_a[x], j if j >= 0 else in_b[y]): same for x, y, i, j, same in rows
        }


def _facts(matching: Matching) -> Comparison | None:
    try:
        return result_of(score(aligned(matching)))
    except Unmatched:
        return None
