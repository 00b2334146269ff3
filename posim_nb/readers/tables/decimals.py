"""Which mark is the decimal one, by the evidence of a column and of its table."""

from __future__ import annotations

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, note, quote
from posim_nb.readers.content.table import Table, remembered


def value(numbers: pl.Series, decimal: str) -> pl.Series:
    """The numbers under one convention; null where a number cannot be written in it."""
    point, group = (r"\.", "[,' ]") if decimal == "." else (",", "[.' ]")
    whole = rf"\d*|[1-9]\d{{0,2}}(?:{group}\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    legal = numbers.str.contains(rf"^[+-]?(?:(?:{whole})(?:{point}\d*)?(?:e[+-]?\d+)?|inf\w*)$")
    plain = numbers.str.replace_all(group, "").str.replace(",", ".", literal=True)
    return pl.select(pl.when(legal).then(plain.cast(pl.Float64, strict=False))).to_series()


def settled(numbers: pl.Series) -> set[str]:
    """The decimal marks that some number needs: 0,5 can be read in one way only."""
    dot, comma = value(numbers, ".").is_not_null(), value(numbers, ",").is_not_null()
    return {mark for mark, only in ((".", dot & ~comma), (",", comma & ~dot)) if only.any()}


def by_evidence(numbers: pl.Series, table: Table, column: int, ranks: bool) -> pl.Series:
    """Read each number in the one way it can be read, and 1,234 as its neighbours suggest."""
    dot, comma = value(numbers, "."), value(numbers, ",")
    readings = {".": dot.fill_null(comma), ",": comma.fill_null(dot)}
    doubtful = numbers.filter(dot != comma)
    marks = settled(numbers)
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
    number = value(doubtful[:1], mark)[0]
    table.notes.append(
        note(
            f"Read {quote(example)} in {table.title(column)} as {number:.12g}. If that is "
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
    marks = _marks_of_table(table) | settled((table.whole or table).sample(column))
    return marks.pop() if len(marks) == 1 else table.decimal


@remembered
def _marks_of_table(table: Table) -> set[str]:
    texts = (table.sample(at) for at, cells in enumerate(table.columns) if cells.dtype == pl.String)
    return set().union(*map(settled, texts))


def _both(number: str) -> str:
    return f"{number.replace(',', '.')} or {number.replace(',', '').replace('.', '')}"
