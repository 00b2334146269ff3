"""Whether some letters are short for a name."""

from __future__ import annotations

SMALL_WORDS = (
    *("of", "at", "in", "and", "for"),
    *("de", "del", "della", "di", "du", "da", "des", "der", "la", "y", "et", "und"),
)


def abbreviates(short: str, name: str) -> bool:
    """Whether it is the name's initials, give or take a few letters. Both are as `words` gives.

    >>> abbreviates("rit", "rowan institute"), abbreviates("me", "portland metro area")
    (True, False)
    """
    main = [word for word in name.split() if word != "the" and word not in SMALL_WORDS]
    if len(main) < 2 or not short.isalpha() or short[0] != main[0][0] or not is_within(short, name):
        return False
    initials = iter(word[0] for word in main)
    used = sum(letter in initials for letter in short if any(w[0] == letter for w in main))
    by_initials = is_within(short, "".join(word[0] for word in name.split()))
    return len(short) > 1 and (by_initials or used > 1)


def shortens(short: str, word: str) -> bool:
    """Whether it is the word, its beginning or a contraction of it.

    >>> shortens("appl", "applied"), shortens("utd", "united"), shortens("bern", "berlin")
    (True, True, False)
    """
    if short == word or not short.isalpha():
        return short == word
    is_contraction = short[0] == word[0] and len(short) <= 0.6 * len(word)
    return word.startswith(short) or (is_contraction and is_within(short, word))


def is_within(part: str | list[str], whole: str | list[str]) -> bool:
    """Whether the whole has these letters or words, in this sequence."""
    rest = iter(whole)
    return all(piece in rest for piece in part)
