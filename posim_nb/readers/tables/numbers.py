"""Ranks and scores as people write them, each read as an interval from low to high."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.messages import Option, quote, say
from posim_nb.orders.names import find
from posim_nb.readers.content.cells import ORDINAL
from posim_nb.readers.content.table import Table, remembered
from posim_nb.readers.tables.durations import is_durations, seconds, typed_seconds
from posim_nb.readers.tables.notation import UNIT, bare, out_of, tidied

_DIGITS = r"[+-]?[.,]?\d(?:[\d.,']| \d)*(?:e[+-]?\d+)?|[+-]?inf(?:inity)?"
_SURE_POINT = r"\.([0-9]{0,2}|[0-9]{4,})$|^[+-]?0?\.|[0-9]{4}\."  # it cannot group thousands
_END = rf"({_DIGITS})(?: ?(?:{ORDINAL}|[点分점]))?"
_CELL = (
    rf"^(?:[=#~第]|t-?|no\.?|joint|tied?)? ?(<=|>=|<|>|top)? ?{_END}"
    rf"(?: ?(?:-{{1,2}}|to|~) ?{_END})? ?(\+)? ?(?:=|t|tied?)?$"
)
_MARKED = r"[🥇🥈🥉\[(/†‡§¶]| of "
UNPLACED = ["dnf", "dns", "dnq", "dnpq", "dsq", "dq", "ret", "nc", "nm", "wd", "cut", "mc", "otl"]
"""What stands for the place of a contestant who has none."""


class Numbers(NamedTuple):
    """Each cell's low and high end, which are equal for a plain number and NaN for none."""

    low: NDArray[np.float64]
    high: NDArray[np.float64]
    texts: pl.Series | None = None  # what to show, where the number alone would say less
    grades: tuple[str, ...] = ()  # the whole scale, best first


def read_numbers(table: Table, column: int, decimal: str | None, *, ranks: bool = False) -> Numbers:
    """The numbers, bands or times of a column, however it stores or writes them."""
    cells = table.columns[column]
    if isinstance(cells.dtype, pl.Enum):
        scale = cells.dtype.categories.cast(pl.Float64, strict=False)
        if scale.has_nulls() or not scale.is_sorted():  # numbers that rise keep their values
            return _by_places(cells.to_physical(), table, column)
    if cells.dtype.is_temporal():
        return _by_places(cells, table, column)
    if column in table.typed and table.typed[column].dtype == pl.Datetime:
        return _by_places(table.typed[column], table, column)
    if is_durations(table, column):
        found = seconds(table.text(column))
        typed = typed_seconds(table.typed[column]) if column in table.typed else found
        values = typed.fill_null(found).to_numpy()
        return Numbers(values, values, table.text(column))
    if column in table.typed:
        return _partly_typed(table, column, decimal, ranks)
    plain = cells.cast(pl.Float64) if cells.dtype.is_numeric() else _plain(cells, decimal)
    if plain is None:
        return _written(table, column, decimal, ranks)
    values = plain.to_numpy()
    if (np.abs(values) >= 2**53).any():  # floats would tie such integers, so use their places
        whole = cells.cast(pl.Int128, strict=False)
        if whole.null_count() == cells.null_count() and not cells.dtype.is_float():
            return _by_places(whole, table, column)
    return Numbers(values, values)


def _by_places(values: pl.Series, table: Table, column: int) -> Numbers:
    places = values.rank("dense").cast(pl.Float64).to_numpy()
    return Numbers(places, places, table.text(column))


def _partly_typed(table: Table, column: int, decimal: str | None, ranks: bool) -> Numbers:
    """The numbers that were stored as such, with the other cells read as text."""
    values = table.typed[column].cast(pl.Float64).to_numpy()
    rest = np.flatnonzero(np.isnan(values))
    if not rest.size:
        return Numbers(values, values)
    texts = replace(table.take(pl.Series(rest)), typed={}, notes=table.notes)
    written = read_numbers(texts, column, decimal, ranks=ranks)
    low, high = values.copy(), values.copy()
    low[rest], high[rest] = written.low, written.high
    return Numbers(low, high, table.text(column) if ranks or (low < high).any() else None)


def _plain(cells: pl.Series, decimal: str | None) -> pl.Series | None:
    """Return the numbers if all are as a program writes them and no dot is in doubt, else None."""
    if cells.dtype != pl.String or decimal == ",":
        return None
    values = cells.to_frame().select(pl.first().cast(pl.Float64, strict=False)).to_series()
    if values.null_count() > cells.null_count():
        return None
    is_settled = decimal == "." or cells.head(2000).str.contains(_SURE_POINT).any()
    return values if is_settled or not cells.str.contains(".", literal=True).any() else None


