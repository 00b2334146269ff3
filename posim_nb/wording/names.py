"""Users' names as they read in a summary: short, and unable to upset the lines around them."""

from __future__ import annotations

import re

_UP_TO_A_NUMBER = re.compile(r"\D*\d\S*")
_WORTH_SAVING = 5  # characters
_LONGEST = 120
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]+")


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


def cut(label: str) -> str:
    return label if len(label) <= _LONGEST else label[: _LONGEST - 1] + "…"


def inert(text: str) -> str:
    """Without what would break a line, command a terminal, or turn the rest of a line around."""
    return _CONTROLS.sub(" ", text)
