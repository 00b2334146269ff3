"""Ranks and scores as people write them, each read as an interval from low to high."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.messages import Option, caution, note, quote
from posim_nb.readers.content.table import Table

_DIGITS = r"[+-]?[.,]?\d(?:[\d.,']| \d)*(?:e[+-]?\d+)?|[+-]?inf(?:inity)?"
_PLAIN_SIGNS = {"≤": "<=", "≥": ">=", "’": "'"} | {
    chr(ord(sign) + 0xFEE0): sign  # the full-width forms of East Asian keyboards
    for sign in "0123456789.,<>=+%"
}
_UNIT = r"[%$€£¥]"
_END = rf"({_DIGITS})(?: ?(?:st|nd|rd|th|º|°))?"
_CELL = (
    rf"^(?:[=#~]|t-?|no\.?|joint|tied?)? ?(<=|>=|<|>|top)? ?{_END}"
    rf"(?: ?(?:-{{1,2}}|to|~) ?{_END})? ?(\+)? ?(?:=|\(=\)|\(tied?\)|[*†‡])?$"
)


@dataclass
class Numbers:
    """NaN where a cell is no number. A plain number has equal ends."""

    low: NDArray[np.float64]
    high: NDArray[np.float64]
    texts: pl.Series | None = None  # what to show, where the number alone would say less
    grades: tuple[str, ...] = ()  # the whole scale, best first


def read_numbers(table: Table, column: int, decimal: str | None, *, ranks: bool = False) -> Numbers:
    cells = table.columns[column]
    if cells.dtype.is_temporal():  # such as finishing times
        places = cells.rank("dense").cast(pl.Float64).to_numpy()
        return Numbers(places, places, table.text(column))
    if cells.dtype.is_numeric():
        plain = cells.cast(pl.Float64)
    elif (found := _plain(cells, decimal)) is not None:
        plain = found
    else:
        return _written(table, column, decimal, ranks)
    values = plain.to_numpy()
    if (np.abs(values) >= 2**53).any():  # floats would tie such integers, so use their places
        whole = cells.cast(pl.Int128, strict=False)
        if whole.null_count() == cells.null_count() and not cells.dtype.is_float():
            places = whole.rank("dense").cast(pl.Float64).to_numpy()
            return Numbers(places, places, table.text(column))
    return Numbers(values, values)


def _plain(cells: pl.Series, decimal: str | None) -> pl.Series | None:
    """The fast path: every cell is a number as a program writes it, and no dot is in doubt."""
    if cells.dtype != pl.String or decimal == ",":
        return None
    values = cells.to_frame().select(pl.first().cast(pl.Float64, strict=False)).to_series()
    if values.null_count() > cells.null_count():
        return None
    settled = decimal == "." or _settled(cells.head(2000)) == {"."}
    return values if settled or not cells.str.contains(".", literal=True).any() else None


def _written(table: Table, column: int, decimal: str | None, ranks: bool) -> Numbers:
    cells = table.text(column)
    distinct = cells.drop_nulls().unique(maintain_order=True)
    parts = _parts(distinct)
    sign, first, second, plus = parts.get_columns()
    ends = pl.concat([first, second]).str.strip_suffix(".")  # 12. is an ordinal
    values = _value(ends, decimal) if decimal else _by_evidence(ends, table, column, ranks)
    start, stop = np.split(values.to_numpy(), 2)
    is_band, sign = second.is_not_null().to_numpy(), sign.fill_null("")
    low, high = start.copy(), np.where(is_band, stop, start)
    if (backwards := np.flatnonzero(high < low)).size:
        band = distinct[int(backwards[0])]
        raise InputError(
            f"The band {quote(band)} in {table.title(column)} "
            f"({table.at((cells == band).arg_true())}) ends before it starts. Write the smaller "
            "end first, or pass another column if this one does not hold bands."
        )
    # A strict bound moves to the next float, so that <0.1 lies wholly below 0.1.
    below, above = (sign == "<").to_numpy(), (sign == ">").to_numpy()
    high[below], low[above] = np.nextafter(high[below], -np.inf), np.nextafter(low[above], np.inf)
    unread = np.isnan(low) | np.isnan(high)
    low[sign.is_in(["<", "<=", "top"]).to_numpy()] = -np.inf
    high[(sign.is_in([">", ">="]) | plus.is_not_null()).to_numpy()] = np.inf
    low[unread] = high[unread] = np.nan
    _check_units(distinct.filter(pl.Series(~unread)), table, column)
    lookup = pl.DataFrame({"cell": distinct, "low": low, "high": high})
    rows = cells.to_frame("cell").join(lookup, on="cell", how="left", maintain_order="left")
    texts = cells if ranks or (low < high).any() else None
    return Numbers(rows["low"].to_numpy(), rows["high"].to_numpy(), texts)


def _parts(cells: pl.Series) -> pl.DataFrame:
    """Each cell's bound sign, first number, second number and closing plus."""
    tidy = (
        cells.str.to_lowercase()
        .str.replace_many(_PLAIN_SIGNS)
        .str.replace_all(r"[\p{Pd}−]", "-")
        .str.replace_all(rf" ?{_UNIT} ?|^'", "")
    )
    return tidy.str.extract_groups(_CELL).struct.unnest()


