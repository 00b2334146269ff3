"""Compressed files and archives, unpacked within the limit on size."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeAlias

from posim_nb.errors import InputError
from posim_nb.readers import limits

Members: TypeAlias = dict[str, Callable[[], bytes]]
"""The files of an archive by name, each with a call that reads it."""

_PACKED: dict[bytes, Any] = {
    rb"\x1f\x8b": gzip,
    rb"BZh[1-9](1AY&SY|\x17rE8P\x90)": bz2,  # the block size, then a first block or the end
    rb"\xfd7zXZ": lzma,
}
# What the standard library raises on a broken archive.
_ERRORS = (OSError, EOFError, RuntimeError, ValueError)
_OWN_ERRORS = (zipfile.BadZipFile, tarfile.TarError, lzma.LZMAError, zlib.error)
_DAMAGED = (
    "The file is a workbook or an archive that is truncated, damaged or locked. "
    "Download or save it again."
)
_LAYERS = 3  # of archives in archives, as in a zipped workbook
_LITTER = re.compile(r"(?:^|/)(?:__MACOSX/|\._|\.DS_Store$|Thumbs\.db$)")


def unpack(data: bytes) -> tuple[bytes, str | None, Members]:
    """Undo gzip, bzip2 and xz, and archives of one file.

    Returns the bytes, the name of that one file, and the members of an archive of several.
    """
    name = None
    with refusing_damage():
        for _ in range(_LAYERS):
            data = _decompressed(data)
            members = _members(data)
            if len(members) != 1:
                return data, name, members
            ((name, read),) = members.items()
            data = read()
    raise InputError("The file is an archive of archives. Unpack it and pass the file you need.")


@contextmanager
def refusing_damage(message: str = _DAMAGED, *also: type[Exception]) -> Iterator[None]:
    """Turn the errors of a broken archive, and those in `also`, into an InputError."""
    errors: tuple[type[Exception], ...] = (*_ERRORS, *_OWN_ERRORS, *also)
    try:
        yield
    except InputError:
        raise
    except errors:
        raise InputError(message) from None


def _decompressed(data: bytes) -> bytes:
    for magic, module in _PACKED.items():
        if re.match(magic, data):
            with module.open(io.BytesIO(data)) as file:
                return limits.read_within(file, limits.UNPACKED_BYTES, "The file unpacks to")
    return data


def _members(data: bytes) -> Members:
    """The files of a zip or tar archive. A workbook has none, since it is read whole."""
    open_member: Callable[[str], Any]
    if is_zip := data.startswith(b"PK\x03\x04"):
        zipped = zipfile.ZipFile(io.BytesIO(data))
        sizes = [(m.filename, m.file_size) for m in zipped.infolist() if not m.is_dir()]
        open_member = zipped.open
    elif data[257:263] in (b"ustar\0", b"ustar "):
        tar = tarfile.TarFile(fileobj=io.BytesIO(data))
        sizes = [(member.name, member.size) for member in tar if member.isfile()]
        open_member = tar.extractfile
    else:
        return {}
    if sum(size for _, size in sizes) > limits.UNPACKED_BYTES:
        raise limits.too_large("The file unpacks to", limits.UNPACKED_BYTES)
    names = [name for name, _ in sizes if not _LITTER.search(name)]
    if is_zip and any(name.startswith("xl/") or name == "content.xml" for name in names):
        return {}
    if {"word/document.xml", "ppt/presentation.xml"} & set(names):
        raise InputError(
            "The file is a Word or PowerPoint document. Copy its table into a spreadsheet."
        )
    if not names:
        raise InputError("The file is an empty archive. Download it again.")
    return {name.removeprefix("./"): partial(_read_member, open_member, name) for name in names}


def _read_member(open_member: Callable[[str], Any], name: str) -> bytes:
    with refusing_damage(), open_member(name) as file:
        return file.read()
