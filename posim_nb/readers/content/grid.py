"""The cells of a file or a sheet, before its header is known."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import polars as pl

from posim_nb.messages import Note
from posim_nb.readers.content.cells import clean, is_clean

Row: TypeAlias = tuple[str | None, ...]


class Span(NamedTuple):
    """The rows and columns that one merged cell covers, from 0, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(eq=False, repr=False)
class Grid:
    """Text cells, in which row i is the file's row i + 1."""

    cells: pl.DataFrame
    lengths: pl.Series | None = None  # the cells that each row had, where rows can differ
    decimal: str | None = None
    sheet: str | None = None
    header: int | None = None  # the row that the format itself marks as the header
    typed: dict[int, pl.Series] = field(default_factory=dict)  # by column; null where it is text
    merged: list[Span] = field(default_factory=list)  # `cells` has each one's value at its top left
    indents: dict[int, pl.Series] = field(default_factory=dict)  # by column, in any one unit
    notes: list[Note] = field(default_factory=list)

    def rows(self, positions: list[int] | pl.Series) -> dict[int, Row]:
        """A few rows, cleaned."""
        rows = map(_cleaned, self.cells[positions].rows())
        return dict(zip(list(positions), rows, strict=True))


def _cleaned(row: Row) -> Row:
    if "" not in row and is_clean(" ".join(filter(None, row))):
        return row
    return tuple((clean(cell) or None) if cell else None for cell in row)