def _value(numbers: pl.Series, decimal: str) -> pl.Series:
    """The numbers under one convention; null where a number cannot be written in it."""
    point, group = (r"\.", "[,' ]") if decimal == "." else (",", "[.' ]")
    whole = rf"\d*|[1-9]\d{{0,2}}(?:{group}\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    legal = numbers.str.contains(rf"^[+-]?(?:(?:{whole})(?:{point}\d*)?(?:e[+-]?\d+)?|inf\w*)$")
    plain = numbers.str.replace_all(group, "").str.replace(",", ".", literal=True)
    return pl.select(pl.when(legal).then(plain.cast(pl.Float64, strict=False))).to_series()


def _settled(numbers: pl.Series) -> set[str]:
    """The decimal marks that some number needs: 0,5 can be read in one way only."""
    dot, comma = _value(numbers, ".").is_not_null(), _value(numbers, ",").is_not_null()
    return {mark for mark, only in ((".", dot & ~comma), (",", comma & ~dot)) if only.any()}


def _by_evidence(numbers: pl.Series, table: Table, column: int, ranks: bool) -> pl.Series:
    """Read each number in the one way it can be read, and 1,234 as its neighbours suggest."""
    dot, comma = _value(numbers, "."), _value(numbers, ",")
    readings = {".": dot.fill_null(comma), ",": comma.fill_null(dot)}
    doubtful = numbers.filter(dot != comma)
    marks = _settled(numbers)
    if doubtful.is_empty() or len(marks) == 1:
        return readings[marks.pop() if marks else "."]
    if readings["."].rank("dense").equals(readings[","].rank("dense")):
        return readings["."]
    example = doubtful[0]
    mark = None if marks else _from_context(numbers, example, table, column, ranks)
    if mark is None:
        row = table.text(column).str.contains(example, literal=True).arg_true()[:1]
        raise InputError(
            f"{quote(example)} in {table.title(column)} ({table.at(row)}) could be "
            f"{_both(example)}, and the order depends on which. Say which mark is the "
            "decimal one: ",
            Option("decimal", "."),
            " or ",
            Option("decimal", ","),
            ".",
        )
    value = _value(doubtful[:1], mark)[0]
    table.notes.append(
        note(
            f"Read {quote(example)} in {table.title(column)} as {value:.12g}. If that is "
            "wrong, pass ",
            Option("decimal", "," if mark == "." else "."),
            ".",
        )
    )
    return readings[mark]


def _from_context(
    numbers: pl.Series, example: str, table: Table, column: int, ranks: bool
) -> str | None:
    if ranks and numbers.str.contains(r"^\d{3}$").any():  # ranks that count on past 999
        return "." if "," in example else ","
    others = (at for at in range(table.width) if at != column)
    texts = [table.sample(at) for at in others if table.columns[at].dtype == pl.String]
    marks = set().union(*map(_settled, texts), _settled((table.whole or table).sample(column)))
    return marks.pop() if len(marks) == 1 else table.decimal


def _both(number: str) -> str:
    return f"{number.replace(',', '.')} or {number.replace(',', '').replace('.', '')}"


def _check_units(cells: pl.Series, table: Table, column: int) -> None:
    """25% beside 0.3, or dollars beside euros, are not on one scale."""
    units = cells.str.extract(f"({_UNIT})")
    if "%" not in units:
        cells, units = cells.filter(units.is_not_null()), units.drop_nulls()
    examples = cells.filter(units.is_first_distinct() & (cells != "0"))
    if len(examples) > 1:
        table.notes.append(
            caution(
                f"The units in {table.title(column)} differ, as in {quote(examples[0])} and "
                f"{quote(examples[1])}. Only the numbers were compared."
            )
        )
