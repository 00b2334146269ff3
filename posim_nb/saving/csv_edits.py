"""A CSV file in which some cells are written, while every other byte stays as it was."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress

import polars as pl

from posim_nb.saving.tables import guarded

_LINE_END = r"\r\r\n|\r\n|\r|\n"
_ENCODINGS = (
    *("utf-8", "utf-16-le", "utf-16-be", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254"),
    *("cp1255", "cp1256", "cp1257", "mac_roman", "cp932", "gb18030", "big5", "cp949"),
)


class CsvFile:
    """A CSV file to edit in place, with its fields held as written, quotes and all.

    Rows count from 1 and columns from 0.

    >>> file = CsvFile(b'a;"b"\\r\\nx;y', 'a;"b"\\nx;y', ";")
    >>> file.write({(1, 2): "same", (3, 0): "=z"})
    >>> file.content()
    b'a;"b";same\\r\\nx;y;\\r\\n\\'=z;;\\r\\n'
    """

    def __init__(self, raw: bytes, text: str, separator: str) -> None:
        """Split the file into fields. `text` is `raw` as it was read, and shows its encoding."""
        self._separator = separator
        self._encoding, text = _as_written(raw, text)
        self._mark = "\ufeff" * text.startswith("\ufeff")
        self._letters = _letters(text)
        self._rows: list[list[str]] = [[]]
        self._ends: list[str] = []
        mark = re.escape(separator)
        field = rf'((?:"(?:[^"]|"")*+")?[^{mark}\r\n]*)({mark}|{_LINE_END}|\Z)'
        for found in re.finditer(field, text.removeprefix("\ufeff")):
            self._rows[-1].append(found[1])
            if not found[2]:
                break
            if found[2] != separator:
                self._ends.append(found[2])
                self._rows.append([])
        self._end = self._ends[0] if self._ends else "\n"
        if self._rows[-1] == [""]:
            self._rows.pop()
        self._ends += [self._end] * (len(self._rows) - len(self._ends))

    @property
    def extent(self) -> tuple[int, int]:
        """How many rows there are, and how many columns."""
        return len(self._rows), max(map(len, self._rows), default=0)

    def insert_row(self, row: int) -> None:
        self._rows.insert(row - 1, [""])
        self._ends.insert(row - 1, self._end)

    def write(self, cells: Mapping[tuple[int, int], str]) -> None:
        """Set the cell at each (row, column). The rows from the first of them get one length."""
        texts = pl.select(guarded(pl.lit(pl.Series(list(cells.values()), dtype=pl.String))))
        height, width = self.extent
        widest = max(width, *(column + 1 for _, column in cells))
        for _ in range(max(row for row, _ in cells) - height):
            self.insert_row(len(self._rows) + 1)
        top = min(row for row, _ in cells) if widest > width else height + 1
        written = {row for row, _ in cells}
        for row, fields in enumerate(self._rows, 1):
            if row in written or (row >= top and fields != [""]):
                fields += [""] * (widest - len(fields))
        for (row, column), text in zip(cells, texts.to_series(), strict=True):
            must_quote = re.search(r'[,;\t|"\r\n]', text)
            self._rows[row - 1][column] = (
                '"' + text.replace('"', '""') + '"' if must_quote else text
            )

    def content(self) -> bytes:
        lines = zip(self._rows, self._ends, strict=True)
        text = "".join(self._separator.join(fields) + end for fields, end in lines)
        # Excel takes text with no byte order mark for a code page, which may lack the new letters.
        is_wide = self._encoding.startswith("utf-16")
        if is_wide or _letters(text) <= self._letters:
            return (self._mark + text).encode(self._encoding)
        return text.encode("utf-8-sig")


def _letters(text: str) -> set[str]:
    """The characters beyond ASCII."""
    return {sign for sign in set(text) if not sign.isascii()}


def _as_written(raw: bytes, text: str) -> tuple[str, str]:
    """The file's encoding, and its text with its own line ends. Failing that, UTF-8 will do."""
    for encoding in _ENCODINGS:
        with suppress(UnicodeError):
            written = raw.decode(encoding)
            if re.sub(_LINE_END, "\n", written).lstrip("\ufeff") == text:
                return encoding, written
    return "utf-8", f"\ufeff{text}"
