"""What could mislead about a comparison."""

from __future__ import annotations

import math
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from posim_nb.findings.facts import Facts


class Concern(Enum):
    BOTH_FLAT = auto()
    NO_ROOM_FOR_CHANCE = auto()
    ONE_FLAT = auto()
    OPPOSED = auto()
    UNDER_HALF = auto()


class Caution(NamedTuple):
    concern: Concern
    side: int = 0


def find_cautions(result: Facts) -> Iterator[Caution]:
    """Yield each reason why the scores could mislead."""
    pair, totals = result.pair, result.totals
    if not totals.entropy:
        yield Caution(Concern.BOTH_FLAT)
    elif math.isnan(result.ami):
        yield Caution(Concern.NO_ROOM_FOR_CHANCE)
    elif not totals.entropy_a or not totals.entropy_b:
        yield Caution(Concern.ONE_FLAT, 1 if totals.entropy_a else 0)
    if result.opposed:
        yield Caution(Concern.OPPOSED)
    for side, source in enumerate((pair.source_a, pair.source_b)):
        if 2 * pair.shared < len(source) and pair.policy == "common":
            yield Caution(Concern.UNDER_HALF, side)
