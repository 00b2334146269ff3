"""Compressed files, unpacked within the limit on size."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from typing import Any

from posim_nb.errors import InputError
from posim_nb.messages import some
from posim_nb.readers import limits
from posim_nb.readers.sources.files import read_within, too_large

_PACKED: dict[bytes, Any] = {
    rb"\x1f\x8b": gzip,
    rb"BZh[1-9](1AY&SY|\x17rE8P\x90)": bz2,  # the block size, then a first block or the end
    rb"\xfd7zXZ": lzma,
}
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


def unpack(data: bytes) -> bytes:
    """Undo gzip, bzip2, xz, or a zip that holds one file."""
    try:
        for magic, module in _PACKED.items():
            if re.match(magic, data):
                with module.open(io.BytesIO(data)) as file:
                    data = read_within(file, limits.UNPACKED_BYTES, "The file unpacks to")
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
            raise too_large("The file unpacks to", limits.UNPACKED_BYTES)
        names = [n for n in archive.namelist() if not n.endswith("/") and "__MACOSX" not in n]
        if any(name.startswith("xl/") or name == "content.xml" for name in names):
            return data
        if {"word/document.xml", "ppt/presentation.xml"} & set(names):
            raise InputError(
                "The file is a Word or PowerPoint document. Copy its table into a spreadsheet."
            )
        if len(names) != 1:
            raise InputError(
                f"The file is a zip archive that holds {some(names)}, and no workbook. "
                "Unpack it and pass the file that you need."
            )
        return archive.read(names[0])
