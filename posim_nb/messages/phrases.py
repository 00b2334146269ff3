"""Users' values and counts, as they read in any message."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from itertools import islice

import numpy as np

_BREAKS = re.compile(r"[\t-\r\x85\u2028\u2029]+")
_COMMANDS = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\u202a-\u202e\u2066-\u2069]")


def visible(text: str) -> str:
    r"""Return the text with escapes for whatever commands a terminal or turns a line around.

    >>> print(visible("red\x1b[31m"))
    red\x1b[31m
    """
    return _COMMANDS.sub(lambda found: repr(found[0])[1:-1], text)


def inert(text: str) -> str:
    """Return the text on one line, and `visible`."""
    return visible(_BREAKS.sub(" ", text))


def quote(value: object) -> str:
    """Return a user's value as it reads in a message: text in double quotes, and never long."""
    if isinstance(value, np.generic):
        value = value.item()
    text = value if isinstance(value, str) else repr(value)
    if len(text) > 80:
        text = text[:79] + "…"
    return visible(f'"{text}"' if isinstance(value, str) else text)


def some(values: Collection[object], most: int = 3) -> str:
    """Return the first few values and a count of the rest.

    >>> some("abcde")
    '"a", "b", "c" and 2 more'
    """
    shown = ", ".join(quote(value) for value in islice(values, most))
    return f"{shown} and {len(values) - most:,} more" if len(values) > most else shown


def count(number: int, noun: str) -> str:
    """Return a number with its noun.

    >>> count(1, "item"), count(1200, "item")
    ('1 item', '1,200 items')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def did_you_mean(value: object, known: Iterable[object]) -> str:
    """Return a sentence, with a leading space, that offers the nearest known text; or nothing."""
    if not isinstance(value, str):
        return ""
    import difflib

    texts = [name for name in islice(known, 20_000) if isinstance(name, str)]
    near = difflib.get_close_matches(value, texts, n=1)
    return f" Did you mean {quote(near[0])}?" if near else ""
