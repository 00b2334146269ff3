"""The columns that the order did not use, kept as evidence of who is who."""

from __future__ import annotations

import polars as pl

from posim_nb.readers.content.table import Table
from posim_nb.readers.request import IMPLIED, Request


def other_columns(
    table: Table, request: Request, label: int | None, rows: pl.Series | None
) -> pl.DataFrame | None:
    """The unused columns as text, or None. What is tidy already is not copied."""
    named = [c for c in request.columns() if c not in (request.aliases or ())]
    used = {label, *(table.find(column, "column") for column in named)}
    used |= {c for c, header in enumerate(table.headers) if header in IMPLIED}
    if request.item_columns[1:]:
        used.add(table.width - 1)  # the names that were made of them
    kept: dict[str, pl.Series] = {}
    for column in table.distinct_columns():
        if column in used or _is_measure(table.columns[column]):
            continue
        cells = table.columns[column] if table.seems_clean(column) else table.text(column)
        name = table.headers[column] or f"column {column}"
        kept[f"{name} ({column})" if name in kept else name] = cells
    if not kept:
        return None
    frame = pl.DataFrame(kept)
    return frame if rows is None else frame.select(pl.all().gather(rows))


def _is_measure(cells: pl.Series) -> bool:
    """Whether a column holds typed fractions, which identify nothing."""
    return cells.dtype.is_float() and bool((cells.head(2000).fill_nan(None) % 1 != 0).any())
