"""What is written around a code and says nothing of its place."""

from __future__ import annotations

import re

_CHECKED = re.compile(r"(\d{4,})-\d\b.*")
_WILD = re.compile(r"(.*?\w)(?:[-.]?(?:xx+|XX+)|(?:[-.]?\*)+|(?:\.x)+)")
_ZEROS = re.compile(r"(\d+(?:\.\d+)*?)(?:\.0+)+")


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
