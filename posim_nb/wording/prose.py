"""Shares, lists and long names, as they read in a sentence."""

from __future__ import annotations

import re
from collections.abc import Sequence

_UP_TO_A_NUMBER = re.compile(r"\D*\d\S*")
_WORTH_SAVING = 5  # characters
_LONGEST = 120


def percent(part: float, whole: float) -> str:
    """Return a share that reads as 0% or 100% only if it is.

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


def listed(parts: Sequence[str], most: int | None = None) -> str:
    """Join the parts with commas and a last "and". Those after the first `most` are counted.

    >>> listed(["a"]), listed(["a", "b", "c"]), listed(["a", "b", "c"], 1)
    ('a', 'a, b and c', 'a and 2 more')
    """
    if most and len(parts) > most:
        parts = [*parts[:most], f"{len(parts) - most:,} more"]
    return f"{', '.join(parts[:-1])} and {parts[-1]}" if parts[1:] else "".join(parts)


def brief(names: tuple[str, str]) -> tuple[str, str]:
    """Return the sides' names cut after a date or version, if that still tells them apart.

    >>> brief(("scimago-2017 SJR Best Quartile", "ajg-2024"))
    ('scimago-2017', 'ajg-2024')
    >>> brief(("qs-2024 2023 RANK", "qs-2024 2024 RANK"))
    ('qs-2024 2023 RANK', 'qs-2024 2024 RANK')
    """
    a, b = (start[0] if (start := _UP_TO_A_NUMBER.match(name)) else name for name in names)
    saved = max(len(names[0]) - len(a), len(names[1]) - len(b))
    return (a, b) if a != b and min(len(a), len(b)) > 4 and saved >= _WORTH_SAVING else names


def cut(label: str, longest: int = _LONGEST) -> str:
    """Return the label, or its start and "…" if it is too long. It ends on a word if it can.

    >>> cut("Manufacture of dairy products", 20)
    'Manufacture of…'
    """
    if len(label) <= longest:
        return label
    start = label[:longest].rpartition(" ")[0].rstrip(" ,;")
    return (start if 2 * len(start) > longest else label[: longest - 1]) + "…"
