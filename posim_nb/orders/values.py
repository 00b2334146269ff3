"""Users' items as values that polars and JSON can hold."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import polars as pl


def plain(value: Any) -> Any:
    """Text, a finite number or None: NaN becomes None, and anything else its text."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if isinstance(value, str | int | None) else str(value)


def json_rows(table: pl.DataFrame) -> list[dict[str, object]]:
    """A table's rows, with each value made `plain`."""
    return [{key: plain(value) for key, value in row.items()} for row in table.to_dicts()]


def item_column(items: Sequence[Hashable]) -> pl.Series:
    """The items as they are if all are integers or all are floats, else as text."""
    kinds = set(map(type, items))
    if kinds and all(issubclass(kind, int | np.integer | float) for kind in kinds):
        numbers = np.array(items)
        if numbers.dtype.kind == "i" or all(issubclass(kind, float) for kind in kinds):
            return pl.Series("item", numbers)
    return pl.Series("item", items if kinds == {str} else list(map(str, items)), pl.String)
