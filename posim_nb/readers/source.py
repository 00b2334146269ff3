"""What the user handed over, as bytes with a known format."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from posim_nb.errors import InputError
from posim_nb.messages import Note, did_you_mean, quote, some
from posim_nb.readers import limits
from posim_nb.readers.decoding import to_utf8

FORMATS = ("csv", "tsv", "excel", "parquet", "json", "paths", "obo", "graphml", "gml", "preflib")
# An extension is accepted as a format too, since that is what people will try.
SYNONYMS = {
    **dict.fromkeys(("xlsx", "xlsm", "xlsb", "xls", "ods"), "excel"),
    **dict.fromkeys(("soc", "soi", "toc", "toi"), "preflib"),
    **dict.fromkeys(("jsonl", "ndjson"), "json"),
    "txt": "csv",
}
_URL = re.compile(r"[a-z][a-z0-9+.-]+://|(?:https?|ftp):/", re.IGNORECASE)
_PACKED: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh91AY": bz2, b"\xfd7zXZ": lzma}
# What the standard library raises on a broken archive.
DAMAGE = (
    OSError,
    EOFError,
    RuntimeError,
    ValueError,
    zipfile.BadZipFile,
    lzma.LZMAError,
    zlib.error,
)
_NOT_DATA = {b"%PDF-": "a PDF", b"\x89PNG": "an image", b"\xff\xd8\xff": "an image"}


@dataclass
class Source:
    """A file's content. Text formats hold UTF-8, whatever the file was saved in."""

    data: bytes
    format: str
    notes: list[str | Note] = field(default_factory=list)

    @property
    def text(self) -> str:
        return self.data.decode()


def file_name(source: object) -> str | None:
    """The name of the file behind a path or a file object, where it has one."""
    if not isinstance(source, str | os.PathLike):
        source = getattr(source, "name", None) if hasattr(source, "read") else None
    if not isinstance(source, str | os.PathLike):
        return None
    path = os.fsdecode(source)
    return None if "\n" in path else Path(path).name[-100:] or None


def stem(name: str) -> str:
    """A file's name without its extensions.

    >>> stem("iab-2.2.tsv.gz")
    'iab-2.2'
    """
    return re.sub(r"(?<=.)\.[a-z]\w{1,6}(\.(gz|bz2|xz|zip))?$", "", name, flags=re.IGNORECASE)


def load(source: object, format: str | None, encoding: str | None) -> Source:
    """Read a path or a file object. The content decides the format, as extensions often lie."""
    content = _content(source)
    if isinstance(content, str):
        data, encoding = content.encode(errors="replace"), "utf-8"
    else:
        data = _unpack(content)
    binary = _binary_format(data)
    if binary and format not in (None, binary):
        raise InputError(f"The file is {binary}, not {format}. Leave format= out.")
    if binary:
        return Source(data, binary)
    notes: list[str | Note] = []
    data = to_utf8(data, encoding, notes)
    if not data or data.isspace():
        raise InputError("The file is empty. Download or save it again.")
    if format in ("excel", "parquet"):
        raise InputError(f"The file is text, not {format}. Leave format= out.")
    return Source(data, format or _text_format(data, file_name(source) or ""), notes)


def _content(source: object) -> bytes | str:
    if isinstance(source, str | os.PathLike):
        return _from_path(os.fsdecode(source))
    if isinstance(source, bytes | bytearray | memoryview):
        source = io.BytesIO(source)
    if not hasattr(source, "read"):
        raise InputError(
            f"Cannot read a {type(source).__name__}. Pass a path, an open file or a data frame. "
            "Lists, dicts and graphs go to the constructors of Order, such as Order.from_ranks."
        )
    try:
        # A file object that was read or written before is still meant whole.
        if getattr(source, "seekable", bool)():
            source.seek(0)  # type: ignore[attr-defined]
        return _read_within(source, limits.FILE_BYTES, "The file holds")  # type: ignore[arg-type]
    except UnicodeError:
        raise InputError(
            "The file was opened as text in an encoding that does not fit it. "
            'Pass its path, or open it with mode "rb".'
        ) from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"The open file cannot be read ({error}). Pass its path.") from None


