"""What follows from the choice of a column, so that the next menu is filled in where it can be."""

from __future__ import annotations

from typing import Any

from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.survey import options_for
from posim_nb.readers.tables.grades import likely_order, recognise

LEVELS = -1
"""In place of a column: several of them, one for each level."""
_MOST_VALUES = 500


def completed(options: dict[str, Any], table: Table) -> dict[str, Any]:
    """Turn the menus' own "filter" and "column" into options of `read`.

    "column" stays if the data does not say what it holds: bare numbers have no better end.
    """
    options = dict(options)
    if (column := options.pop("filter", None)) is not None:
        values = values_in(table, table.find(column, "where"))
        options["where"] = {column: values[-1] if values else ""}
    if (column := options.get("column")) is not None and (known := _ordering(table, column)):
        del options["column"]
        options |= known
    return options


def values_in(table: Table, column: int) -> list[str]:
    return table.text(column).drop_nulls().unique().sort().head(_MOST_VALUES).to_list()


def grades_in(table: Table, column: int) -> tuple[list[str], list[str]]:
    """The likely scale of a column, best first, and all its values."""
    cells = table.text(column)
    return list(recognise(cells) or likely_order(cells))[:_MOST_VALUES], values_in(table, column)


def _ordering(table: Table, column: str | int) -> dict[str, Any]:
    if column == LEVELS:
        every = [table.reference(at) for at in range(table.width)]
        return options_for(table, None) or {"levels": every}
    return options_for(table, table.find(column, "column"))
