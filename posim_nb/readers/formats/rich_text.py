"""A cell's runs of plain, raised and lowered text as one text, in which no two numbers join."""

from __future__ import annotations

import re
from collections.abc import Iterable
from enum import Enum, auto
from itertools import groupby, pairwise
from operator import itemgetter

from posim_nb.readers.content.cells import clean, shape

_POWER_OF_TEN = re.compile(r"\s*[×x·*]\s*10$")
_BEGINS_NUMBER = re.compile(r"\s*[+−–-]?[.,]?\d")
_LOOK_BACK = 60  # characters, which is more than a number has


class Place(Enum):
    PLAIN = auto()
    RAISED = auto()
    LOWERED = auto()


Run = tuple[str, Place]
LINE_BREAK = "\0"
"""Stands for a line break in a plain run. Neither HTML nor XML can hold the character itself."""


def joined(runs: Iterable[Run]) -> str:
    """Return the runs as one text, without footnote marks and with a second number in brackets.

    >>> joined([("50", Place.PLAIN), ("1", Place.RAISED)])
    '50'
    >>> joined([("71", Place.PLAIN), ("2", Place.LOWERED)])
    '71 (2)'
    >>> joined([("CO", Place.PLAIN), ("2", Place.LOWERED)])
    'CO2'
    """
    merged = [
        ("".join(text for text, _ in own), place)
        for place, own in groupby(filter(itemgetter(0), runs), itemgetter(1))
    ]
    shown = ""
    for (text, place), (after, _) in pairwise([*merged, ("", Place.PLAIN)]):
        if place is Place.RAISED:
            shown = _with_raised(shown, text.strip(), after)
        elif place is Place.LOWERED:
            shown = _with_lowered(shown, text)
        elif shown[-1:].isdigit() and re.match(r"[.,]?\d", text):
            shown += LINE_BREAK + text
        else:
            shown += text
    return one_line(shown.split(LINE_BREAK))


def one_line(lines: list[str]) -> str:
    """A cell's lines, parted by spaces. A space would make 71 over 200 the number 71 200.

    >>> one_line(["71", "200"]), one_line(["Round 1", "2031"])
    ('71 (200)', 'Round 1 2031')
    """
    if len(lines) == 1:
        return lines[0]
    first, *rest = [line for line in lines if line.strip()] or [""]
    if rest and _BEGINS_NUMBER.match(rest[0]) and _is_number(first):
        rest = [f"({line.strip()})" for line in rest]
    return " ".join([first, *rest])


def _with_raised(before: str, text: str, after: str) -> str:
    """Return the text so far with a raised run added, or without it.

    Raised text is a footnote mark, except in 1st, 2×10³, 10⁻³, R², ½, ± 1 and inside a word.
    """
    end = before[-_LOOK_BACK:].rpartition(LINE_BREAK)[2]
    start = before[: len(before) - len(end)]
    if re.fullmatch(r"[+−-]?\d+", text):
        power = text.replace("−", "-")
        if _POWER_OF_TEN.search(end):
            return f"{start}{_POWER_OF_TEN.sub('', end)}e{power}"
        if power[0] == "-" and re.search(r"(?<![\d.,])10$", end):
            return f"{before[:-1]}e{power}"
        if after[:1] in ("/", "⁄"):
            return f"{before} {text}"
    if text.startswith("±"):
        return f"{before} {text}"
    is_kept = text.isalnum() and (
        text in ("st", "nd", "rd", "th")
        or re.fullmatch(r"[^\W\d]", end.rpartition(" ")[2])
        or (end[-1:].isalpha() and re.match(r"-?[^\W\d]", after))
    )
    return before + text if is_kept else before


def _with_lowered(before: str, text: str) -> str:
    """Return the text so far with a lowered run: as part of a name, or as a remark on a number."""
    end, remark = before[-_LOOK_BACK:].rstrip(), text.strip()
    joins = end[-1:].isdigit() and _BEGINS_NUMBER.match(remark)
    if remark and remark[0] not in "([±" and (joins or _is_number(end)):
        return f"{before.rstrip()} ({remark})"
    return before + text


def _is_number(text: str) -> bool:
    return shape(clean(text)) == "number"
