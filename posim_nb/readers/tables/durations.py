"""Times and durations, in seconds."""

from __future__ import annotations

import polars as pl

from posim_nb.readers.content.table import Table, remembered

_AMOUNT = r"[0-9]+(?:[.,][0-9]+)?"
_CLOCK = (
    r"^\+?(?:(?<d>[0-9]+) days?,? )?(?:(?<h>[0-9]+):)?(?<m>[0-9]+):(?<s>[0-5][0-9](?:[.,][0-9]+)?)$"
)
_REMARKS = r"(?: ?(?:\[[^\]]*\]|\([^)]*\)|[†‡*]|±.*))+$"
_NAMES = {
    "d": "d|days?",
    "h": "h|hrs?|hours?",
    "m": "m|mins?|minutes?|'|′",
    "s": "s|secs?|seconds?|\"|''|″",
    "ms": "ms",
    "us": "[uµμ]s",
    "ns": "ns",
}
_SECONDS = {"d": 86_400, "h": 3600, "m": 60, "s": 1, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}
_UNITS = "".join(rf"(?:(?<{unit}>{_AMOUNT}) ?(?:{names})t? ?)?" for unit, names in _NAMES.items())
_WORDED = rf"^\+?(?:pt?)?{_UNITS}$"
# 1.2m may be millions or metres, and 1990s is a decade.
_UNSURE = rf"^{_AMOUNT} ?[md']$|^\d{{3}}0s$|^pt?$|^\+?$"


@remembered
def is_durations(table: Table, column: int) -> bool:
    """Whether the column holds times or durations."""
    dtype = table.typed.get(column, table.columns[column]).dtype
    if dtype in (pl.Duration, pl.Time):
        return True
    cells = table.sample(column).drop_nulls()
    if not cells.cast(pl.Float64, strict=False).has_nulls():
        return False
    if not cells.str.contains(r"[0-9][ ]?[:'′\"″a-df-zA-DF-Zµμ]").any():
        return False
    cells = cells.str.to_lowercase().str.replace(_REMARKS, "")
    is_time = cells.str.contains(_CLOCK) | cells.str.contains(_WORDED)
    sure = (is_time & ~cells.str.contains(_UNSURE)).sum()
    is_bare = cells.str.contains(rf"^\+?{_AMOUNT}$")
    return sure > 0 and 2 * (is_time | is_bare).sum() > cells.str.contains(r"\d").sum()


def typed_seconds(cells: pl.Series) -> pl.Series:
    if cells.dtype == pl.Duration:
        per_second = {"ms": 1e3, "us": 1e6, "ns": 1e9}[cells.dtype.time_unit]  # type: ignore[attr-defined]
        return cells.to_physical() / per_second
    return cells.to_physical() / 1e9 if cells.dtype == pl.Time else cells.cast(pl.Float64)


def seconds(cells: pl.Series) -> pl.Series:
    """Each cell in seconds. +5.1 is that much behind the one time that has no plus.

    >>> seconds(pl.Series(["1:01.5", "1h 2m", "250 ms", "59,8", "PT1M", "DNF"])).to_list()
    [61.5, 3720.0, 0.25, 59.8, 60.0, None]
    >>> seconds(pl.Series(["1:00:00", "+5.5s", "+1:02"])).to_list()
    [3600.0, 3605.5, 3662.0]
    """
    cells = (
        cells.str.to_lowercase()
        .str.replace(_REMARKS, "")
        .str.replace(r"^(\d{1,3}),(\d{3})( ?[muµμn]s)$", "${1}${2}${3}")
        .str.replace(rf"^\+? ?{_AMOUNT}$", "${0}s")
        .str.replace(r"^\+ ", "+")
    )
    total = _summed(cells, _CLOCK).fill_null(_summed(cells, _WORDED))
    is_gap = cells.str.starts_with("+").fill_null(False)
    if is_gap.any():
        lead = total.filter(~is_gap).min()
        total = total.zip_with(~is_gap, total + (0.0 if lead is None else lead))
    return total.round(9)


def _summed(cells: pl.Series, pattern: str) -> pl.Series:
    found = cells.str.extract_groups(pattern).struct.unnest()
    each = [pl.col(u).str.replace(",", ".").cast(pl.Float64) * _SECONDS[u] for u in found.columns]
    is_read = pl.any_horizontal(pl.all().is_not_null())
    return found.select(pl.when(is_read).then(pl.sum_horizontal(each))).to_series()
