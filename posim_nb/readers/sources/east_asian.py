"""Chinese, Japanese and Korean encodings, told apart by how common the characters come out.

Each standard keeps its everyday characters in one block. A detector needs running text, and
takes a short list of names in GBK for Korean or for Big5.
"""

from __future__ import annotations

import re

_COMMON = {
    "cp949": rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]",  # first, as Korean is also common Chinese
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "big5": rb"[\xa1\xa4-\xc6][\x40-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98][\x40-\xfc]",
}
_LEAST_KOREAN = 6  # characters; half of the common Chinese ones are in the Korean block


def east_asian(sample: bytes) -> str | None:
    """The encoding in which nine in ten of the characters are common ones, if there is one."""
    pairs = re.findall(rb"[\x80-\xff].", sample[:100_000] + b"\n", re.DOTALL)
    # An accent between Latin letters makes a pair too, but seldom several in a row.
    if sum(map(len, re.findall(rb"(?:[\x80-\xff][^\0-\x3f]){2,}", sample))) < 1.5 * len(pairs):
        return None
    shares = {
        encoding: len([pair for pair in pairs if re.match(common, pair)]) / len(pairs)
        for encoding, common in _COMMON.items()
        if pairs and _decodes(sample, encoding)
        if encoding != "cp949" or len(set(pairs)) >= _LEAST_KOREAN
    }
    best = max(shares, key=shares.__getitem__, default=None)
    return best if best and shares[best] >= 0.9 else None


def _decodes(sample: bytes, encoding: str) -> bool:
    try:
        sample.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
