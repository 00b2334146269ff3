"""Whether two names show that one list came after the other."""

from __future__ import annotations

import re
from typing import Literal, TypeAlias, get_args

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_MONTH = (
    "january|february|march|april|june|july|august|september|sept|october|november|december|"
    + "|".join(_MONTHS)
)
_EARLIER, _LATER = "old|before|previous|prev", "new|after|current|latest"
_STAMP = rf"""(?x)
    (?<!\d)(?:1[89]|20)\d\d(?:\d\d\d\d|[-/.]\d\d?(?:[-/.]\d\d?)?)?(?!\d)
    | (?<![a-z])(?:v|r|q|ver|version|rev|release|edition|ed|week|round)[-. ]?\d+(?:[.-]\d+)*
    | \d+(?:\.\d+)+
    | (?<![a-z])(?:{_MONTH}|{_EARLIER}|{_LATER})(?![a-z])"""
Alteration: TypeAlias = Literal["shuffled", "swapped", "rewired"]


def altered_name(name: str | None, how: Alteration) -> str:
    """Return the name of an experiment's copy of an order."""
    return how if name is None else f"{name} ({how})"


def are_editions(first: str | None, second: str | None) -> bool:
    """Whether the names differ only in a date or version, with the second the later.

    Two orders without names are taken as they are given, the earlier first. A copy that an
    experiment has altered came after its original.

    >>> are_editions("core-2018", "CORE 2023"), are_editions("iab_v2.2", "iab_v2.10")
    (True, True)
    >>> are_editions("the-2024", "qs-2024"), are_editions("the-2025", "the-2024")
    (False, False)
    """
    if second in [altered_name(first, how) for how in get_args(Alteration)]:
        return True
    if first is None or second is None:
        return first is second
    (stem_a, stamps_a), (stem_b, stamps_b) = _parted(first), _parted(second)
    if len(stamps_a) != len(stamps_b):
        # Only one name has its column, as in "jcr-2022 IF(2022)". One of that date adds nothing.
        (stem_a, stamps_a), (stem_b, stamps_b) = (
            _parted(_without_column(x)) for x in (first, second)
        )
    return stem_a == stem_b and stamps_a < stamps_b and bool(stamps_a)


def _without_column(name: str) -> str:
    return re.sub(r"^(.*(\d{4})) .*\2\W*$", r"\1", name)


def _parted(name: str) -> tuple[list[str], list[tuple[int, ...]]]:
    """The name's words, and its dates and versions as values that sort by time."""
    text = name.casefold().replace("_", " ")
    years_first = sorted(map(_time, re.findall(_STAMP, text)), key=lambda time: time[0] < 1800)
    return re.findall(r"[^\W_]+", re.sub(_STAMP, " ", text)), years_first


def _time(stamp: str) -> tuple[int, ...]:
    if numbers := re.findall(r"\d+", stamp):
        return tuple(map(int, numbers))
    if stamp[:3] in _MONTHS:
        return (_MONTHS.index(stamp[:3]),)
    return (int(stamp in _LATER.split("|")),)
