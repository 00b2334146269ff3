"""A code lies under the longest other code that begins it."""

from __future__ import annotations

import re
from collections import defaultdict
from itertools import pairwise
from typing import TypeAlias

_RUN = re.compile(r"\d+|[^\W\d_]+")
_ROMAN = re.compile(r"[IVXL]+")
Place: TypeAlias = tuple[int, bool]
"""Which run of digits or letters in a code, and whether it is of digits."""
Family: TypeAlias = dict[str, bool]
"""The runs that follow one same start, and whether a mark such as a dot ever follows each."""


def prefix_parents(codes: list[str]) -> list[int]:
    """Each code's parent by position, or −1. The list as a whole says where a code can be cut.

    >>> prefix_parents(["01", "01.1", "01.11", "01.2"])
    [-1, 0, 1, 0]
    >>> prefix_parents(["1", "1.1", "1.2", "1.11"])
    [-1, 0, 0, 0]
    """
    keys = [code.rstrip(".") for code in codes]
    whole = _whole_runs(keys)
    if not whole and any(key.startswith("0") for key in keys):
        # Digits of fixed width are punctuated for the eye alone: 0101.21 is under 01.01.
        bare = ["".join(_RUN.findall(key)) for key in keys]
        keys = bare if len(set(bare)) == len(bare) else keys
    number, lengths = {key: at for at, key in enumerate(keys)}, set(map(len, keys))

    def parent(key: str) -> int:
        for at, run in reversed(list(enumerate(_RUN.finditer(key)))):
            shortest = run.end() if (at, run[0].isdecimal()) in whole else run.start() + 1
            for cut in range(min(run.end(), len(key) - 1), shortest - 1, -1):
                if cut in lengths and key[:cut] in number:
                    return number[key[:cut]]
        return -1

    return list(map(parent, keys))


def _whole_runs(codes: list[str]) -> set[Place]:
    """The places at which 12 is twelve, and not the second under 1."""
    families: dict[tuple[Place, str], Family] = defaultdict(dict)
    for code in codes:
        for at, run in enumerate(_RUN.finditer(code)):
            family = families[(at, run[0].isdecimal()), code[: run.start()]]
            has_mark = run.end() < len(code) and not code[run.end()].isalnum()
            family[run[0]] = has_mark or family.get(run[0], False)
    doubtful: dict[Place, list[Family]] = defaultdict(list)
    for (place, _), family in families.items():
        if _starts(family):
            doubtful[place].append(family)
    lengths = list(map(len, codes))
    is_by_level = lengths == sorted(lengths) and len(set(lengths[:2])) == 1
    return {
        place
        for place, found in doubtful.items()
        if (_are_numbers(found, is_by_level) if place[1] else _are_words(found))
    }


def _starts(family: Family) -> set[str]:
    """The runs that begin other runs."""
    return {run for run, after in pairwise(sorted(family)) if after.startswith(run)}


def _branch_by_mark(families: list[Family]) -> bool:
    """Where the children of 1 are 1.1 and 1.2, 12 is none of them."""
    marked = [family[run] for family in families for run in _starts(family)]
    return 5 * sum(marked) > len(marked)


def _are_words(families: list[Family]) -> bool:
    is_roman = all(_ROMAN.fullmatch(run) for family in families for run in family)
    return is_roman or _branch_by_mark(families)


def _are_numbers(families: list[Family], is_by_level: bool) -> bool:
    if any(len(run) > 18 or (run[0] == "0" and run != "0") for each in families for run in each):
        return False
    numbers = [list(map(int, family)) for family in families]
    has_few_gaps = sum(map(len, numbers)) > 0.6 * sum(map(max, numbers))
    if has_few_gaps and 2 * sum(10 in each for each in numbers) > len(numbers):
        return True
    # Were 12 under 1, it would be listed before 2.
    is_ascending = all(each == sorted(each) for each in numbers)
    is_nested = all(list(family) == sorted(family) for family in families)
    return (is_ascending and not is_nested and not is_by_level) or _branch_by_mark(families)
