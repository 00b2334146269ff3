"""What is known of a distance so far, and the clock that ends the search for more."""

from __future__ import annotations

import math
import numbers
import time
from dataclasses import dataclass
from typing import Any

from posim_nb.errors import InputError
from posim_nb.messages import quote

MAX_GROUP = 64  # the most items searched together: a set of them fits one machine word
_LONGEST = 2_000_000  # seconds, or 23 days: the system's timers overflow past that


@dataclass(frozen=True)
class Bounds:
    """What is proved of a distance: low <= distance <= high."""

    low: int
    high: int
    obstacle: str = ""
    """The size limit that keeps the two apart. Empty if only time ran out."""

    @property
    def exact(self) -> bool:
        return self.low == self.high

    def __add__(self, other: Bounds) -> Bounds:
        """The bounds of the sum of two distances."""
        obstacle = self.obstacle or other.obstacle
        return Bounds(self.low + other.low, self.high + other.high, obstacle)

    def __and__(self, other: Bounds) -> Bounds:
        """The bounds that two findings on one distance give together."""
        obstacle = self.obstacle or other.obstacle
        return Bounds(max(self.low, other.low), min(self.high, other.high), obstacle)

    def __or__(self, other: Bounds) -> Bounds:
        """The bounds of the larger of two distances."""
        wider = max(self, other, key=lambda side: side.high)
        return Bounds(max(self.low, other.low), wider.high, wider.obstacle)

    def blocked(self, obstacle: str) -> Bounds:
        return self if self.exact else Bounds(self.low, self.high, obstacle)

    def explanation(self, time_limit: float) -> str:
        """Why there is no exact value, and what is known."""
        cause = self.obstacle or f"The search needs more than time_limit={time_limit:g} seconds."
        return f"It lies between {self.low:,} and {self.high:,}. {cause}"


def exactly(distance: int) -> Bounds:
    return Bounds(distance, distance)


class Deadline:
    """A moment some seconds from now."""

    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    @property
    def left(self) -> float:
        return max(self._end - time.monotonic(), 0.0)

    @property
    def passed(self) -> bool:
        return self.left == 0


def check_time_limit(value: object) -> float:
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        seconds: Any = value
        if 0 < seconds < math.inf:
            return float(min(seconds, _LONGEST))
    raise InputError(f"time_limit={quote(value)} is not allowed. Use a number of seconds above 0.")
