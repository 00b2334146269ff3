"""The tree that a list of codes spells out, by whichever convention the list follows."""

from __future__ import annotations

import re
from typing import NamedTuple

from posim_nb.readers.guessing.hierarchies.codes.padding import padded_parents
from posim_nb.readers.guessing.hierarchies.codes.prefixes import prefix_parents
from posim_nb.readers.guessing.hierarchies.codes.ranges import find_ranges, with_ranges


class CodeTree(NamedTuple):
    parents: list[int]
    """Each code's parent by position, or −1."""
    by_sequence: list[int]
    """The codes that were put under the section listed above them, since they do not name it."""


def code_tree(codes: list[str]) -> CodeTree:
    """For distinct codes, in the file's sequence.

    >>> code_tree(["31-33", "311", "3111", "321"]).parents
    [-1, 0, 1, 0]
    >>> code_tree(["A", "01", "011", "B", "05"])
    CodeTree(parents=[-1, 0, 1, -1, 3], by_sequence=[1, 4])
    """
    ranges = find_ranges(codes)
    plain = [at for at in range(len(codes)) if at not in ranges]
    found = prefix_parents([codes[at] for at in plain])
    if 2 * found.count(-1) > len(found):
        padded = padded_parents([codes[at] for at in plain])
        found = padded if padded.count(-1) < found.count(-1) else found
    parents = [-1] * len(codes)
    for at, parent in zip(plain, found, strict=True):
        parents[at] = plain[parent] if parent >= 0 else -1
    return _with_sections(codes, with_ranges(codes, parents, ranges) if ranges else parents)


def _with_sections(codes: list[str], parents: list[int]) -> CodeTree:
    """Letters that begin no code, each followed by numbers, are the headings of those numbers."""
    uppers = set(parents)
    letters = {at for at, code in enumerate(codes) if not re.search(r"\d", code)}
    sections = {at for at in letters if parents[at] < 0 and at not in uppers}
    followed = sum(at + 1 < len(codes) and at + 1 not in letters for at in sections)
    if 0 not in sections or followed < 0.7 * len(sections):
        return CodeTree(parents, [])
    parents, placed, section = list(parents), [], 0
    for at, parent in enumerate(parents):
        if at in sections:
            section = at
        elif parent < 0 and at not in letters:
            parents[at] = section
            placed.append(at)
    return CodeTree(parents, placed)
