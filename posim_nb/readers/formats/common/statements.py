"""Statements that bear on a hierarchy and were not followed, counted for one note."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from posim_nb.messages import Note, count, loss, quote


@dataclass
class PassedOver:
    """The statements that were not followed, counted by kind.

    >>> passed = PassedOver()
    >>> passed.add("union", "of classes", "Tool")
    >>> print(*passed.notes())
    Did not follow 1 union of classes ("Tool").
    """

    _counts: Counter[tuple[str, str]] = field(default_factory=Counter)
    _examples: dict[tuple[str, str], str] = field(default_factory=dict)

    def add(self, noun: str, which: str, example: str, times: int = 1) -> None:
        """Count one statement. `noun` takes a plural s, and `which` follows it."""
        if times:
            self._counts[noun, which] += times
            self._examples.setdefault((noun, which), example)

    def notes(self) -> list[Note]:
        kinds = [
            f"{count(times, noun)} {which}".rstrip()
            + f" ({'such as ' * (times > 1)}{quote(self._examples[noun, which])})"
            for (noun, which), times in self._counts.most_common()
        ]
        return [loss(f"Did not follow {'; '.join(kinds)}.")] if kinds else []
