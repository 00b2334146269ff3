"""Users' names as they read in a summary: short enough to leave room for the rest."""

from __future__ import annotations

import re

_UP_TO_A_NUMBER = re.compile(r"\D*\d\S*")
_WORTH_SAVING = 5  # characters
_LONGEST = 120


def brief(names: tuple[str, str]) -> tuple[str, str]:
    """The two sides after their first mention: up to a date or version, if that tells them apart.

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
