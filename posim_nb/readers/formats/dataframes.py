"""Data frames as tables. Their headers and types are taken as they are."""

from __future__ import annotations

from typing import Any

import polars as pl

from posim_nb.readers.content.table import Table, from_columns


def is_frame(source: object) -> bool:
    # By name, since pandas is not a dependency.
    is_pandas = any(
        kind.__module__.startswith("pandas") and kind.__name__ in ("DataFrame", "Series")
        for kind in type(source).__mro__
    )
    return is_pandas or isinstance(source, pl.DataFrame | pl.LazyFrame)


def from_frame(frame: Any) -> Table:
    if isinstance(frame, pl.LazyFrame):
        frame = frame.collect()
    if isinstance(frame, pl.DataFrame):
        return from_columns(frame.columns, frame.get_columns())
    if frame.ndim == 1:
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    headers = [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in frame.columns]
    columns = [_from_pandas(frame.iloc[:, at]) for at in range(frame.shape[1])]
    # The index goes last, so that positions are those of the frame's own columns.
    for level, name in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        if (name is not None or values.dtype.kind not in "iu" or len(columns) == 1) and (
            name not in headers
        ):
            headers.append("index" if name is None else str(name))
            columns.append(_from_pandas(values))
    return from_columns(headers, columns)


def _from_pandas(values: Any) -> pl.Series:
    """Converted by hand, because polars would need pyarrow and refuses mixed columns."""
    array = values.to_numpy()
    if array.dtype.kind in "iuf" and array.dtype == values.dtype:
        return pl.Series(array, nan_to_null=True)
    cells = [
        None if gap else cell for cell, gap in zip(values.tolist(), values.isna(), strict=True)
    ]
    if any(isinstance(cell, list | tuple) for cell in cells):
        lists = [cell if isinstance(cell, list | tuple) else [cell] * bool(cell) for cell in cells]
        return pl.Series([[str(step) for step in cell] for cell in lists], dtype=pl.List(pl.String))
    texts = [c if c is None or isinstance(c, str) else str(c).removesuffix(".0") for c in cells]
    return pl.Series(texts, dtype=pl.String)
