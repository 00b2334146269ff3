"""A table as a CSV or a workbook in which no cell is a formula and text stays text."""

from __future__ import annotations

import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

import polars as pl

from posim_nb.errors import InputError
from posim_nb.saving.files import PathLike, check_path, write_whole

Sheets: TypeAlias = Mapping[str, pl.DataFrame]

EXTENSIONS = (".csv", ".xlsx")
_RISKY_START = r"[=+\-@'\t\r]"
SHEET_ROWS, _CELL_LENGTH = 1_048_575, 32_767  # Excel's limits, less the header
_WIDEST = 70


def save_table(
    table: pl.DataFrame, path: PathLike, *, sheet: str, more: Sheets | None = None
) -> Path:
    """Write the table as the path's extension says. The keywords are those of `table_bytes`."""
    target = check_path(path, EXTENSIONS)
    write_whole(target, table_bytes(table, target.suffix, sheet=sheet, more=more))
    return target


def table_bytes(
    table: pl.DataFrame, extension: str, *, sheet: str, more: Sheets | None = None
) -> bytes:
    """The content of a ".csv" or ".xlsx" file.

    In a workbook the table is the sheet named `sheet`, and `more` follow it. A CSV has only it.
    """
    if extension.lower() == ".csv":
        return _csv(_text_and_numbers(table))
    sheets = {sheet: table, **(more or {})}
    return _workbook({name: _text_and_numbers(frame) for name, frame in sheets.items()})


def _text_and_numbers(table: pl.DataFrame) -> pl.DataFrame:
    table = table.with_columns(pl.selectors.float().fill_nan(None))
    return table.with_columns((~pl.selectors.numeric()).cast(pl.String))


def check_fits(rows: int, texts: pl.Series) -> None:
    """Refuse what Excel would cut. It counts UTF-16 units, of which an emoji has two."""
    texts = texts.filter(texts.str.len_bytes() > _CELL_LENGTH)
    longest = max((len(text.encode("utf-16-le")) // 2 for text in texts), default=0)
    if rows > SHEET_ROWS:
        limit = f"A sheet holds {SHEET_ROWS:,} rows, and this table has {rows:,}"
    elif longest > _CELL_LENGTH:
        limit = f"A cell holds {_CELL_LENGTH:,} characters, and one in this table has {longest:,}"
    else:
        return
    raise InputError(f"{limit}. Save it as .csv.")


def guarded(text: pl.Expr) -> pl.Expr:
    """Return text with a leading ' wherever a spreadsheet could take it for a formula."""
    return text.str.replace(f"^({_RISKY_START})", "'$1")


def unguarded(text: pl.Expr) -> pl.Expr:
    """The inverse of `guarded`. A name such as 's-Hertogenbosch, typed by hand, stays whole."""
    return text.str.replace(f"^'({_RISKY_START})", "$1")


def _csv(table: pl.DataFrame) -> bytes:
    headings = pl.select(guarded(pl.lit(pl.Series(table.columns)))).to_series()
    safe = table.with_columns(guarded(pl.col(pl.String)))
    safe.columns = headings.to_list()
    # A spreadsheet may split at semicolons or tabs too, and then only quotes keep a cell whole.
    splits = safe.select(pl.col(pl.String).str.contains("[;\t]").any())
    must_quote = splits.width and any(splits.row(0))
    file = io.BytesIO()
    # Excel takes a file with no byte order mark for a legacy code page.
    safe.write_csv(file, include_bom=True, quote_style="non_numeric" if must_quote else "necessary")
    return file.getvalue()


def _workbook(sheets: Sheets) -> bytes:
    import xlsxwriter

    for table in sheets.values():
        texts = [pl.Series(table.columns, dtype=pl.String), *table.select(pl.col(pl.String))]
        check_fits(table.height, pl.concat(texts))
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        for name, table in sheets.items():
            _add_sheet(book, name, table)
    return file.getvalue()


def _add_sheet(book: Any, name: str, table: pl.DataFrame) -> None:
    page = book.add_worksheet(name)
    heading = book.add_format({"bold": True, "bottom": 1})
    as_text = book.add_format({"num_format": "@"})  # so that 007 survives being edited

    def write_text(row: int, at: int, text: str, look: object = as_text) -> None:
        if text.startswith("<r>"):  # XlsxWriter would pass it on as markup
            page.write_rich_string(row, at, "<", "r", text[2:], look)
        else:
            page.write_string(row, at, text, look)

    for at, column in enumerate(table):
        is_text = column.dtype == pl.String
        width = column.cast(pl.String).str.len_chars().drop_nulls().to_numpy().max(initial=0)
        fitted = min(max(int(width), len(column.name) + 2) + 2, _WIDEST)  # + the filter's button
        page.set_column(at, at, fitted, as_text if is_text else None)
        write_text(0, at, column.name, heading)
        write = write_text if is_text else page.write_number
        for row, value in enumerate(column, 1):
            if value is not None:
                write(row, at, value)
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, table.height, table.width - 1)
