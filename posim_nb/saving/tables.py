"""A table as a CSV or a workbook in which no cell is a formula and text stays text."""

from __future__ import annotations

import io
from pathlib import Path

import polars as pl

from posim_nb.errors import InputError
from posim_nb.saving.files import PathLike, check_path, write_whole

EXTENSIONS = (".csv", ".xlsx")
_RISKY_START = r"[=+\-@'\t\r]"
_SHEET_ROWS, _CELL_LENGTH = 1_048_575, 32_767  # Excel's limits, less the header
_WIDEST = 70


def save_table(table: pl.DataFrame, path: PathLike, *, sheet: str) -> Path:
    """Write the table as the path's extension says. `sheet` names a workbook's one sheet."""
    target = check_path(path, EXTENSIONS)
    write_whole(target, table_bytes(table, target.suffix, sheet=sheet))
    return target


def table_bytes(table: pl.DataFrame, extension: str, *, sheet: str) -> bytes:
    """The content of a ".csv" or ".xlsx" file. The columns hold text or numbers."""
    table = table.with_columns(pl.selectors.float().fill_nan(None))
    table = table.with_columns((~pl.selectors.numeric()).cast(pl.String))
    return {".csv": _csv, ".xlsx": _workbook}[extension.lower()](table, sheet)


def guarded(text: pl.Expr) -> pl.Expr:
    """With a leading ' wherever a spreadsheet could take the text for a formula."""
    return text.str.replace(f"^({_RISKY_START})", "'$1")


def unguarded(text: pl.Expr) -> pl.Expr:
    """The inverse of `guarded`. A name such as 's-Hertogenbosch, typed by hand, stays whole."""
    return text.str.replace(f"^'({_RISKY_START})", "$1")


def _csv(table: pl.DataFrame, sheet: str) -> bytes:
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


def _workbook(table: pl.DataFrame, sheet: str) -> bytes:
    import xlsxwriter

    lengths = [column.cast(pl.String).str.len_chars().to_numpy() for column in table.fill_null("")]
    widths = [int(length[length >= 0].max(initial=0)) for length in lengths]
    if table.height > _SHEET_ROWS or max(widths) > _CELL_LENGTH:
        raise InputError(
            f"A sheet holds {_SHEET_ROWS:,} rows and {_CELL_LENGTH:,} characters in a cell, and "
            f"this table has {table.height:,} and up to {max(widths):,}. Save it as .csv."
        )
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        page = book.add_worksheet(sheet)
        heading = book.add_format({"bold": True, "bottom": 1})
        as_text = book.add_format({"num_format": "@"})  # so that 007 survives being edited

        def write_text(row: int, at: int, text: str, look: object = as_text) -> None:
            if text.startswith("<r>"):  # XlsxWriter would pass it on as markup
                page.write_rich_string(row, at, "<", "r", text[2:], look)
            else:
                page.write_string(row, at, text, look)

        for at, (column, width) in enumerate(zip(table, widths, strict=True)):
            is_text = column.dtype == pl.String
            fitted = min(max(width, len(column.name) + 2) + 2, _WIDEST)  # + the filter's button
            page.set_column(at, at, fitted, as_text if is_text else None)
            write_text(0, at, column.name, heading)
            write = write_text if is_text else page.write_number
            for row, value in enumerate(column, 1):
                if value is not None:
                    write(row, at, value)
        page.freeze_panes(1, 0)
        page.autofilter(0, 0, table.height, table.width - 1)
    return file.getvalue()
