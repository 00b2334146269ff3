"""Different items of one name, told apart: Low Tide (1961) and Low Tide (2019)."""

from __future__ import annotations

from dataclasses import replace

import polars as pl

from posim_nb.messages import note, some
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.names import is_sentences, is_years

_LONGEST = 60


def told_apart(table: Table, item: int, used: list[int]) -> Table:
    names = table.text(item)
    rows = names.is_duplicated().arg_true()
    if rows.is_empty():
        return table
    part = table.take(rows)
    # A row that is there twice, cell for cell, is one item.
    whole = pl.DataFrame({str(column): part.text(column) for column in range(table.width)})
    first = whole.select(pl.struct(pl.all()).is_first_distinct()).to_series()
    differ = part.text(item).filter(first)
    is_namesake = part.text(item).is_in(differ.filter(differ.is_duplicated()).implode())
    if not is_namesake.any():
        return table
    rows, part, whole = (
        rows.filter(is_namesake),
        part.take(is_namesake.arg_true()),
        whole.filter(is_namesake),
    )
    column = _telling_column(part, item, used)
    own_row = whole.with_columns(row=part.rows).select(pl.first("row").over(whole.columns))["row"]
    marks = pl.DataFrame({"name": part.text(item), "row": own_row}).with_columns(
        mark=pl.lit(None, pl.String) if column is None else part.text(column)
    )
    is_shared = pl.col("row").n_unique().over("name", "mark") > 1
    numbered = pl.concat_str("mark", pl.format("row {}", "row"), separator=", ", ignore_nulls=True)
    mark = pl.when(is_shared | pl.col("mark").is_null()).then(numbered).otherwise("mark")
    renamed = marks.select(pl.format("{} ({})", "name", mark)).to_series()
    by = "their rows" if column is None else table.title(column)
    shown = some(renamed.unique(maintain_order=True).to_list())
    said = note(f"Told apart by {by} the items that share a name: {shown}.")
    columns = list(table.columns)
    columns[item] = names.clone().scatter(rows, renamed)
    return replace(table, columns=columns, notes=[*table.notes, said])


def _telling_column(part: Table, item: int, used: list[int]) -> int | None:
    """The column that parts the most namesakes. A measure would change by the next edition."""
    whole = part.whole or part
    ranking = []
    for column in sorted(set(part.distinct_columns()) - {item, *used}):
        cells, header = part.text(column), part.headers[column]
        is_date = vocabulary.says(header, vocabulary.TIME) or is_years(whole, column)
        is_id = vocabulary.is_id(header)
        is_number = 2 * cells.str.contains(r"^[^\p{L}]*$").sum() > cells.count()
        is_long = (cells.str.len_chars() > _LONGEST).any() or is_sentences(part, column)
        is_value = vocabulary.says(header, vocabulary.GRADE | vocabulary.SCORE)
        if not (is_long or is_value or (is_number and not is_date and not is_id)):
            pairs = pl.DataFrame({"name": part.text(item), "cell": cells}).drop_nulls().n_unique()
            ranking.append((-pairs, not is_date, is_number, column))
    best = min(ranking, default=None)
    return best[-1] if best and -best[0] > part.text(item).n_unique() else None
