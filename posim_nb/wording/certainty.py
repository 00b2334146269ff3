"""How sure a score is, in sentences: the test against chance, the interval and the contrast."""

from __future__ import annotations

import math
from collections.abc import Sequence

from posim_nb.messages import count

FEW_ITEMS = 50
NO_INTERVAL = (
    "There is no interval (NaN): with some items left out, AMI is undefined. It needs more "
    "items, or fewer ties."
)
NO_P_VALUE = "The p-value is undefined (NaN): neither order puts any item above another."


def significance(
    observed: float, p_value: float, tried: int, *, exact: bool, by_leaves: bool = False
) -> str:
    """Return the outcome of a permutation test as a sentence.

    >>> significance(0.4, 0.001, 999, exact=False)[:70]
    'The two are more alike than chance (p = 0.001): none of 999 random pla'
    """
    if math.isnan(p_value):
        return NO_P_VALUE
    as_high = round(p_value * tried) if exact else round(p_value * (tried + 1)) - 1
    verdict = (
        "The two are more alike than chance"
        if p_value < 0.05
        else "Chance could make the two as alike as they are"
    )
    items, score = ("leaves", "NMI") if by_leaves else ("items", "signed NMI")
    placements = f"the {tried:,} possible" if exact else f"{tried:,} random"
    return (
        f"{verdict} ({_p(p_value)}): {f'{as_high:,}' if as_high else 'none'} of {placements} "
        f"placements of the {items} reached their {score} of {observed:z.3f}."
    )


def interval(ami: float, low: float, high: float, level: float, n: int) -> str:
    value, start, end = _apart(high - low, ami, low, high)
    return (
        f"AMI is {value}, with {_interval(level)} of {start} to {end}. The interval is for the "
        f"AMI of a larger population, if the {count(n, 'item')} compared are a random sample of it."
    )


def contrast(
    names: Sequence[str],
    amis: Sequence[float],
    low: float,
    high: float,
    level: float,
    p_value: float,
    n: int,
) -> str:
    """Return which of two orders is closer to a reference, named first so the gap is positive."""
    reference, *rivals = names
    if amis[0] < amis[1]:
        rivals, amis, low, high = rivals[::-1], amis[::-1], -high, -low
    verdict = (
        f"{rivals[0]} is closer to {reference} than {rivals[1]} is"
        if low > 0
        else f"Neither {rivals[0]} nor {rivals[1]} is shown to be closer to {reference}"
    )
    first, second, gap, start, end = _apart(high - low, *amis, amis[0] - amis[1], low, high)
    return (
        f"{verdict}: AMI {first} against {second} on the {count(n, 'item')} that all three share. "
        f"The difference is {gap}, with {_interval(level)} of {start} to {end} ({_p(p_value)})."
    )


def cautions(n: int, opposed: Sequence[tuple[str, str]]) -> list[str]:
    """Return the warnings about an interval: of opposed orders, and of too few items."""
    found = [
        f"{a} and {b} are opposed, and AMI does not see direction: a high one is no agreement."
        for a, b in opposed
    ]
    if n < FEW_ITEMS:
        found.append(
            f"With only {count(n, 'item')}, under {FEW_ITEMS}, the interval is rough: it may be "
            "much too narrow or too wide."
        )
    return found


def _interval(level: float) -> str:
    share = f"{100 * level:.6g}"
    return f"{'an' if share[0] == '8' or int(100 * level) in (11, 18) else 'a'} {share}% interval"


def _apart(width: float, *values: float) -> list[str]:
    """Return the values with three decimals, or as many as tell the ends of the interval apart."""
    digits = min(max(3, math.ceil(-math.log10(width / 2))), 6) if width > 1e-9 else 3
    return [f"{value:z.{digits}f}" for value in values]


def _p(value: float) -> str:
    if value < 0.001:
        return "p < 0.001"
    return f"p = {value:.3f}" if value < 0.1 else f"p = {value:.2f}"
