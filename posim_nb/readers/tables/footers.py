"""Rows that speak of the table and are no part of it: sources, remarks and totals."""

from __future__ import annotations

import re

import numpy as np
import polars as pl

from posim_nb.messages import Note, note, quote, routine, some
from posim_nb.readers.content.cells import clean_column, shape
from posim_nb.readers.content.grid import Grid, Row
from posim_nb.readers.content.table import rows_text
from posim_nb.readers.tables.header import filled

_FOOTER = re.compile(
    r"(sources?|notes?|legend)\s*:|©|(#|\*+|†) |\(?\d+ (rows?|records?)\b|copyright (©|\(c\)|\d)"
    r"|(generated|exported|downloaded|retrieved|printed|(last )?updated)"
    r"( ?:| \d| (on|at|by|from)\b)",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"(grand |sub)?(totals?|sum|summe|gesamt|average|mean)\s*:?", re.IGNORECASE)


def footer_rows(grid: Grid, body: pl.Series, notes: list[Note]) -> int:
    """How many of the last rows are remarks or totals."""
    tail = grid.rows(body.tail(60))
    places = list(tail)
    texts: list[str] = []
    while len(places) > 1 and len(texts) < 20:
        at = places.pop()
        row, above = tail[at], [tail[place] for place in places]
        cells = [cell for cell in row if cell]
        if cells and _is_remark(row, above, places, at):
            texts.append(cells[0])
        elif any(map(_TOTAL.fullmatch, cells)) and _is_total(grid, body, at, row, above):
            texts.append(next(filter(_TOTAL.fullmatch, cells)))
        else:
            break
    texts += _from_the_total(grid, body.head(len(body) - len(texts)), tail)
    if texts:
        rows = rows_text((body.tail(len(texts)) + 1).to_list())
        notes.append(note(f"Skipped the footer in {rows}: {some(texts[::-1])}."))
    return len(texts)


def _from_the_total(grid: Grid, body: pl.Series, tail: dict[int, Row]) -> list[str]:
    """The first cells of a total that adds up, and of the few rows after it, from the end."""
    places = body.tail(min(8, len(body) - 3)).to_list() if len(body) > 3 else []
    for step, at in enumerate(places):
        is_total = any(re.match(r"(?i)(grand )?totals?\b", cell or "") for cell in tail[at])
        if is_total and _adds_up(grid, tail[at], body.filter(body < at), within=1e-4):
            return [next(filter(None, tail[place]), "") for place in places[step:]][::-1]
    return []


def _is_remark(row: Row, above: list[Row], places: list[int], at: int) -> bool:
    column = next(column for column, cell in enumerate(row) if cell)
    text = str(row[column])
    if any(text in other for other in above) or " > " in text:
        return False
    if (
        _FOOTER.match(text)
        and sum(bool(_FOOTER.match(r[column] or "")) for r in above) <= len(above) / 2
    ):
        return True
    if filled(row) > 1:
        return False
    numbers = sum(shape(other[column]) == "number" for other in above)
    if shape(text) == "text" and numbers > len(above) / 2 and " " in text:
        return True
    # Otherwise only a sentence that stands apart from a table of several columns.
    lone = 0
    while lone < len(above) and filled(above[-1 - lone]) == 1:
        lone += 1
    apart = lone < len(above) and at - places[-1 - lone] > lone + 1
    return apart and len(text.split()) > 3


def _is_total(grid: Grid, body: pl.Series, at: int, row: Row, above: list[Row]) -> bool:
    """Whether a row is a total: it adds up, stands apart or lacks what all others have."""
    if not any(shape(cell) == "number" for cell in row):
        return False
    before = body.filter(body < at)
    lacks = any(cell is None and all(r[column] for r in above) for column, cell in enumerate(row))
    return before[-1] < at - 1 or lacks or _adds_up(grid, row, before)


def _adds_up(grid: Grid, row: Row, others: pl.Series, within: float = 0.01) -> bool:
    """Whether a number in the row is the sum of its column, or the mean if it says so."""
    is_mean = any(re.match("average|mean", cell or "", re.IGNORECASE) for cell in row)
    for column, cell in enumerate(row):
        if shape(cell) != "number":
            continue
        texts = pl.concat([pl.Series([cell]), clean_column(grid.cells.to_series(column)[others])])
        for mark in ("", "."):  # a comma groups thousands, or is the decimal mark
            values = texts.str.replace_all(",", mark).cast(pl.Float64, strict=False).to_numpy()
            rest = values[1:][np.isfinite(values[1:])]
            # Ranks 1, 2 and 3 add up by accident.
            if len(rest) < 2 or (values[0], *rest) == (3, 1, 2):
                continue
            if np.isclose(values[0], rest.mean() if is_mean else rest.sum(), rtol=within):
                return True
    return False


def without_total_on_top(grid: Grid, body: pl.Series, notes: list[Note]) -> pl.Series:
    for at, row in grid.rows(body.head(1)).items():
        total = next((cell for cell in row if cell and _TOTAL.fullmatch(cell)), None)
        if total and _adds_up(grid, row, body.slice(1)):
            notes.append(
                routine(f"Skipped row {at + 1}, which sums up the others: {quote(total)}.")
            )
            return body.slice(1)
    return body
