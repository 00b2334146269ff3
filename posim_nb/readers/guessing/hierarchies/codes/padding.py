"""Codes of one length, filled up with zeros: 1000, 1100, 1110."""

from __future__ import annotations

import re
from collections import Counter


def padded_parents(codes: list[str]) -> list[int]:
    """Each code's parent by position, or −1.

    >>> padded_parents(["1000", "1100", "1110", "1200", "2000"])
    [-1, 0, 1, 0, -1]
    """
    keys = [re.sub(r"\W", "", code) for code in codes]
    ((width, usual),) = Counter(map(len, keys)).most_common(1)
    if usual < 0.9 * len(keys) or width > 20 or _is_counter(keys):
        return [-1] * len(keys)
    keys = [key.zfill(width) for key in keys]  # a spreadsheet drops the zeros in front
    cuts, pairs = _cuts(keys, width, 1), _cuts(keys, width, 2)
    if not set(cuts) >= set(range(2, width)) and pairs and 2 * (len(pairs) + 1) == width:
        cuts = pairs
    number = {key: at for at, key in enumerate(keys)}

    tried = cuts[::-1]
    if cuts != pairs:
        # Where 15-1000 has no row, 15-1200 may stand in for it.
        tried = [c for cut in tried for c in (cut, cut + 1) if c == cut or cut + 2 in cuts]

    def parent(key: str) -> int:
        uppers = (key[:cut].ljust(width, "0") for cut in tried)
        return next((number[upper] for upper in uppers if upper != key and upper in number), -1)

    return list(map(parent, keys))


def _is_counter(keys: list[str]) -> bool:
    numbers = [int(key) for key in keys if key.isdecimal() and len(key) < 19]
    return bool(numbers) and len(numbers) > 0.6 * (max(numbers) - min(numbers) + 1)


def _cuts(keys: list[str], width: int, step: int) -> list[int]:
    """Where levels end: the start is listed, and what the level adds is never only zeros."""
    listed, cuts = set(keys), [0]
    for cut in range(step, width, step):
        longer = [key for key in keys if key[cut:].strip("0")]
        found = sum(key[:cut].ljust(width, "0") in listed for key in longer)
        blank = sum(not key[cuts[-1] : cut].strip("0") for key in longer)
        if found >= 0.9 * len(longer) and blank <= 0.03 * len(longer):
            cuts.append(cut)
    return cuts[1:]
