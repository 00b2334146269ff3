"""Parquet files, read as the data frames that they hold, with what pandas noted of its own."""

from __future__ import annotations

import ast
import io
import json
from collections.abc import Collection
from contextlib import suppress
from typing import Any

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, note, quote
from posim_nb.readers import limits
from posim_nb.readers.content.parts import Content
from posim_nb.readers.content.table import Table, from_columns
from posim_nb.readers.formats.dataframes import as_days, from_frame, is_index_read
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_DAYS = ("SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT")
_UNITS = {"A": "Y", "H": "h", "T": "m", "min": "m", "S": "s", "L": "ms", "U": "us", "N": "ns"}


def is_parquet(source: Source) -> bool:
    return source.raw.endswith(b"PAR1") or b"\0" in source.raw[:1000]


def parse_parquet(source: Source, request: Request) -> Content:
    raw = source.raw
    try:
        noted = pl.read_parquet_metadata(io.BytesIO(raw)).get("pandas")
        # Polars 1 stops at a period's type, so Arrow's schema is put under another key.
        has_periods = '"period[' in (noted or "")
        frame = _frame(b"arrow:unused".join(raw.rsplit(b"ARROW:schema", 1)) if has_periods else raw)
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
        raise InputError("The Parquet file is truncated or damaged. Download it again.") from None
    if noted:
        try:
            return Content([_as_pandas_had_it(frame, json.loads(noted), raw, request.headings())])
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError, pl.exceptions.PolarsError):
            said = "What pandas noted of the index and the types does not fit, and was not used."
            return Content([from_frame(frame)], notes=[note(said)])
    return Content([from_frame(frame)])


def _frame(raw: bytes) -> pl.DataFrame:
    scan = pl.scan_parquet(io.BytesIO(raw))
    cells = scan.select(pl.len()).collect().item() * len(scan.collect_schema())
    if cells > limits.CELLS:
        said = f"The file holds {cells:,} cells, and the limit is {limits.CELLS:,}. "
        raise InputError(said, limits.SAVE_LESS)
    return scan.collect()


def _as_pandas_had_it(
    frame: pl.DataFrame, noted: dict[str, Any], raw: bytes, asked: Collection[str]
) -> Table:
    """Return the table with the index, headings and types that pandas noted.

    A column that was `asked` for by its name in the file keeps that name.
    """
    described = {each.get("field_name") or each["name"]: each for each in noted["columns"]}
    columns = {name: frame[name] for name in frame.columns if name not in noted["index_columns"]}
    is_nested = len(noted.get("column_indexes", ())) > 1
    headers = [_spelled(name) if is_nested and name not in asked else name for name in columns]
    for level in noted["index_columns"]:
        if isinstance(level, str):
            name, cells = level if level in asked else described[level]["name"], frame[level]
        elif len(steps := range(level["start"], level["stop"], level["step"])) == frame.height:
            name, cells = level["name"], pl.Series(steps)
        else:
            continue  # rows were taken out since
        if is_index_read(name, cells.dtype.is_integer(), headers):
            headers.append("index" if name is None else str(name))
            columns[cells.name] = cells
    table = from_columns(headers, list(columns.values()))
    for at, name in enumerate(columns):
        _restore(table, at, described.get(name, {}), raw)
    return table


def _spelled(name: str) -> str:
    """A heading of several levels, which is saved as the text of a tuple."""
    with suppress(SyntaxError, ValueError, TypeError, MemoryError, RecursionError):
        return " ".join(map(str, ast.literal_eval(name))) if name.startswith("(") else name
    return name


def _restore(table: Table, column: int, described: dict[str, Any], raw: bytes) -> None:
    """Give a column the type that it had in pandas."""
    cells, more = table.columns[column], described.get("metadata") or {}
    kind, _, unit = str(described.get("numpy_type")).removesuffix("]").partition("[")
    if kind == "period":
        table.columns[column], table.typed[column] = from_periods(cells, unit)
    elif kind == "timedelta64" and cells.dtype.is_integer():
        table.columns[column] = pl.Series(cells.to_numpy().astype(f"m8[{unit}]").astype("m8[ns]"))
    elif cells.dtype == pl.Datetime:
        table.columns[column] = as_days(cells)
    elif more.get("ordered"):
        is_text = cells.dtype in (pl.String, pl.Categorical, pl.Enum)
        scale = _categories(raw, cells.name) if is_text else []
        if len(scale) == more["num_categories"]:
            table.columns[column] = cells.cast(pl.String).cast(pl.Enum(scale))
        else:
            said = f"The file does not keep the sequence of {quote(cells.name)}'s categories. "
            table.notes.append(note(said, "To rank by it, list them in ", Option("grades"), "."))


def _categories(raw: bytes, name: str) -> list[str]:
    """A column's dictionary in its own sequence, which polars does not keep."""
    from arro3.core import dictionary_dictionary
    from arro3.io import read_parquet

    with suppress(Exception):  # arro3 has no class of its own for a file that it cannot read
        first_row = read_parquet(io.BytesIO(raw), batch_size=1).read_next_batch()
        return pl.Series(dictionary_dictionary(first_row.column(name))).cast(pl.String).to_list()
    return []


def from_periods(counts: pl.Series, frequency: str) -> tuple[pl.Series, pl.Series]:
    """The periods as pandas writes them, and times that lie in the same sequence.

    >>> [from_periods(pl.Series([245]), each)[0][0] for each in ("Y-DEC", "Q-DEC", "M", "W-SUN")]
    ['2215', '2031Q2', '1990-06', '1974-09-02/1974-09-08']
    """
    unit, _, last = frequency.lstrip("0123456789").partition("-")
    unit, numbers = _UNITS.get(unit, unit), counts.fill_null(0).to_numpy()
    if unit == "Q":
        texts = [f"{1970 + n // 4}Q{n % 4 + 1}" for n in numbers.tolist()]
    elif unit == "W":
        ends = np.datetime64("1969-12-28") + 7 * numbers + _DAYS.index(last or "SUN")
        texts = [f"{end - 6}/{end}" for end in ends]
    elif unit == "B":
        texts = np.busday_offset(np.datetime64("1970-01-01"), numbers).astype(str).tolist()
    else:
        times = numbers.astype(f"M8[{unit}]").astype("M8[m]" if unit == "h" else f"M8[{unit}]")
        texts = [text.replace("T", " ") for text in times.astype(str).tolist()]
    return pl.Series(texts, dtype=pl.String).set(counts.is_null(), None), counts.cast(pl.Datetime)
