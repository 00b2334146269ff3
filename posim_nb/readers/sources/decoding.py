"""Bytes in any usual encoding, into UTF-8 with plain line ends."""

from __future__ import annotations

import codecs
import re

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, caution, note, quote, say

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark begins the same way
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# What writers mean by these names, as browsers take them.
_SUPERSETS = {"iso-8859-1": "cp1252", "gb2312": "gb18030", "shift_jis": "cp932", "euc-kr": "cp949"}
_NOT_CONTROL = bytes(set(range(256)) - {*range(1, 9), *range(14, 26), 28, 29})
_STRAYS = re.compile("[\udc80-\udcff]+")
_PIECE = 1 << 19  # bytes


def to_utf8(data: bytes, encoding: str | None, notes: list[Note]) -> bytes:
    """Return UTF-8, going by the byte order mark, `encoding` or the content. Note any guess."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _declared(data) or _wide(data)
    if encoding == "utf-8" and _is_utf8(data):
        while data.startswith(codecs.BOM_UTF8):
            data = data.removeprefix(codecs.BOM_UTF8)
    elif encoding is not None:
        data = _decode(data, encoding).lstrip("\ufeff").encode()
    data = _without_padding(data)
    if encoding is None and not data.isascii() and not _is_utf8(data):
        data = _from_code_page(data, notes)
    if b"\r" in data:
        data = _with_plain_line_ends(data)
    if b"```" in data[:20]:  # copied from a README or a chat
        data = re.sub(rb"\A\s*```\w*(?=\n)|(?<=\n)```\s*\Z", b"", data)
    return data.rstrip(b"\x1a")  # the end-of-file mark of DOS


def _decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(
            Option("encoding", encoding, refused=True),
            ' is not known. Try "utf-8", "utf-16" or "cp1252".',
        ) from None
    except UnicodeDecodeError as error:
        if error.end >= len(error.object) and re.search("end of data|truncated", error.reason):
            raise _cut_off() from None
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"Line {line:,} is not valid {encoding}. Pass the file's true ",
            Option("encoding"),
            ", or save it again as UTF-8.",
        ) from None


def _cut_off() -> InputError:
    return InputError("The file is truncated: it ends inside a character. Download it again.")


def _declared(data: bytes) -> str | None:
    found = re.match(rb"""<\?xml[^>]*encoding=["']([\w-]+)""", data[:200])
    # A page is often saved again as UTF-8 with its old declaration still in it.
    if not found and data[:200].lstrip().startswith(b"<") and not _is_utf8(data):
        found = re.search(rb"""(?i)<meta[^>]*charset=["']?([\w-]+)""", data[:4000])
    # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    if not found or (name := found[1].decode().lower()).startswith("utf"):
        return None
    return _SUPERSETS.get(name, name)


def _wide(data: bytes) -> str | None:
    """Return the encoding of UTF-16 with no mark, which has a zero in every other byte."""
    even, odd = data[0:4000:2], data[1:4000:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > 0.3 * len(high) and low.count(0) < 0.05 * len(low):
            return name
    return None


def _without_padding(data: bytes) -> bytes:
    """Text without the zero bytes that pad cells in fixed-width exports. Others mean binary."""
    head = data[:20_000]
    controls = len(head.translate(None, _NOT_CONTROL))
    has_zeros = b"\0" in data
    if has_zeros and not controls:
        data = re.sub(rb'(?<=[^\0])\0{1,255}(?=[,;|"\t\r\n])', b"", data)
        has_zeros = b"\0" in data
    if has_zeros or controls > max(2, len(head) // 100):
        raise InputError(
            "The file is binary or damaged: it is not text, a workbook or Parquet. "
            "Export it as CSV or Excel."
        )
    return data


def _is_utf8(data: bytes) -> bool:
    """Whether the bytes are valid UTF-8.

    Polars checks a large file four times as fast, in pieces that stay in the cache.
    """
    start = 0
    try:
        while end := data.find(b"\n", start + _PIECE) + 1:
            pl.Series([data[start:end]]).cast(pl.String)
            start = end
        data[start:].decode()
    except (UnicodeDecodeError, pl.exceptions.PolarsError):
        return False
    return True


def _from_code_page(data: bytes, notes: list[Note]) -> bytes:
    """Return text that is not UTF-8, or only in part, as UTF-8. A note shows the guess."""
    from posim_nb.readers.sources.code_pages import likeliest

    try:
        data.decode()
    except UnicodeDecodeError as error:
        if error.reason == "unexpected end of data" and not data[: error.start].isascii():
            raise _cut_off() from None
    sample = b"\n".join([line for line in data.splitlines() if not _is_utf8(line)][:2000])
    escaped = data.decode(errors="surrogateescape")
    strays = sum(map(len, _STRAYS.findall(escaped)))
    # A code page is valid UTF-8 only here and there, and then seldom spells a Western letter.
    valid, western = (len(re.findall(f"[{c}]", escaped)) for c in ("\x80-\ud7ff", "À-ÿ–-…"))
    if valid > 2 * strays or 4 * western > strays:
        encoding, sure, what = "cp1252", True, "Some letters are"
        text = _STRAYS.sub(
            lambda s: _decode(s[0].encode(errors="surrogateescape"), "cp1252"), escaped
        )
        line = text[max(0, next(_STRAYS.finditer(escaped)).start() - 5) :][:40]
    else:
        (encoding, sure), what = likeliest(sample), "The file is"
        text, line = _decode(data, encoding), sample.decode(encoding)
    word = re.search(r"\w{0,20}[^\0-\x7f][\w ]{0,20}", line)
    said = say(
        f"{what} not UTF-8, so {encoding} was used, which gives "
        f"{quote(word[0].strip() if word else '')}. If that is wrong, pass ",
        Option("encoding"),
        ".",
    )
    notes.append(note(said) if sure else caution(said))
    return text.encode()


def _with_plain_line_ends(data: bytes) -> bytes:
    """Return the text with each line ended by a line feed alone: in one pass, if it is Windows'."""
    codes = np.frombuffer(data + b" " if data.endswith(b"\r") else data, np.uint8)
    if (codes[1:][codes[:-1] == ord("\r")] == ord("\n")).all():
        return data.replace(b"\r", b"")
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
