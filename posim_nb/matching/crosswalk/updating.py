"""Saving over a crosswalk: rows and missing columns are added, and new decisions filled in."""

from __future__ import annotations

import io

import polars as pl

from posim_nb.errors import InputError
from posim_nb.matching.crosswalk.cells import COLUMNS, FileLayout, file_cells
from posim_nb.matching.crosswalk.decisions import (
    BY_PERSON,
    BY_RULE,
    IN_A,
    IN_B,
    ROW,
    SAME_IN_WORDS,
    Decisions,
    contradicted,
)
from posim_nb.matching.crosswalk.reading import resolved, verdict
from posim_nb.orders.order import Order
from posim_nb.saving.csv_edits import CsvFile
from posim_nb.saving.tables import check_fits
from posim_nb.saving.workbook_edits import UneditableError, Worksheet

_PAIR = ["a", "b"]


def updated(content: bytes, rows: pl.DataFrame, decisions: Decisions, a: Order, b: Order) -> bytes:
    """A crosswalk file with those of `rows` that it lacks, and with a person's `decisions`."""
    held, layout = _read(content, a, b)
    settled = _settled(held, decisions)
    new = rows.join(held, on=_PAIR, how="anti", maintain_order="left")
    # A rule's pair that the file speaks against is for a person to settle.
    new = new.with_columns(same=pl.when(~contradicted(new, settled)).then("same"))
    changed = settled.filter(settled["same"].ne_missing(held["same"]))
    if not new.height and not changed.height:
        return content
    if "same" not in layout.columns:  # all its rows meant yes, and must now say so
        changed = settled
    is_headless = held.height > 0 and held[0, ROW] == layout.first_row
    content = _written(layout, changed, new, is_headless and "same" not in layout.columns)

    meant = pl.concat([frame.select(IN_A, IN_B, "same") for frame in (settled, new)])
    if not _read(content, a, b)[0].select(IN_A, IN_B, "same").equals(meant):
        raise UneditableError("would not give the same pairs once the new rows were added")
    return content


def _read(content: bytes, a: Order, b: Order) -> tuple[pl.DataFrame, FileLayout]:
    try:
        cells, layout, _ = file_cells(io.BytesIO(content))
        rows, _ = resolved(cells, layout, a, b)
    except InputError as error:
        reason = str(error).removesuffix(".")
        raise UneditableError(f"could not be read as a crosswalk. {reason}") from None
    if layout is None:
        raise UneditableError("is neither a CSV file nor a workbook")
    return rows, layout


def _settled(held: pl.DataFrame, decisions: Decisions) -> pl.DataFrame:
    """The file's rows, each with the `same` that it is to have."""
    own = decisions.table.filter(BY_PERSON)
    told = {(x, y): same for x, y, same in own.select(*_PAIR, "same").rows()}
    rows = held.select(*_PAIR, "same", by_rule=BY_RULE, clashes=contradicted(held, own))
    answers = []
    for row in rows.rows(named=True):
        pair = row["a"], row["b"]
        was_overruled = (*pair, row["same"]) in decisions.overruled
        if row["clashes"] and not (row["by_rule"] or was_overruled):
            raise UneditableError(
                f"says {verdict(row)}, and this comparison was told otherwise. Change that row"
            )
        otherwise = False if row["clashes"] else None if was_overruled else row["same"]
        answers.append(told.get(pair, otherwise))
    return held.with_columns(same=pl.Series(answers, dtype=pl.Boolean))


def _written(
    layout: FileLayout, changed: pl.DataFrame, new: pl.DataFrame, is_headless: bool
) -> bytes:
    """Return the file's bytes, with the changed decisions edited and the new ones appended."""
    new = new.drop(IN_A, IN_B).with_columns(SAME_IN_WORDS)
    file: CsvFile | Worksheet
    if layout.sheet is None:
        file, left = CsvFile(layout.source.raw, layout.source.text, layout.separator), 0
    else:
        file = Worksheet(layout.source.raw, layout.sheet)
        left = file.first_column(layout.first_row) - layout.first_column
        check_fits(file.extent[0] + new.height, pl.concat(new.get_columns()))
    columns = {name: left + at for name, at in layout.columns.items()}
    if is_headless:
        file.insert_row(layout.first_row)
    height, width = file.extent
    wanted = [name for name in new.columns if name in COLUMNS or new[name].count()]
    missing = [name for name in (wanted if new.height else ["same"]) if name not in columns]
    columns |= {name: at for at, name in enumerate(missing, width)}

    headings = [*_PAIR, *missing] if is_headless else missing
    cells = {(layout.first_row, columns[name]): name for name in headings}
    for row, same in changed.select(pl.col(ROW) + is_headless, SAME_IN_WORDS).rows():
        cells[row, columns["same"]] = same or ""
    for row, values in enumerate(new.rows(named=True), height + 1):
        cells |= {(row, columns[name]): text for name, text in values.items() if text is not None}
    file.write(cells)
    return file.content()
