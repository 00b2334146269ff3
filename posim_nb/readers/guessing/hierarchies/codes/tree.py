"""The tree that a list of codes spells out, by whichever convention the list follows."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from posim_nb.readers.guessing.hierarchies.codes.padding import padded_parents
from posim_nb.readers.guessing.hierarchies.codes.prefixes import prefix_parents
from posim_nb.readers.guessing.hierarchies.codes.ranges import find_ranges, with_ranges
from posim_nb.readers.guessing.hierarchies.codes.stems import stems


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
