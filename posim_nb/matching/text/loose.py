"""The key of `match="loose"`: a name without case, accents or punctuation."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable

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
    text = _ACCENTS.sub("", unicodedata.normalize("NFKD", name)).casefold()
    text = _SIGN.sub("−", text.translate(_PLAIN_LETTERS).replace("&", " and "))
    text = "".join(
        " " if unicodedata.category(sign)[0] == "P" and sign not in _MEANINGFUL else sign
        for sign in text
    )
    text = _GAP_IN_CODE.sub(".", _ARTICLE.sub("", text.strip()))
    return "".join(text.split()) or name
