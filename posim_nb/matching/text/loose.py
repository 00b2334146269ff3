"""The key of `match="loose"`: a name without case, accents or punctuation."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable

import numpy as np
import polars as pl

from posim_nb.matching.text.series import where
from posim_nb.orders.arrays import distinct

_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"} | dict.fromkeys("ʻʼ", "'")
)
_ACCENTS = re.compile("[\u0300-\u036f]")
_SIGN = re.compile(r"(?:^|(?<=\s))-(?=\d)")
_ARTICLE = re.compile(r"^the\s+")
_GAP_IN_CODE = re.compile(r"(?<=\d)\s+(?=\d)")
_MEANINGFUL = "#*%"  # punctuation to Unicode, but C# is not C, and A* is not A


def loose_key(name: Hashable) -> Hashable:
    """A name without case, accents, punctuation or a leading "The". Codes stay apart.

    >>> loose_key("The R&D Journal (Zürich)"), loose_key("1.11"), loose_key("11.1")
    ('randdjournalzurich', '1.11', '11.1')
    """
    if not isinstance(name, str):
        return name
    text = _SIGN.sub("−", _plain(unicodedata.normalize("NFKD", name)).replace("&", " and "))
    text = "".join(" " if _is_punctuation(sign) else sign for sign in text)
    text = _GAP_IN_CODE.sub(".", _ARTICLE.sub("", text.strip()))
    return "".join(text.split()) or name


def loose_keys(names: pl.Series) -> pl.Series:
    """`loose_key` of a whole column."""
    keys = squashed(where(words(names), "^the ", lambda text: text.str.slice(4)))
    return keys.zip_with(keys != "", names)


def words(names: pl.Series) -> pl.Series:
    """The steps of `loose_key` that keep the words apart, with one space between them.

    >>> words(pl.Series(["The R&D Journal (Zürich)", "GPT-4.1, at -5"])).to_list()
    ['the r and d journal zurich', 'gpt 4.1 at −5']
    """
    text = where(names.str.to_lowercase(), "[^ -~]", _folded)
    text = where(text, "&", lambda part: part.str.replace_all("&", " and ", literal=True))
    text = where(text, r"-\d", lambda part: part.str.replace_all(r"(^| )-(\d)", "$1−$2"))
    text = text.str.replace_all(f"[ {_MARKS}]{{2,}}|[{_MARKS}]", " ").str.strip_chars(" ")
    return where(text, r"\d \d", _dotted)


def _dotted(text: pl.Series) -> pl.Series:
    for _ in range(2):  # one pass cannot use the 2 of "1 2 3" twice
        text = text.str.replace_all(r"(\d) (\d)", "$1.$2")
    return text


def squashed(text: pl.Series) -> pl.Series:
    return text.str.replace_all(" ", "", literal=True)


def _plain(text: str) -> str:
    return _ACCENTS.sub("", text).casefold().translate(_PLAIN_LETTERS)


def _is_punctuation(sign: str) -> bool:
    return unicodedata.category(sign)[0] == "P" and sign not in _MEANINGFUL


_MARKS = "".join(f"\\x{code:x}" for code in range(128) if _is_punctuation(chr(code)))


def _folded(text: pl.Series) -> pl.Series:
    """Return the text with its characters beyond ASCII made plain.

    Python decides on each distinct character, and polars applies that to the column.
    """
    text = where(text, r"\p{M}", lambda part: part.str.normalize("NFKD"))  # puts marks in sequence
    codes = np.frombuffer(text.str.join("").item().encode("utf-32-le"), np.uint32)
    rare_codes = codes[(codes < ord(" ")) | (codes > ord("~"))].astype(np.int64)
    rare = list(map(chr, distinct(rare_codes).tolist()))
    return text.str.replace_many(rare, list(map(_folded_sign, rare))) if rare else text


def _folded_sign(sign: str) -> str:
    plain = _plain(unicodedata.normalize("NFKD", sign))
    return "".join(
        " " if x.isspace() else "!" if _is_punctuation(x) and not x.isascii() else x for x in plain
    )
