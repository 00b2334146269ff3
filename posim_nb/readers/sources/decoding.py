"""Bytes in any usual encoding, into UTF-8 with plain line ends."""

from __future__ import annotations

import codecs
import re

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, caution, note, quote, say
from posim_nb.readers.sources.east_asian import east_asian

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark begins the same way
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("mac_roman", "cp850", "koi8_r", "iso8859_2", "cp932", "gb18030", "big5", "cp949"),
]
# What writers mean by these names, as browsers take them.
_SUPERSETS = {"iso-8859-1": "cp1252", "gb2312": "gb18030", "shift_jis": "cp932", "euc-kr": "cp949"}
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1d]")
# What other code pages look like when read as Western European: runs of accents, a symbol
# inside a word, or a capital in the middle of one.
_SYMBOL = "[¡-©¬¯±³¶¸¹¼-¿×÷‚ƒ„†‡ˆ‰‹›˜]"
_NOT_WESTERN = re.compile(
    rf"[¡-ÿ]{{4}}|[^\W\d]{_SYMBOL}[^\W\d]|{_SYMBOL}{{2}}|[£¥¯][^\W\d]|[a-z][ŠŽŒŸ‚„ˆ‰ƒ¹³¿]"
)
_PIECE = 1 << 16
_STRAYS = re.compile("[\udc80-\udcff]+")
_FENCE = re.compile(rb"\A\s*```\w*(?=\n)|(?<=\n)```\s*\Z")


def to_utf8(data: bytes, encoding: str | None, notes: list[Note]) -> bytes:
    """Decode by the mark, the caller's word or the content, and note any guess."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _declared(data) or _wide(data)
    if encoding is not None:
        data = _decode(data, encoding).lstrip("\ufeff").encode()
    data = _without_padding(data)
    if encoding is None and not data.isascii():
        data = _undeclared(data, notes)
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"```" in data[:20]:  # copied from a README or a chat
        data = _FENCE.sub(b"", data)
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
    controls = len(_CONTROL.findall(head)) - head.count(0)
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


def _undeclared(data: bytes, notes: list[Note]) -> bytes:
    if _is_utf8(data):
        return data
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
        (encoding, sure), what = _code_page(sample), "The file is"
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


def _is_utf8(data: bytes) -> bool:
    """Whether the bytes are valid UTF-8.

    In pieces, which stay in the cache: four times as fast as decoding a large file whole.
    """
    decoder, view = codecs.getincrementaldecoder("utf-8")(), memoryview(data)
    try:
        for start in range(0, len(data), _PIECE):
            decoder.decode(view[start : start + _PIECE], final=start + _PIECE >= len(data))
    except UnicodeDecodeError:
        return False
    return True


def _code_page(sample: bytes) -> tuple[str, bool]:
    """The likeliest legacy encoding, and whether it is more than a statistical guess.

    Detectors need more accents than a list of names has, and then take Western text for Baltic
    or Central European. So they are asked only when the Western reading looks wrong.
    """
    western = sample.decode("cp1252", errors="replace")
    if "\ufffd" not in western and len(_NOT_WESTERN.findall(western)) <= sample.count(b"\n") // 20:
        return "cp1252", True
    if encoding := east_asian(sample):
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
