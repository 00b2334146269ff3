"""How a sheet is laid out, in one form for every kind of workbook."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from dataclasses import dataclass, field

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Note
from posim_nb.readers import limits
from posim_nb.readers.content.grid import Span

# A marked cell has a text only where the parser's would be wrong.
MARKS = pl.Schema({"row": int, "column": int, "indent": float, "is_percent": bool, "text": str})


@dataclass
class SheetLayout:
    """A sheet's merged ranges and marked cells. Rows and columns count from 0 at A1."""

    merged: list[Span] = field(default_factory=list)
    marks: pl.DataFrame = field(default_factory=MARKS.to_frame)
    """A row for each cell that is not shown plainly."""
    notes: list[Note] = field(default_factory=list)


class Layouts(ABC):
    """The layouts of one workbook's sheets."""

    def is_chart(self, sheet: str) -> bool:
        """Whether a tab is known to hold a chart or a dialog, and no cells."""
        return False

    def check_size(self, sheet: str) -> None:
        """Refuse a sheet past the limit, before the parser allocates its whole rectangle."""
        return

    @abstractmethod
    def of(self, sheet: str, *, percents: bool) -> SheetLayout:
        """Return a sheet's layout.

        Percentages are common and seldom matter, so they may be left out unless asked for.
        """


def is_percent(number_format: str) -> bool:
    """Whether the format shows a hundred times the stored number.

    >>> is_percent("0.0%"), is_percent('0.0"%"')
    (True, False)
    """
    return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", number_format)


def check_extent(height: float, width: float) -> None:
    if height * width > limits.CELLS:
        raise InputError(
            f"A sheet spans {height:,.0f} rows and {width:,.0f} columns, and the limit is "
            f"{limits.CELLS:,} cells. Delete any stray cells far from the table."
        )
