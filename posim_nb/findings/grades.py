"""Two lists that are graded on one scale."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

import numpy as np

from posim_nb.findings.sides import Side
from posim_nb.orders.arrays import Ints
from posim_nb.orders.rankings import Ranking


@dataclass(frozen=True, eq=False)
class OneScale:
    steps: tuple[Ints, Ints]
    """For each item of each source, its grade's place on the scale, from 0 for the best."""
    rise: Ints
    """How many grades each shared item went up."""

    @staticmethod
    def of(a: Side, b: Side) -> OneScale | None:
        """None unless one side's scale is the other's or a part of it."""
        scales = ([grade.casefold() for grade in side.source.details.grades] for side in (a, b))
        short, long = sorted(scales, key=len)
        if not (a.graded and b.graded and short) or [g for g in long if g in short] != short:
            return None
        old, new = _steps(a, long), _steps(b, long)
        return OneScale((old, new), old[a.numbers] - new[b.numbers])


def _steps(side: Side, scale: list[str]) -> Ints:
    ranking, values = cast(Ranking, side.source.structure), side.source.details.values
    assert values is not None
    holder = np.empty(len(ranking.sizes), dtype=np.int64)
    holder[ranking.bucket] = np.arange(ranking.n)
    return np.array([scale.index(str(grade).casefold()) for grade in values[holder]])[
        ranking.bucket
    ]
