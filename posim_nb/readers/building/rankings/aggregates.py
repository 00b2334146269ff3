"""Rows that sum up others, such as regions and World, ranked among what they sum up."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.messages import Option, quote, say, some
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table, listed
from posim_nb.readers.request import Request

_WHOLE = r"(?i)^(the )?(world|global|all( \w+)?|overall|(\w+ )?(totals?|average|mean)|sum)$"
_GROUP = r"(?i)\b(world|total|average|aggregates?|income|all countries)\b"
_HEADING = r"(?i)^(\w+ ){0,3}(regions|aggregates|totals|averages|groups|groupings|memo\w*)\b"
_AREAS = vocabulary.PLACE | {"countries", "entity", "region", "area", "state", "economy", "nation"}
_MOST_ROWS = 20_000  # published tables with regions below them are far shorter


def check_aggregates(
    table: Table, item: int, column: int, values: NDArray[Any], request: Request
) -> None:
    """Warn of rows that sum up others. They stay, since Total is also a company."""
    names, is_ranked = table.text(item), ~np.isnan(values)
    if len(table) <= _MOST_ROWS and (block := _block_below(table, item, is_ranked)):
        start, empty = block
        rows = (np.flatnonzero(is_ranked[start:]) + start).tolist()
        said = f"{some(names.gather(rows).to_list())} ({table.at(rows)}) may sum up other rows"
        said = f"In a block of its own below the table, {said}"
        gap = None if empty is None else {table.reference(empty): {"not": None}}
        _caution(table, request, said, gap or _without(table, item, rows))
    elif (top := _sum_of_the_others(names, values)) is not None:
        which = f"{quote(names[top])} ({table.at([top])})"
        said = f"{which} is the sum of the others in {table.title(column)}"
        _caution(table, request, said, _without(table, item, [top]))
    elif len(table) <= _MOST_ROWS and vocabulary.says(table.headers[item], _AREAS):
        rows = np.flatnonzero(names.str.contains(_GROUP).to_numpy() & is_ranked).tolist()
        if 0 < len(rows) < len(table) / 2:
            said = f"{some(names.gather(rows).to_list())} ({table.at(rows)}) may sum up other rows"
            _caution(table, request, said, _without(table, item, rows))


def _block_below(
    table: Table, item: int, is_ranked: NDArray[np.bool_]
) -> tuple[int, int | None] | None:
    """Where the rows after a gap or a heading begin, and a column that is empty from there on."""
    names, whole = table.text(item), table.whole or table
    if is_ranked.all() and whole.rows[-1] - whole.rows[0] < len(whole):  # no heading and no gap
        return None
    after_gaps = whole.rows.filter(whole.rows.diff() > 1)
    is_heading = ~pl.Series(is_ranked) & names.str.contains(_HEADING)
    starts = (table.rows.is_in(after_gaps.implode()) | is_heading).arg_true()
    for start in starts.filter(starts >= max(2, len(table) // 3)).head(50):
        if not is_ranked[start:].any():
            break
        empty = next((c for c in range(table.width) if _ends_at(table.text(c), start)), None)
        is_last = start == starts[-1] and names[start:].str.contains(_WHOLE).any()
        if empty is not None or is_heading[start] or is_last:
            return start, empty
    return None


def _ends_at(cells: pl.Series, start: int) -> bool:
    return not cells[:start].has_nulls() and not cells[start:].count()


def _sum_of_the_others(names: pl.Series, values: NDArray[Any]) -> int | None:
    values = np.where(np.abs(values) < 1e300, values, 0)
    top = int(values.argmax())
    if values.min() < 0:
        return None
    rest, others = values.sum() - values[top], np.count_nonzero(values) - 1
    if re.search(_WHOLE, names[top]):
        return top if others > 1 and np.isclose(values[top], rest, rtol=0.02) else None
    # With no word for it, only a sum that is unlikely by chance, as 8 = 4 + 2 + 1 + 1 is not.
    is_rare = others > 3 and (values[top] > 200 or values[top] % 1)
    return top if is_rare and np.isclose(values[top], rest, rtol=1e-4) else None


def _without(table: Table, item: int, rows: list[int]) -> dict[Any, Any]:
    names = table.text(item).gather(rows).unique(maintain_order=True).to_list()
    return {table.reference(item): {"not": names if names[1:] else names[0]}}


def _caution(table: Table, request: Request, said: str, where: dict[Any, Any]) -> None:
    wanted = dict(request.where or {})
    for column, rule in where.items():
        if isinstance(earlier := wanted.get(column), Mapping):
            rule = {"not": [*listed(earlier["not"]), *listed(rule["not"])]}
        wanted[column] = rule
    remedy = say(". To leave that out, pass ", Option("where", wanted), ".")
    table.caution(said, remedy)
