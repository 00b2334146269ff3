"""What all charts share: their look, and the checks of the table that they are given.

The look is set on their parts, so they can still be combined.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import altair as alt
import polars as pl

from posim_nb import palette
from posim_nb.errors import InputError, check_option
from posim_nb.messages import some
from posim_nb.wording.scores import LABELS

WIDTH, HEIGHT = 440, 280
TEXT: dict[str, Any] = {"labelFontSize": 12, "titleFontSize": 13}
# A faint grey grid suits the light theme and the dark one alike.
AXIS: dict[str, Any] = TEXT | {"gridColor": palette.GREY, "gridOpacity": 0.25, "labelFlush": False}
HEADER = alt.Header(labelFontSize=14, labelFontWeight="bold")
RAMP = ("#f7fbff", palette.SKY, palette.BLUE, "#00304d")
_ALTAIR_MAX_ROWS = 5000


def tip(field: str, title: str, form: str | None = None) -> alt.Tooltip:
    """A line of a tooltip: a number in the given format, or else text."""
    if form is None:
        return alt.Tooltip(f"{field}:N", title=title)
    return alt.Tooltip(f"{field}:Q", title=title, format=form)


def checked(table: object, columns: Sequence[str], maker: str) -> pl.DataFrame:
    """Return the table, refusing one that is empty or lacks a column. `maker` is its call."""
    if not isinstance(table, pl.DataFrame):
        raise InputError(f"Expected the table from {maker}, not a {type(table).__name__}.")
    if missing := [name for name in columns if name not in table.columns]:
        raise InputError(
            f"The table lacks {some(missing, 9)}; it has {some(table.columns, 9)}. "
            f"Pass the table from {maker}."
        )
    if table.is_empty():
        raise InputError(f"The table from {maker} has no rows, so there is nothing to draw.")
    return table


def of_measures(
    table: pl.DataFrame, measures: str | Iterable[str] | None, usual: Sequence[str]
) -> tuple[pl.DataFrame, list[str]]:
    """The rows of the wanted measures, under the names that readers know, and those names."""
    present = table["measure"].unique(maintain_order=True).to_list()
    if measures is None:
        measures = [name for name in usual if name in present] or present
    wanted: list[Any] = [measures] if isinstance(measures, str) else list(measures) or [None]
    for name in wanted:
        check_option("measures", name, present)
    rows = table.filter(pl.col("measure").is_in(wanted))
    names = [LABELS.get(name, name) for name in dict.fromkeys(wanted)]
    return rows.with_columns(pl.col("measure").replace(LABELS)), names


def data(table: pl.DataFrame) -> Any:
    """The table itself, or its rows written out if Altair would refuse so many."""
    table = table.fill_nan(None)
    return table if len(table) <= _ALTAIR_MAX_ROWS else alt.InlineData(values=table.to_dicts())