def _written(table: Table, column: int, decimal: str | None, ranks: bool) -> Numbers:
    """The numbers of cells as people write them. Each distinct cell is parsed once."""
    cells = table.text(column)
    distinct = cells.drop_nulls().unique(maintain_order=True)
    plain, field = bare(tidied(distinct), ranks=ranks), None
    if (fraction := out_of(plain)) is not None:
        plain, field = fraction
    sign, first, second, plus = plain.str.extract_groups(_CELL).struct.unnest()
    ends = pl.concat([first, second]).str.strip_suffix(".")  # 12. is an ordinal
    values = as_floats(ends, table, column, decimal, ranks)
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
    if field is not None and field.drop_nulls().n_unique() > 1:
        if ranks:
            one, other = distinct.filter(field.is_first_distinct() & field.is_not_null())[:2]
            table.caution(
                f"The ranks in {table.title(column)} are out of fields of different sizes, as in "
                f"{quote(one)} and {quote(other)}. Only the first numbers were compared."
            )
        else:
            low, high = (end / field.to_numpy() for end in (low, high))
    _note_what_was_ignored(distinct.filter(~unread), table, column)
    at = find(cells, distinct)  # an empty cell's −1 picks the NaN that is added below
    is_marked = distinct.str.contains(_MARKED).any() and (low == high)[~unread].all()
    texts = cells if (ranks and not is_marked) or (low < high).any() else None
    return Numbers(np.append(low, np.nan)[at], np.append(high, np.nan)[at], texts)


def _note_what_was_ignored(cells: pl.Series, table: Table, column: int) -> None:
    """Warn of mixed units, as in 25% and 0.3, and note brackets, which may change the meaning."""
    remarked = cells.filter(cells.str.contains(r"\[.*\]$|\([^=]{2,}\)$"))
    units = cells.str.extract(f"({UNIT})")
    if "%" not in units:
        cells, units = cells.filter(units.is_not_null()), units.drop_nulls()
    examples = cells.filter(units.is_first_distinct() & (cells != "0"))
    if len(examples) > 1:
        table.caution(
            f"The units in {table.title(column)} differ, as in {quote(examples[0])} and "
            f"{quote(examples[1])}. Only the numbers were compared."
        )
    if len(remarked):
        said = f"Read only the leading number in {table.title(column)}, as in {quote(remarked[0])}."
        table.routine(said)


def _with_mark(numbers: pl.Series, decimal: str) -> pl.Series:
    """The numbers under one convention; null where a number cannot be written in it."""
    point, group = (r"\.", "[,' ]") if decimal == "." else (",", "[.' ]")
    whole = rf"\d*|[1-9]\d{{0,2}}(?:{group}\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    legal = numbers.str.contains(rf"^[+-]?(?:(?:{whole})(?:{point}\d*)?(?:e[+-]?\d+)?|inf\w*)$")
    plain = numbers.str.replace_all(group, "").str.replace(",", ".", literal=True)
    return pl.select(pl.when(legal).then(plain.cast(pl.Float64, strict=False))).to_series()


def _needed_marks(numbers: pl.Series) -> set[str]:
    """The decimal marks that some number needs: 0,5 can be read in one way only."""
    dot, comma = _with_mark(numbers, ".").is_not_null(), _with_mark(numbers, ",").is_not_null()
    return {mark for mark, only in ((".", dot & ~comma), (",", comma & ~dot)) if only.any()}


def as_floats(
    numbers: pl.Series, table: Table, column: int, decimal: str | None, ranks: bool
) -> pl.Series:
    """Each number by the given decimal mark, or else as its digits or its neighbours show."""
    if decimal:
        return _with_mark(numbers, decimal)
    dot, comma = _with_mark(numbers, "."), _with_mark(numbers, ",")
    readings = {".": dot.fill_null(comma), ",": comma.fill_null(dot)}
    doubtful = numbers.filter(dot != comma)
    marks = _needed_marks(numbers)
    if doubtful.is_empty() or len(marks) == 1:
        return readings[marks.pop() if marks else "."]
    if readings["."].rank("dense").equals(readings[","].rank("dense")):
        return readings["."]
    example = doubtful[0]
    mark = None if marks else _from_context(numbers, example, table, column, ranks)
    if mark is None:
        row = table.text(column).str.contains(example, literal=True).arg_true()[:1]
        small, large = example.replace(",", "."), example.replace(",", "").replace(".", "")
        raise InputError(
            f"{quote(example)} in {table.title(column)} ({table.at(row)}) could be {small} or "
            f"{large}, and the order depends on which. Say which mark is the decimal one: ",
            say(Option("decimal", "."), " or ", Option("decimal", ","), "."),
        )
    number = _with_mark(doubtful[:1], mark)[0]
    said = f"Read {quote(example)} in {table.title(column)} as {number:.12g}. If that is wrong"
    table.note(f"{said}, pass ", Option("decimal", "," if mark == "." else "."), ".")
    return readings[mark]


def _from_context(
    numbers: pl.Series, example: str, table: Table, column: int, ranks: bool
) -> str | None:
    if ranks and numbers.str.contains(r"^\d{3}$").any():  # ranks that count on past 999
        return "." if "," in example else ","
    marks = _marks_of_table(table) | _needed_marks((table.whole or table).sample(column))
    return marks.pop() if len(marks) == 1 else table.decimal


@remembered
def _marks_of_table(table: Table) -> set[str]:
    texts = (table.sample(at) for at, cells in enumerate(table.columns) if cells.dtype == pl.String)
    return set().union(*map(_needed_marks, texts))
