"""Whatever `rename=` takes, into decisions: a dict, a frame or a file."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import polars as pl

from posim_nb.errors import InputError
from posim_nb.matching.crosswalk.cells import file_cells, frame_cells
from posim_nb.matching.crosswalk.damage import damaged
from posim_nb.matching.crosswalk.decisions import (
    IN_A,
    IN_B,
    NO_DECISIONS,
    PRESENT,
    ROW,
    Decisions,
    contradicted,
    decided,
    numbers_in,
)
from posim_nb.matching.pairs import Pairs
from posim_nb.messages import Note, Option, Part, caution, count, note, quote, say
from posim_nb.orders.inputs import naming
from posim_nb.orders.order import Order

Renames: TypeAlias = Mapping[Any, Any] | pl.DataFrame | str | os.PathLike[str]

_VERDICTS = dict.fromkeys(["yes", "y", "true", "1"], True) | dict.fromkeys(
    ["no", "n", "false", "0"], False
)


def decisions_of(given: Any, a: Order, b: Order) -> Decisions:
    if given is None or isinstance(given, Mapping):
        return _from_dict(given, a, b) if given else NO_DECISIONS
    if isinstance(given, pl.LazyFrame):
        given = given.collect()
    is_frame = isinstance(given, pl.DataFrame) or hasattr(given, "itertuples")
    is_path = isinstance(given, str | os.PathLike)
    if not (is_frame or is_path or hasattr(given, "read")):
        raise InputError(
            'rename= takes a dict, as in {"name in a": "name in b"}, rows of suggestions(), '
            "or a crosswalk as a file or a frame."
        )
    source: Part = Path(given).name if is_path else Option("rename")
    try:
        cells, is_csv, notes = (frame_cells(given), False, []) if is_frame else file_cells(given)
        rows = _resolved(cells, a, b, may_have_heading=not is_frame)
        rows, more = _screened(rows, a, b, is_csv=is_csv)
        _refuse_contradictions(rows)
    except InputError as error:
        raise InputError(source, ": ", error.message) from None
    about = [Note((source, ": ", *found.parts), found.cost) for found in notes + more]
    return Decisions(rows.drop(ROW), tuple(about))


def _from_dict(rename: Mapping[Hashable, Hashable], a: Order, b: Order) -> Decisions:
    with naming("rename= maps an item of a to an item of b"):
        pairs = Pairs.of((a.number(x), b.number(y)) for x, y in rename.items())
    for y, times in Counter(rename.values()).most_common(1):
        if times > 1:
            raise InputError(f"rename= maps {times} items to {quote(y)}. Keep one of them.")
    return Decisions(decided(a, b, pairs, [True] * len(rename)))


def _resolved(cells: pl.DataFrame, a: Order, b: Order, *, may_have_heading: bool) -> pl.DataFrame:
    """With `same` as true, false or null, and with the items' numbers."""
    word = pl.col("same").str.strip_chars().str.to_lowercase().fill_null("")
    for row, cell in cells.filter(~word.is_in(["", *_VERDICTS])).select(ROW, "same").rows()[:1]:
        raise InputError(
            f'Row {row} has {quote(cell)} under "same". Write yes or no, or leave the cell empty.'
        )
    rows = cells.filter(pl.col("a").is_not_null() | pl.col("b").is_not_null()).with_columns(
        pl.col("a", "b").fill_null(""),
        same=word.replace_strict(_VERDICTS, default=None, return_dtype=pl.Boolean),
    )
    rows = rows.with_columns(
        pl.Series(IN_A, numbers_in(a, rows["a"])), pl.Series(IN_B, numbers_in(b, rows["b"]))
    )
    if may_have_heading and rows.height and rows[0, ROW] == 1:
        return rows[int(max(rows[0, IN_A], rows[0, IN_B]) < 0) :]
    return rows


def _screened(
    rows: pl.DataFrame, a: Order, b: Order, *, is_csv: bool
) -> tuple[pl.DataFrame, list[Note]]:
    """Notes on the decisions that cannot be used. They stay in the table, to be saved again."""
    notes, answered = [], rows.filter(pl.col("same").is_not_null())
    if is_csv and (lost := damaged(answered, a, b)).height:
        row, cell, was = lost.row(0)
        notes.append(
            caution(
                f"A spreadsheet seems to have changed the names in {count(lost.height, 'row')}, "
                f"which cannot be used: row {row} has {quote(cell)}"
                f"{f' for {quote(was)}' if was else ''}. A CSV cannot keep such names as text. "
                "Save the crosswalk as .xlsx, and fill that in."
            )
        )
        is_lost = pl.col(ROW).is_in(lost[ROW].implode())
        rows = rows.with_columns(pl.when(is_lost).then(-1).otherwise(IN_A).alias(IN_A))
        answered = answered.filter(~is_lost)
    if (absent := answered.filter(~PRESENT)).height:
        first = absent.row(0, named=True)
        side, order = ("a", a) if first[IN_A] < 0 else ("b", b)
        skipped = say(
            f"Skipped {count(absent.height, 'row')} whose items are absent. In row {first[ROW]}, "
            f"{order.name or side} has no {quote(first[side])}."
        )
        turned = (numbers_in(b, absent["a"]) >= 0) & (numbers_in(a, absent["b"]) >= 0)
        if absent.height == answered.height and turned.any():
            notes.append(caution(skipped, " They fit the other way round: swap the two orders."))
        else:
            notes.append(note(skipped))
    return rows, notes


def _refuse_contradictions(rows: pl.DataFrame) -> None:
    """Two partners for one item contradict each other only in a year when both are there."""
    if (clashing := rows.filter(contradicted(rows, rows))).height:
        both = pl.concat([clashing[0], clashing.filter(contradicted(clashing, clashing[0]))[0]])
        first, second = (f"row {row[ROW]} says {verdict(row)}" for row in both.rows(named=True))
        raise InputError(
            f"Two rows contradict each other: {first}, and {second}. Keep one of them."
        )


def verdict(row: Mapping[str, Any]) -> str:
    return f"that {quote(row['a'])} is {'' if row['same'] else 'not '}{quote(row['b'])}"
