"""Different items of one name, told apart: Low Tide (1961) and Low Tide (2019)."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace

import polars as pl

from posim_nb.messages import note, some
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.tables.profile import PROSE, profile

_LONGEST, _MOST_COLUMNS = 60, 3


def told_apart(table: Table, item: int, used: list[int]) -> tuple[Table, dict[Hashable, Hashable]]:
    """The table with its namesakes renamed, and their new names by those of the first release."""
    names = table.text(item)
    rows = names.is_duplicated().arg_true()
    part = table.take(rows)
    # A row that is there twice, cell for cell, is one item.
    whole = pl.DataFrame({str(column): part.text(column) for column in range(table.width)})
    differ = part.text(item).filter(whole.select(pl.struct(pl.all()).is_first_distinct())[:, 0])
    is_namesake = part.text(item).is_in(differ.filter(differ.is_duplicated()).implode())
    if not is_namesake.any():
        return table, {}
    rows, part = rows.filter(is_namesake), part.take(is_namesake.arg_true())
    own_row = whole.filter(is_namesake).with_columns(row=part.rows)
    first_rows = own_row.select(pl.first("row").over(whole.columns))["row"]
    columns = telling_columns(part, item, used)
    renamed = _marked(part, item, columns, first_rows)
    former = _marked(part, item, telling_columns(part, item, used, numbers=False)[:1], first_rows)
    by = " and ".join(map(table.title, columns)) or "their rows"
    shown = some(renamed.unique(maintain_order=True).to_list())
    said = note(f"Told apart by {by} the items that share a name: {shown}.")
    cells = list(table.columns)
    cells[item] = names.clone().scatter(rows, renamed)
    changed = {old: new for old, new in zip(former, renamed, strict=True) if old != new}
    return replace(table, columns=cells, notes=[*table.notes, said]), changed


def _marked(part: Table, item: int, columns: list[int], first_rows: pl.Series) -> pl.Series:
    """Each name with as many of its cells as it needs, and its row if they are not enough."""
    marks = pl.DataFrame({"name": part.text(item), "row": first_rows})
    marks = marks.with_columns(mark=pl.lit(None, pl.String))
    is_open = (pl.col("row").n_unique().over("name", "mark") > 1) | pl.col("mark").is_null()
    for cells in (*(pl.lit(part.text(c)) for c in columns), pl.format("row {}", "row")):
        longer = pl.concat_str("mark", cells, separator=", ", ignore_nulls=True).replace("", None)
        marks = marks.with_columns(mark=pl.when(is_open).then(longer).otherwise("mark"))
    return marks.select(pl.format("{} ({})", "name", "mark")).to_series()


def telling_columns(part: Table, item: int, used: list[int], *, numbers: bool = True) -> list[int]:
    """The fewest columns that part the namesakes in these rows, the most telling first.

    A measure would change by the next edition, so it serves only where nothing else does.
    """
    whole, drawbacks = part.whole or part, {}
    for column in sorted(set(part.distinct_columns()) - {item, *used}):
        cells, p = part.text(column), profile(whole, column)
        is_date = p.says(vocabulary.TIME) or p.is_years
        is_number = 2 * cells.str.contains(r"^[^\p{L}]*$").sum() > cells.count()
        is_amount = is_number and not is_date and not vocabulary.is_id(p.header)
        is_unfit = p.says(vocabulary.GRADE | vocabulary.SCORE) or p.share(PROSE) > 0.5
        if not (is_unfit or (cells.str.len_chars() > _LONGEST).any()) and numbers >= is_amount:
            is_measure = is_amount and ((p.variety > 0.5 and len(whole) > 10) or not p.is_whole)
            if not (is_amount and p.is_counter):
                drawbacks[column] = is_measure, is_amount, not is_date, is_number, column
    chosen: list[int] = []

    def parted(*columns: int) -> int:
        cells = {str(c): part.text(c) for c in (item, *chosen, *columns)}
        return pl.DataFrame(cells).drop_nulls(list(map(str, columns))).n_unique()

    while len(chosen) < _MOST_COLUMNS and (so_far := parted()) < len(part):
        gains = {c: gain for c in drawbacks if c not in chosen and (gain := parted(c) - so_far) > 0}
        if not gains:
            break
        chosen.append(min(gains, key=lambda c: (drawbacks[c][0], -gains[c], drawbacks[c])))
    return chosen
