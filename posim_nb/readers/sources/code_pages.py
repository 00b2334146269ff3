"""The likeliest legacy encoding of text that is not UTF-8."""

from __future__ import annotations

import re

from posim_nb.errors import InputError
from posim_nb.messages import Option

_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("mac_roman", "cp850", "koi8_r", "iso8859_2", "cp932", "gb18030", "big5", "cp949"),
]
# What other code pages look like when read as Western European: runs of accents, a symbol
# inside a word, or a capital in the middle of one.
_SYMBOL = "[¡-©¬¯±³¶¸¹¼-¿×÷‚ƒ„†‡ˆ‰‹›˜]"
_NOT_WESTERN = re.compile(
    rf"[¡-ÿ]{{4}}|[^\W\d]{_SYMBOL}[^\W\d]|{_SYMBOL}{{2}}|[£¥¯][^\W\d]|[a-z][ŠŽŒŸ‚„ˆ‰ƒ¹³¿]"
)
_COMMON = {
    "cp949": rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]",  # first, as Korean is also common Chinese
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "big5": rb"[\xa1\xa4-\xc6][\x40-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98][\x40-\xfc]",
}
_LEAST_KOREAN = 6  # characters; half of the common Chinese ones are in the Korean block


def likeliest(sample: bytes) -> tuple[str, bool]:
    """The likeliest legacy encoding, and whether it is more than a statistical guess.

    Detectors need more accents than a list of names has, and then take Western text for Baltic
    or Central European. So they are asked only when the Western reading looks wrong.
    """
    western = sample.decode("cp1252", errors="replace")
    if "\ufffd" not in western and len(_NOT_WESTERN.findall(western)) <= sample.count(b"\n") // 20:
        return "cp1252", True
    if encoding := _east_asian(sample):
        return encoding, False
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    if best is None:
        raise InputError(
            "The file is not UTF-8, and its encoding cannot be told. It may be binary. If "
            "it is text, pass ",
            Option("encoding"),
            ", such as ",
            Option("encoding", "cp1252"),
            ".",
        )
    return best.encoding, False


def _east_asian(sample: bytes) -> str | None:
    """The encoding in which nine in ten of the characters are common ones, if there is one.

    Each standard keeps its everyday characters in one block. A detector needs running text, and
    takes a short list of names in GBK for Korean or for Big5.
    """
    pairs = re.findall(rb"[\x80-\xff].", sample[:100_000] + b"\n", re.DOTALL)
    # An accent between Latin letters makes a pair too, but seldom several in a row.
    if sum(map(len, re.findall(rb"(?:[\x80-\xff][^\0-\x3f]){2,}", sample))) < 1.5 * len(pairs):
        return None
    shares = {
        encoding: len([pair for pair in pairs if re.match(common, pair)]) / len(pairs)
        for encoding, common in _COMMON.items()
        if pairs and "\ufffd" not in sample.decode(encoding, errors="replace")
        if encoding != "cp949" or len(set(pairs)) >= _LEAST_KOREAN
    }
    best = max(shares, key=shares.__getitem__, default=None)
    return best if best and shares[best] >= 0.9 else None
