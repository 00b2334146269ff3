"""Data frames as tables. Their headers and types are taken as they are."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np
import polars as pl

from posim_nb.orders.inputs import is_missing
from posim_nb.readers.content.table import Table, from_columns

_LISTS = (list, tuple, np.ndarray)


def is_frame(source: object) -> bool:
    # By name, since pandas is not a dependency.
    is_pandas = any(
        kind.__module__.startswith("pandas") and kind.__name__ in ("DataFrame", "Series")
        for kind in type(source).__mro__
    )
    return is_pandas or isinstance(source, pl.DataFrame | pl.LazyFrame)


def from_frame(frame: Any) -> Table:
    """Return a frame of polars or pandas as a table, with an index that says anything."""
    if isinstance(frame, pl.LazyFrame):
        frame = frame.collect()
    if isinstance(frame, pl.DataFrame):
        return from_columns(frame.columns, frame.get_columns())
    if frame.ndim == 1:
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    headers = [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in frame.columns]
    sources = [frame.iloc[:, at] for at in range(frame.shape[1])]
    # The index goes last, so that positions are those of the frame's own columns.
    for level, name in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        if is_index_read(name, values.dtype.kind in "iu", headers):
            headers.append("index" if name is None else str(name))
            sources.append(values)
    columns = list(map(_from_pandas, sources))
    texts = [at for at, cells in enumerate(columns) if cells.dtype == pl.String]
    typed = {at: cells for at in texts if (cells := _typed(sources[at])) is not None}
    return replace(from_columns(headers, columns), typed=typed)


def is_index_read(name: object, is_integer: bool, headers: list[str]) -> bool:
    """Whether a level of an index says anything. Unnamed numbers only count the rows."""
    return (name is not None or not is_integer or len(headers) == 1) and name not in headers


def as_days(times: pl.Series) -> pl.Series:
    """Times as dates, if all are at midnight, which is how pandas holds and shows a date."""
    return times.dt.date() if (times.dt.time() == time()).all() else times


def _from_pandas(values: Any) -> pl.Series:
    """Return a pandas column as a series.

    Converted by hand, because polars would need pyarrow and refuses mixed columns.
    """
    if getattr(values.dtype, "ordered", False):
        scale = pl.Enum(list(dict.fromkeys(map(_text, values.dtype.categories))))
        codes = pl.Series(np.asarray(getattr(values, "cat", values).codes)).replace(-1, None)
        return pl.Series(list(map(_text, values.dtype.categories)), dtype=scale).gather(codes)
    array = values.to_numpy()
    if array.dtype.kind == "m":
        return pl.Series(array.astype("timedelta64[ns]"))
    if array.dtype.kind == "M" and (days := as_days(_times(array))).dtype == pl.Date:
        return days
    if array.dtype.kind in "iuf" and array.dtype == values.dtype:
        native = np.float64 if array.itemsize > 8 else array.dtype.newbyteorder("=")
        return pl.Series(array.astype(native, copy=False), nan_to_null=True)
    cells = [
        None if gap else cell for cell, gap in zip(values.tolist(), values.isna(), strict=True)
    ]
    if any(isinstance(cell, _LISTS) for cell in cells):
        lists = [c if isinstance(c, _LISTS) else [c] * (c not in (None, "")) for c in cells]
        steps = [[None if is_missing(step) else _text(step) for step in cell] for cell in lists]
        return pl.Series(steps, dtype=pl.List(pl.String))
    kinds = set(map(type, cells)) - {type(None)}
    if len(kinds) == 1 and kinds <= {int, float, timedelta, time, date}:
        with suppress(OverflowError, TypeError):
            return pl.Series(cells)
    return pl.Series([c if c is None else _text(c) for c in cells], dtype=pl.String)


def _text(cell: object) -> str:
    return cell if isinstance(cell, str) else str(cell).removesuffix(".0")


def _times(array: Any) -> pl.Series:
    return pl.Series(array.astype("datetime64[us]"))


def _typed(values: Any) -> pl.Series | None:
    """The numbers or times that a column shows as text, as 2.125 beside "201–250", or 2031Q1."""
    if str(values.dtype).startswith("period"):
        return _times(values.array.to_timestamp().to_numpy())
    if values.dtype.kind == "M":
        return _times(values.to_numpy("datetime64[us]"))
    if values.dtype != object:
        return None
    cells = values.tolist()
    for kind, dtype in ((timedelta, pl.Duration("us")), (float, pl.Float64())):
        own = [c if isinstance(c, kind) and not is_missing(c) else None for c in cells]
        if any(cell is not None for cell in own):
            return pl.Series(own, dtype=dtype)
    days = [_instant(c) if isinstance(c, date) and not is_missing(c) else None for c in cells]
    return pl.Series(days, dtype=pl.Datetime("us")) if 2 * days.count(None) < len(days) else None


def _instant(day: date) -> datetime:
    if not isinstance(day, datetime):
        return datetime.combine(day, time())
    return day.replace(tzinfo=None) - (day.utcoffset() or timedelta())
