"""Which country a name means, by the model-compiled table in countries.txt."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence, Sized
from functools import cache, lru_cache
from pathlib import Path

_MOST_NAMES = 1_000  # in a list of countries, with its regions and totals
_FEWEST, _SHARE = 3, 0.6
_LONGEST = 100
_SHORT = {"st": "saint", "rep": "republic", "dem": "democratic", "fed": "federal"}
_SHORT |= dict.fromkeys(["is", "isl", "isls", "island"], "islands")
_SMALL = {"the", "of", "and"}
_TITLES = {
    *("republic", "kingdom", "state", "principality", "commonwealth", "sultanate", "grand"),
    *("duchy", "islamic", "federal", "federative", "plurinational", "bolivarian", "hashemite"),
    *("oriental", "independent"),
}
_IN_A_WORD = re.compile(r"[\u0300-\u036f'’‘ʼ`´]|(?<=\b\w)\.(?=\w\b)")  # as in d'Ivoire and U.S.
_MARKS = re.compile(
    r"&amp;|\[[^\[\]]{1,8}\]|\((?!SAR|DRC|DPR|USA|FYR|PDR)[A-Z]{3}\)|[⁰¹²³⁴-⁹ᵃᵇᶜᵈᵉ]"
)
_BRACKET = re.compile(r"(.+?)\((?:formerly )?(.+)\)\W*")


@lru_cache(maxsize=10_000)
def meanings(name: str) -> tuple[str, ...]:
    """The countries that a name could mean, the usual one first.

    >>> meanings("Korea, Rep."), meanings("Iran (Islamic Republic of)"), meanings("Myanmar (Burma)")
    (('South Korea',), ('Iran',), ('Myanmar',))
    >>> meanings("Korea*"), meanings("Somalia (Somaliland)")
    (('South Korea', 'North Korea'), ())
    """
    if len(name) > _LONGEST:
        return ()
    table, key = _table(), _key(name)
    found = table.get(key) or table.get(key - _TITLES, ())
    if not found and (parts := _BRACKET.fullmatch(name)):
        return tuple(country for country in meanings(parts[1]) if country in meanings(parts[2]))
    return found


def are_countries(names: Sequence[str | None]) -> bool:
    """Whether a list is evidently of countries. Georgia, Jordan and Chad are in other lists too."""
    known = sum(bool(name and meanings(name)) for name in names) if may_be_countries(names) else 0
    return known >= max(_FEWEST, _SHARE * len(names))


def may_be_countries(names: Sized) -> bool:
    """Return whether a list has a length that a list of countries could have."""
    return _FEWEST <= len(names) <= _MOST_NAMES


def _key(name: str) -> frozenset[str]:
    text = _IN_A_WORD.sub("", unicodedata.normalize("NFKD", _MARKS.sub(" ", name))).casefold()
    return frozenset(_SHORT.get(word, word) for word in re.findall(r"\w+", text)) - _SMALL


@cache
def _table() -> dict[frozenset[str], tuple[str, ...]]:
    table: dict[frozenset[str], tuple[str, ...]] = {}
    text = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8")
    for line in re.findall(r"(?m)^[^#\n].*", text):
        unclear, _, listed = line.rpartition(" = ")
        names = listed.split(" | ")
        if unclear:
            table[_key(unclear)] = tuple(names)
        else:
            table |= dict.fromkeys(map(_key, names), (names[0],))
    return table
