"""Files that no format reads, refused by what they seem to be."""

from __future__ import annotations

import re

from posim_nb.errors import InputError
from posim_nb.readers.sources.source import Source

_NOT_DATA = {b"%PDF-": "a PDF", b"\x89PNG": "an image", b"\xff\xd8\xff": "an image"}


def refuse_binary(source: Source) -> None:
    for magic, what in _NOT_DATA.items():
        if source.raw.startswith(magic):
            raise InputError(
                f"The file is {what}, which is binary and holds no table that can be read. "
                "Look for a CSV or Excel download."
            )


def refuse_text(source: Source) -> None:
    if source.head.startswith("version https://git-lfs"):
        raise InputError("The file is a Git LFS pointer, not the data. Download the real file.")
    if re.match(r"<(\?xml|!--|!doctype|html|head|table)", source.head, re.IGNORECASE):
        raise InputError(
            "The file is a web page or XML, not a table or GraphML. A failed download often "
            "looks like this. If Excel opens it, save it from there as .xlsx or CSV."
        )
