"""A code such as 31-33 or A00-B99 stands for every start from the first to the last."""

from __future__ import annotations

import re
from bisect import bisect_left

_DASHED = re.compile(r"\(?([^\W_][\w.]*) ?[-–—] ?([^\W_][\w.]*)\)?")
_LAST = "\U0010ffff"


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
