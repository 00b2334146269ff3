"""The periods of pandas, which a Parquet file holds as counts from 1970."""

from __future__ import annotations

import numpy as np
import polars as pl

_DAYS = ("SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT")
_UNITS = {"A": "Y", "H": "h", "T": "m", "min": "m", "S": "s", "L": "ms", "U": "us", "N": "ns"}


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
