"""The tree that a list of codes spells out, by prefixes, padding, ranges or sections."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeAlias

_DASHED = r"\(?([^\W_][\w.]*) ?[-–—] ?([^\W_][\w.]*)\)?"
_LAST = "\U0010ffff"
_RUN = re.compile(r"\d+|[^\W\d_]+")
_ROMAN = r"[IVXL]+"
_CHECKED = r"(\d{4,})-\d\b.*"
_WILD = r"(.*?\w)(?:[-.]?(?:xx+|XX+)|(?:[-.]?\*)+|(?:\.x)+)"
_ZEROS = r"(\d+(?:\.\d+)*?)(?:\.0+)+"
Place: TypeAlias = tuple[int, bool]
"""Which run of digits or letters in a code, and whether it is of digits."""
Family: TypeAlias = dict[str, bool]
"""The runs that follow one same start, and whether a mark such as a dot ever follows each."""


class CodeTree(NamedTuple):
    parents: list[int]
    """Each code's parent by position, or −1."""
    by_sequence: list[int]
    """The codes that were put under the section listed above them, since they do not name it."""
    is_padded: bool = False
    """Whether the zeros that end a code were taken to fill it up."""


def code_tree(codes: list[str]) -> CodeTree:
    """The tree of distinct codes, which come in the file's sequence.

    >>> code_tree(["31-33", "311", "3111", "321"]).parents
    [-1, 0, 1, 0]
    >>> code_tree(["A", "01", "011", "B", "05"])[:2]
    ([-1, 0, 1, -1, 3], [1, 4])
    """
    codes = _stems(codes)
    letters = {at for at, code in enumerate(codes) if not re.search(r"\d", code)}
    headings = letters if _are_headings(codes, letters) else set()
    rest = [at for at in range(len(codes)) if at not in headings]
    found, is_padded = _by_spelling([codes[at] for at in rest])
    return CodeTree(*_with_sections(_spread(found, rest, len(codes)), letters), is_padded)


def _by_spelling(codes: list[str]) -> tuple[list[int], bool]:
    """The parents by prefixes, padding and ranges, and whether it was by padding."""
    ranges = _ranges(codes)
    plain = [at for at in range(len(codes)) if at not in ranges]
    found, is_padded = prefix_parents([codes[at] for at in plain]), False
    if 2 * found.count(-1) > len(found):
        padded = _padded_parents([codes[at] for at in plain])
        # Within a range, A00 is only the first beside A01, unless zeros mark further levels.
        is_deep = any(padded[up] >= 0 for up in padded if up >= 0)
        if is_padded := padded.count(-1) < found.count(-1) and (is_deep or not ranges):
            found = padded
    parents = _spread(found, plain, len(codes))
    return _with_ranges(codes, parents, ranges) if ranges else parents, is_padded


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
    """The parents with numbers put under the letter listed above them, and those numbers."""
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


def _ranges(codes: list[str]) -> dict[int, tuple[str, str]]:
    """The ends of each range, by position. There are none if the dash parts levels, as in 1-2."""
    found = map(re.compile(_DASHED).fullmatch, codes)
    dashed = {at: (ends[1], ends[2]) for at, ends in enumerate(found) if ends}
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


def _with_ranges(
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
    """Whether children follow a mark. Where those of 1 are 1.1 and 1.2, 12 is none."""
    marked = [family[run] for family in families for run in _starts(family)]
    return 5 * sum(marked) > len(marked)


def _are_words(families: list[Family]) -> bool:
    is_roman = all(re.fullmatch(_ROMAN, run) for family in families for run in family)
    return is_roman or _branch_by_mark(families)


def _are_numbers(families: list[Family], is_by_level: bool) -> bool:
    """Whether runs of digits count 9, 10, 11, and do not add a digit for each level."""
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


def _padded_parents(codes: list[str]) -> list[int]:
    """Each code's parent by position, or −1.

    >>> _padded_parents(["1000", "1100", "1110", "1200", "2000"])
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


def _stems(codes: list[str]) -> list[str]:
    """Distinct codes without quotes, check digits, wildcards, or a .0 that marks a heading.

    >>> _stems(["'0300-1'", "'0310-7'"]), _stems(["05-XX", "05Axx", "05A10"])
    (['0300', '0310'], ['05', '05A', '05A10'])
    >>> _stems(["1.0", "1.1", "1.1.1", "2.0"])
    ['1', '1.1', '1.1.1', '2']
    """
    for strip in (_unquoted, _unchecked, partial(_without, _WILD), _without_zeros):
        if len(set(shorter := strip(codes))) == len(codes):
            codes = shorter
    return codes


def _unquoted(codes: list[str]) -> list[str]:
    return [code.strip("'") or code for code in codes]


def _unchecked(codes: list[str]) -> list[str]:
    shorter = _without(_CHECKED, codes)
    return shorter if len(set(codes) - set(shorter)) > 0.9 * len(codes) else codes


def _without_zeros(codes: list[str]) -> list[str]:
    """The codes without a closing .0, if every top number has one."""
    shorter = _without(_ZEROS, codes)
    tops = {code.partition(".")[0] for code in codes}
    return shorter if len(tops & set(shorter)) >= 0.95 * len(tops) else codes


def _without(form: str, codes: list[str]) -> list[str]:
    """The codes, with each that has the form cut down to the form's first group."""
    return [found[1] if (found := re.fullmatch(form, code)) else code for code in codes]
