"""Shares and lists, as they read in a sentence."""

from __future__ import annotations

from collections.abc import Sequence


def percent(part: float, whole: float) -> str:
    """A share that reads as 0% or 100% only if it is.

    >>> percent(85, 100), percent(997, 1000), percent(99_999, 100_000), percent(1, 1000)
    ('85%', '99.7%', 'over 99.9%', 'under 1%')
    """
    value = 100 * part / whole
    if 99.9 < value < 100:
        return "over 99.9%"
    if 0 < value < 1:
        return "under 1%"
    return f"{value:.1f}%" if 99 < value < 100 else f"{value:.0f}%"


def share(part: int, whole: int) -> str:
    """Return `percent`, or "all" or "none"."""
    return {whole: "all", 0: "none"}.get(part) or percent(part, whole)


def listed(parts: Sequence[str]) -> str:
    """
    >>> listed(["a"]), listed(["a", "b", "c"])
    ('a', 'a, b and c')
    """
    return f"{', '.join(parts[:-1])} and {parts[-1]}" if parts[1:] else "".join(parts)