def _from_path(text: str) -> bytes | str:
    if _URL.match(text):
        raise InputError(
            f"{quote(text)} is a URL, and reading never uses the network. "
            "Download the file and pass its path."
        )
    if "\n" in text or "\0" in text:
        raise InputError("This is text, not the path of a file. Wrap it in io.StringIO.")
    path = Path(os.path.expanduser(text))
    try:
        if path.is_dir():
            raise InputError(f"{quote(text)} is a folder. Pass the path of one file in it.")
        if path.stat().st_size > limits.FILE_BYTES:
            raise _too_large("The file holds", limits.FILE_BYTES)
        with path.open("rb") as file:
            if path.is_file():
                return file.read()
            return _read_within(file, limits.FILE_BYTES, "The file holds")
    except FileNotFoundError:
        beside = (other.name for other in path.parent.glob("*"))
        raise InputError(
            f"There is no such file in {path.parent.absolute()}."
            f"{did_you_mean(path.name, beside) or ' Check the path.'}"
        ) from None
    except OSError as error:
        raise InputError(f"The file cannot be opened: {error.strerror}.") from None


def _read_within(file: IO[Any], most: int, subject: str) -> Any:
    chunks, size = [], 0
    while chunk := file.read(1 << 24):
        chunks.append(chunk)
        size += len(chunk)
        if size > most:
            raise _too_large(subject, most)
    return chunks[0][:0].join(chunks) if chunks else b""


def _too_large(subject: str, most: int) -> InputError:
    return InputError(
        f"{subject} more than {limits.megabytes(most)}, which is the limit. "
        "Save only the rows and columns that you need, or pass them as a data frame."
    )


def _unpack(data: bytes) -> bytes:
    """Undo gzip, bzip2, xz, or a zip that holds one file."""
    try:
        for magic, module in _PACKED.items():
            if data.startswith(magic):
                with module.open(io.BytesIO(data)) as file:
                    data = _read_within(file, limits.UNPACKED_BYTES, "The file unpacks to")
                break
        # A zipped workbook is a zip twice over, and both layers need their size checked.
        for _ in range(2):
            if data.startswith(b"PK\x03\x04"):
                data = _unzip(data)
    except InputError:
        raise
    except DAMAGE:
        raise InputError(
            "The file is a workbook or an archive that is truncated, damaged or locked. "
            "Download or save it again."
        ) from None
    return data


def _unzip(data: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
            raise _too_large("The file unpacks to", limits.UNPACKED_BYTES)
        names = [n for n in archive.namelist() if not n.endswith("/") and "__MACOSX" not in n]
        if any(name.startswith("xl/") or name == "content.xml" for name in names):
            return data
        if len(names) != 1:
            raise InputError(
                f"The file is a zip archive that holds {some(names)}, and no workbook. "
                "Unpack it and pass the file that you need."
            )
        return archive.read(names[0])


def _binary_format(data: bytes) -> str | None:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return "excel"
    if data.startswith(b"PAR1") and (data.endswith(b"PAR1") or b"\0" in data[:1000]):
        return "parquet"
    for magic, what in _NOT_DATA.items():
        if data.startswith(magic):
            raise InputError(
                f"The file is {what}, which is binary and holds no table that can be read. "
                "Look for a CSV or Excel download."
            )
    return None


def _text_format(data: bytes, name: str) -> str:
    head = data[:100_000].decode(errors="ignore").lstrip()
    extension = name[len(stem(name)) :].lower().lstrip(".").split(".")[0]
    named = SYNONYMS.get(extension, extension)
    if head.startswith("version https://git-lfs"):
        raise InputError("The file is a Git LFS pointer, not the data. Download the real file.")
    if re.match(r"<(\?xml|!--|!doctype|html|head|table|graphml)", head, re.IGNORECASE):
        if re.search(r"<(\w+:)?graphml", head):
            return "graphml"
        raise InputError(
            "The file is a web page or XML, not a table or GraphML. A failed download often "
            "looks like this. If Excel opens it, save it from there as .xlsx or CSV."
        )
    if re.search(r"^\[Term\]\s*$", head, re.MULTILINE) or head.startswith("format-version:"):
        return "obo"
    if re.search(r"^#\s*(ALTERNATIVE NAME \d+|NUMBER ALTERNATIVES)\s*:", head, re.MULTILINE):
        return "preflib"
    if re.search(r"^\s*graph\s*\[", head[:2000], re.MULTILINE):
        return "gml"
    if re.match(r'\{\s*["}]|\[\s*[\[{"\]]', head):
        return "json"
    return named if named in ("json", "obo", "gml", "graphml", "preflib") else "csv"
