"""The tree that a list of codes spells out, by whichever convention the list follows."""

from __future__ import annotations

import re
from bisect import bisect_left
from itertools import pairwise
from typing import NamedTuple

from posim_nb.readers.guessing.prefixes import padded_parents, prefix_parents, stems

_DASHED = re.compile(r"\(?([^\W_][\w.]*) ?[-–—] ?([^\W_][\w.]*)\)?")
_LAST = "\U0010ffff"


class CodeTree(NamedTuple):
    parents: list[int]
    """Each code's parent by position, or −1."""
    by_sequence: list[int]
    """The codes that were put under the section listed above them, since they do not name it."""
    is_padded: bool = False
    """Whether the zeros that end a code were taken to fill it up."""


def code_tree(codes: list[str]) -> CodeTree:
    """For distinct codes, in the file's sequence.

    >>> code_tree(["31-33", "311", "3111", "321"]).parents
    [-1, 0, 1, 0]
    >>> code_tree(["A", "01", "011", "B", "05"])[:2]
    ([-1, 0, 1, -1, 3], [1, 4])
    """
    codes = stems(codes)
    letters = {at for at, code in enumerate(codes) if not re.search(r"\d", code)}
    headings = letters if _are_headings(codes, letters) else set()
    rest = [at for at in range(len(codes)) if at not in headings]
    found, is_padded = _spelt([codes[at] for at in rest])
    return CodeTree(*_with_sections(_spread(found, rest, len(codes)), letters), is_padded)


def _spelt(codes: list[str]) -> tuple[list[int], bool]:
    ranges = find_ranges(codes)
    plain = [at for at in range(len(codes)) if at not in ranges]
    found, is_padded = prefix_parents([codes[at] for at in plain]), False
    if 2 * found.count(-1) > len(found):
        padded = padded_parents([codes[at] for at in plain])
        # Within a range, A00 is only the first beside A01, unless zeros mark further levels.
        is_deep = any(padded[up] >= 0 for up in padded if up >= 0)
        if is_padded := padded.count(-1) < found.count(-1) and (is_deep or not ranges):
            found = padded
    parents = _spread(found, plain, len(codes))
    return with_ranges(codes, parents, ranges) if ranges else parents, is_padded


def _spread(found: list[int], places: list[int], n: int) -> list[int]:
    """The parents among some of n codes, as parents among them all."""
    parents = [-1] * n
    for at, parent in zip(places, found, strict=True):
        parents[at] = places[parent] if parent >= 0 else -1
    return parents


def _are_headings(codes: list[str], letters: set[int]) -> bool:
    """Whether letters mostly stand above codes that they do not begin, as chapter I above A00."""
    rows = enumerate(pairwise(codes))
    apart = sum(
        at in letters and at + 1 not in letters and not after.startswith(code)
        for at, (code, after) in rows
    )
    return 0 in letters and apart >= 0.7 * len(letters)


def _with_sections(parents: list[int], letters: set[int]) -> tuple[list[int], list[int]]:
    """Letters with nothing under them, each followed by numbers, head those numbers."""
    uppers = set(parents)
    sections = {at for at in letters if parents[at] < 0 and at not in uppers}
    followed = sum(at + 1 < len(parents) and at + 1 not in letters for at in sections)
    if 0 not in sections or followed < 0.7 * len(sections):
        return parents, []
    parents, placed, section = list(parents), [], 0
    for at, parent in enumerate(parents):
        if at in sections:
            section = at
        elif parent < 0 and at not in letters:
            parents[at] = section
            placed.append(at)
    return parents, placed


def find_ranges(codes: list[str]) -> dict[int, tuple[str, str]]:
    """The ends of each range, by position. There are none if the dash parts levels, as in 1-2."""
    dashed = {at: (m[1], m[2]) for at, code in enumerate(codes) if (m := _DASHED.fullmatch(code))}
    ranges = {
        at: (low, high)
        for at, (low, high) in dashed.items()
        if len(low) == len(high) and low <= high and low[0].isdigit() == high[0].isdigit()
    }
    others = sorted(code for at, code in enumerate(codes) if at not in dashed)
    if not others or len(ranges) < 0.9 * len(dashed):
        return {}

    def reaches(low: str, high: str) -> bool:
        first, after, last = (bisect_left(others, x) for x in (low, low + _LAST, high + _LAST))
        is_listed = others[first : first + 1] == [low]
        return last > after or not (is_listed and low.isdecimal())

    return ranges if 2 * sum(reaches(*ends) for ends in ranges.values()) > len(ranges) else {}


def with_ranges(
    codes: list[str], parents: list[int], ranges: dict[int, tuple[str, str]]
) -> list[int]:
    """The parents, with each code and range under the narrowest range that holds it."""
    parents = list(parents)
    plain = {code: at for at, code in enumerate(codes) if at not in ranges}
    ends = [ranges.get(at, (code, "")) for at, code in enumerate(codes)]
    widest_first = sorted(range(len(codes)), key=lambda at: ends[at][1], reverse=True)
    # In this sequence a range comes before all that it holds, so those still open are a stack.
    stack: list[int] = []
    for at in sorted(widest_first, key=lambda at: ends[at][0]):
        start, end = ends[at][0], max(ends[at])
        while stack and end[: len(ranges[stack[-1]][1])] > ranges[stack[-1]][1]:
            stack.pop()
        if at in ranges:
            cuts = range(len(start) - 1, 0, -1)
            starts = (start[:cut] for cut in cuts if start[:cut] == end[:cut])
            parents[at] = next((plain[each] for each in starts if each in plain), -1)
        if stack:
            width = len(ranges[stack[-1]][0])
            if len(start) >= width and (parents[at] < 0 or len(codes[parents[at]]) < width):
                parents[at] = stack[-1]
        if at in ranges:
            stack.append(at)
    return parents
