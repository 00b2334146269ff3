"""A code lies under the longest other code that begins it, apart from marks and padding."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from itertools import pairwise
from typing import TypeAlias

_RUN = re.compile(r"\d+|[^\W\d_]+")
_ROMAN = re.compile(r"[IVXL]+")
_CHECKED = re.compile(r"(\d{4,})-\d\b.*")
_WILD = re.compile(r"(.*?\w)(?:[-.]?(?:xx+|XX+)|(?:[-.]?\*)+|(?:\.x)+)")
_ZEROS = re.compile(r"(\d+(?:\.\d+)*?)(?:\.0+)+")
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


def stems(codes: list[str]) -> list[str]:
    """Distinct codes without quotes, check digits, wildcards, or a .0 that marks a heading.

    >>> stems(["'0300-1'", "'0310-7'"]), stems(["05-XX", "05Axx", "05A10"])
    (['0300', '0310'], ['05', '05A', '05A10'])
    >>> stems(["1.0", "1.1", "1.1.1", "2.0"])
    ['1', '1.1', '1.1.1', '2']
    """
    for strip in (_unquoted, _unchecked, _without_wildcards, _without_zeros):
        if len(set(shorter := strip(codes))) == len(codes):
            codes = shorter
    return codes


def _unquoted(codes: list[str]) -> list[str]:
    return [code.strip("'") or code for code in codes]


def _unchecked(codes: list[str]) -> list[str]:
    shorter = _without(_CHECKED, codes)
    return shorter if len(set(codes) - set(shorter)) > 0.9 * len(codes) else codes


def _without_wildcards(codes: list[str]) -> list[str]:
    return _without(_WILD, codes)


def _without_zeros(codes: list[str]) -> list[str]:
    """Only where every top number has its .0, which is otherwise just the first below it."""
    shorter = _without(_ZEROS, codes)
    tops = {code.partition(".")[0] for code in codes}
    return shorter if len(tops & set(shorter)) >= 0.95 * len(tops) else codes


def _without(form: re.Pattern[str], codes: list[str]) -> list[str]:
    return [found[1] if (found := form.fullmatch(code)) else code for code in codes]
