"""Whatever `rename=` takes, into decisions: a dict, a frame or a file."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

import polars as pl

from posim_nb.errors import InputError
from posim_nb.matching.crosswalk.cells import FileLayout, file_cells, frame_cells
from posim_nb.matching.crosswalk.decisions import (
    ANSWERED,
    BY_PERSON,
    IN_A,
    IN_B,
    NO_DECISIONS,
    PRESENT,
    ROW,
    Decisions,
    contradicted,
    decided,
    numbers_in,
    respelled,
    spelled,
    with_numbers,
)
from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.messages import Note, Option, Part, caution, count, note, quote, say
from posim_nb.orders.inputs import naming
from posim_nb.orders.order import Order
from posim_nb.readers.sources.origin import Origin

Renames: TypeAlias = Mapping[Any, Any] | pl.DataFrame | str | os.PathLike[str]

_VERDICTS = dict.fromkeys(["yes", "y", "true", "1"], True) | dict.fromkeys(
    ["no", "n", "false", "0"], False
)
_REMADE = "|".join(
    [
        r"^(?:#[A-Z/0]+[!?]|#N/A|Err:\d+|TRUE|FALSE)$",  # what was taken for a formula
        r"^\d(?:[.,]\d+)?E[+-]\d+$",  # a long number
        r"^\d\d?[-/.]\d\d?[-/.]\d{2,4}$|^\d\d?-[A-Z][a-z]{2}$|^[A-Z][a-z]{2}-\d\d$",  # a date
        r"\?\w|\?\?|\x{FFFD}",  # a letter that the code page lacks
    ]
)


def decisions_of(given: Any, a: Order, b: Order, *, one_partner: bool = True) -> Decisions:
    """The decisions in whatever `rename=` takes, or earlier `Decisions` applied to these orders.

    Among many orders an item has a name in each, which `one_partner=False` allows.
    """
    if isinstance(given, Decisions):
        if not given.table.height:
            return given
        rows = given.numbered(a, b).table
        _refuse_contradictions(rows, one_partner)
        return replace(given, table=rows, notes=_unused(rows, a, b))
    if given is None or isinstance(given, Mapping):
        return _from_dict(given, a, b, one_partner) if given else NO_DECISIONS
    if isinstance(given, pl.LazyFrame):
        given = given.collect()
    is_frame = isinstance(given, pl.DataFrame) or hasattr(given, "itertuples")
    is_path = isinstance(given, str | os.PathLike)
    if not (is_frame or is_path or hasattr(given, "read")):
        raise InputError(
            'rename= takes a dict, as in {"name in a": "name in b"}, rows of suggestions(), '
            "or a crosswalk as a file or a frame."
        )
    source: Part = Origin.of(given).file_name or Option("rename")
    try:
        cells, layout, notes = (frame_cells(given), None, []) if is_frame else file_cells(given)
        rows, more = resolved(cells, layout, a, b)
        _refuse_contradictions(rows, one_partner)
    except InputError as error:
        raise InputError(source, ": ", error.message) from None
    if is_frame and "similarity" in rows.columns:  # rows of suggestions(): nobody's own remarks
        rows = rows.drop("similarity", "reason", strict=False)
    return Decisions(
        rows.drop(ROW),
        tuple(Note((source, ": ", *found.parts), found.cost) for found in notes + more),
        path=Path(os.path.expanduser(given)).absolute() if is_path else None,
        content=layout.source.raw if layout else None,
    )


def _from_dict(
    rename: Mapping[Hashable, Hashable], a: Order, b: Order, one_partner: bool
) -> Decisions:
    with naming("rename= maps an item of a to an item of b"):
        pairs = IndexPairs.of((_number(a, x), _number(b, y)) for x, y in rename.items())
    for y, times in Counter(rename.values()).most_common(1):
        if times > 1 and one_partner:
            raise InputError(f"rename= maps {times} items to {quote(y)}. Keep one of them.")
    return Decisions(decided(a, b, pairs, [True] * len(rename)))


def _number(order: Order, item: Any) -> int:
    return order.number(item if item in order else order.details.former_names.get(item, item))


def resolved(
    cells: pl.DataFrame, layout: FileLayout | None, a: Order, b: Order
) -> tuple[pl.DataFrame, list[Note]]:
    """The rows for `Decisions.table`, each with its ROW, and notes on those that cannot apply."""
    word = pl.col("same").str.strip_chars().str.to_lowercase().fill_null("")
    for row, cell in cells.filter(~word.is_in(["", *_VERDICTS])).select(ROW, "same").rows()[:1]:
        raise InputError(
            f'Row {row} has {quote(cell)} under "same". Write yes or no, or leave the cell empty.'
        )
    rows = cells.filter(pl.col("a").is_not_null() | pl.col("b").is_not_null()).with_columns(
        pl.col("a", "b").fill_null(""),
        same=word.replace_strict(_VERDICTS, default=None, return_dtype=pl.Boolean),
        how="how" if "how" in cells.columns else pl.lit(None, pl.String),
    )
    rows = with_numbers(rows, a, b)
    if layout:  # a first row that names no item is headings
        names_an_item = pl.max_horizontal(IN_A, IN_B) >= 0
        rows = rows.filter((pl.col(ROW) > layout.first_row) | names_an_item)
    rows, notes = _screened(rows, a, b, is_csv=layout is not None and layout.sheet is None)
    return respelled(rows, a, b), notes


def _unused(rows: pl.DataFrame, a: Order, b: Order) -> tuple[Note, ...]:
    absent = rows.filter(BY_PERSON, ~PRESENT)
    if not absent.height:
        return ()
    kept = f"Kept {count(absent.height, 'decision')} on items that are absent"
    return (note(f"{kept}: {_lack(absent.row(0, named=True), a, b)}."),)


def _lack(row: Mapping[str, Any], a: Order, b: Order) -> str:
    side, order = ("a", a) if row[IN_A] < 0 else ("b", b)
    return f"{order.name or side} has no {quote(row[side])}"


def _screened(
    rows: pl.DataFrame, a: Order, b: Order, *, is_csv: bool
) -> tuple[pl.DataFrame, list[Note]]:
    """Notes on the decisions that cannot be used. They stay in the table, to be saved again."""
    notes, answered = [], rows.filter(ANSWERED)
    if is_csv and (lost := _damaged(answered, a, b)).height:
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
        skipped = say(
            f"Skipped {count(absent.height, 'row')} whose items are absent. In row {first[ROW]}, "
            f"{_lack(first, a, b)}."
        )
        turned = (numbers_in(b, absent["a"]) >= 0) & (numbers_in(a, absent["b"]) >= 0)
        if absent.height == answered.height and turned.any():
            notes.append(caution(skipped, " They fit the other way round: swap the two orders."))
        else:
            notes.append(note(skipped))
    return rows, notes


def _refuse_contradictions(rows: pl.DataFrame, one_partner: bool) -> None:
    """Raise if the rows contradict each other on items that are present.

    Two partners for one item contradict each other only in a year when both are there.
    """
    if not one_partner:
        rows = rows.with_columns(pl.lit(-1, pl.Int64).alias(IN_A))
    if (clashing := rows.filter(contradicted(rows, rows))).height:
        both = pl.concat([clashing[0], clashing.filter(contradicted(clashing, clashing[0]))[0]])
        first, second = (
            f"{f'row {row[ROW]}' if ROW in row else 'one'} says {verdict(row)}"
            for row in both.rows(named=True)
        )
        what = "rows" if ROW in rows.columns else "decisions"
        raise InputError(
            f"Two {what} contradict each other: {first}, and {second}. Keep one of them."
        )


def verdict(row: Mapping[str, Any]) -> str:
    return f"that {quote(row['a'])} is {'' if row['same'] else 'not '}{quote(row['b'])}"


def _damaged(rows: pl.DataFrame, a: Order, b: Order) -> pl.DataFrame:
    """Return the names that a spreadsheet altered, as 007 to 7: the ROW, `cell` and `was`."""
    found = [_damaged_side(rows, "a", IN_A, a), _damaged_side(rows, "b", IN_B, b)]
    return pl.concat(found).unique(ROW, keep="first", maintain_order=True).sort(ROW)


def _damaged_side(rows: pl.DataFrame, side: str, number: str, order: Order) -> pl.DataFrame:
    """Return one side's cells that a spreadsheet seems to have changed, as 007 to 7."""
    label = f"label_{side}"
    cells = rows.select(
        ROW,
        cell=side,
        value=_as_number(pl.col(side)),
        absent=pl.col(number) < 0,
        label=label if label in rows.columns else pl.lit(None, pl.String),
    )
    items = pl.DataFrame({"was": spelled(order), "its_label": order.labels()})
    items = (items if cells["value"].count() else items.clear()).with_columns(
        value=_as_number(pl.col("was"))
    )
    # If the changed name is another item's, only the label beside it can give that away.
    lost = pl.col("absent") | (pl.col("label") == pl.col("its_label"))
    changed = cells.join(items, on="value").filter(
        lost, pl.col("was").str.len_chars() > pl.col("cell").str.len_chars()
    )
    if order.details.labels is not None:
        own = items.select(cell="was", label="its_label")
        changed = changed.join(own, on=["cell", "label"], how="anti")
    remade = cells.filter("absent", pl.col("cell").str.contains(_REMADE))
    return pl.concat([changed, remade], how="diagonal").select(ROW, "cell", "was")


def _as_number(text: pl.Expr) -> pl.Expr:
    digits = text.str.strip_chars_start("=+").str.replace(",", ".", literal=True)
    return digits.cast(pl.Float64, strict=False)
