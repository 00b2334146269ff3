"""The key of `match="loose"`: a name without case, accents or punctuation.

Each step takes a text with a name on each line. So one function serves a single name and a whole
column, which it passes over a few times however many names there are.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Hashable
from functools import cache, lru_cache

import polars as pl

_PLAIN_LETTERS = {"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe", "ʻ": "'", "ʼ": "'"}
_MEANINGFUL = "#*%"  # punctuation to Unicode, but C# is not C, and A* is not A
_PRINTABLE = bytes([*range(32, 127), 10])
# Each pattern looks behind only after its first character, which `re` then finds much sooner.
_SIGN = re.compile(r"-(?=\d)(?<!\S-)")
_GAP_IN_CODE = re.compile(r" (?<=\d ) *(?=\d)")
_ARTICLE = re.compile(r"\n *the +(?=\S)")


def loose_key(name: Hashable) -> Hashable:
    """Return a name without case, accents, punctuation or a leading "The". Codes stay apart.

    >>> loose_key("The R&D Journal (Zürich)"), loose_key("1.11"), loose_key("11.1")
    ('randdjournalzurich', '1.11', '11.1')
    """
    return _text_key(name) if isinstance(name, str) else name


@lru_cache(maxsize=50_000)  # many lists ask for the same names, pair after pair
def _text_key(name: str) -> str:
    return _loose(name.replace("\n", " ")) or name


def loose_keys(names: pl.Series) -> pl.Series:
    """Return the `loose_key` of each name."""
    keys = by_lines(names, _loose)
    return keys.zip_with(keys != "", names)


def words(names: pl.Series) -> pl.Series:
    """Return the names as `loose_key` spells them, but with one space between their words.

    >>> words(pl.Series(["The R&D Journal (Zürich)", "GPT-4.1, at -5"])).to_list()
    ['the r and d journal zurich', 'gpt 4.1 at −5']
    """
    return by_lines(names, lambda lines: tidied(spaced(lines)))


def tidied(lines: str) -> str:
    """Return the lines with one space between words, and none at either end."""
    return re.sub("  +", " ", lines).replace(" \n", "\n").replace("\n ", "\n").strip(" ")


def squashed(lines: str) -> str:
    """Return the lines without spaces."""
    return _translated(lines, None, b" ")


def by_lines(names: pl.Series, change: Callable[[str], str]) -> pl.Series:
    """Return the names as a function of lines changes them. A null stays one."""
    if names.null_count():
        return by_lines(names.fill_null(""), change).set(names.is_null(), None)
    if names.is_empty():
        return names
    lines = names.str.join("\n").item()
    if lines.count("\n") >= len(names):
        return by_lines(names.str.replace_all("\n", " ", literal=True), change)
    return pl.Series(names.name, change(lines).split("\n"), dtype=pl.String)


def _loose(lines: str) -> str:
    return squashed(_ARTICLE.sub("\n", "\n" + spaced(lines))[1:])


def spaced(lines: str) -> str:
    """Return the lines in plain lower case, with a space for each mark of punctuation."""
    lines = unicodedata.normalize("NFKD", lines)
    for sign in set(_translated(lines, None, _PRINTABLE)):
        if _plain(sign) != sign:
            lines = lines.replace(sign, _plain(sign))
    lines = _SIGN.sub("−", lines.casefold().replace("&", " and "))
    return _GAP_IN_CODE.sub(".", _translated(lines, _MARKS_TO_SPACES))


def _translated(text: str, table: bytes | None, deleted: bytes = b"") -> str:
    """Translate ASCII characters as bytes, since `str.translate` is slow beside other letters."""
    raw = text.encode(errors="surrogatepass")
    return raw.translate(table, deleted).decode(errors="surrogatepass")


@cache
def _plain(sign: str) -> str:
    """Return what stands for a character that is not printable ASCII: nothing for an accent."""
    if "\u0300" <= sign <= "\u036f":
        return ""
    if sign.isspace():
        return " "
    return "!" if _is_punctuation(sign) else _PLAIN_LETTERS.get(sign.casefold(), sign)


def _is_punctuation(sign: str) -> bool:
    return unicodedata.category(sign)[0] == "P" and sign not in _MEANINGFUL


_MARKS_TO_SPACES = bytes(32 if x < 128 and _is_punctuation(chr(x)) else x for x in range(256))
