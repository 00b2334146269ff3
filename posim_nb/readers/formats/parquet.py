"""Parquet files, read as the data frames that they hold."""

from __future__ import annotations

import io

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Either
from posim_nb.readers import limits
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.dataframes import from_frame
from posim_nb.readers.formats.format import Format
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source


def _recognises(source: Source) -> bool:
    raw = source.raw
    return raw.startswith(b"PAR1") and (raw.endswith(b"PAR1") or b"\0" in raw[:1000])


def _parse(source: Source, _: Request) -> Content:
    try:
        scan = pl.scan_parquet(io.BytesIO(source.raw))
        cells = scan.select(pl.len()).collect().item() * len(scan.collect_schema())
        if cells > limits.CELLS:
            raise InputError(
                f"The file holds {cells:,} cells, and the limit is {limits.CELLS:,}. "
                "Save only the rows and columns that you need",
                Either(", or pass them as a data frame.", ".", "."),
            )
        return Content([from_frame(scan)])
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
        raise InputError("The Parquet file is truncated or damaged. Download it again.") from None


FORMAT = Format("parquet", _recognises, _parse, is_binary=True)
