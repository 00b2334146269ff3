"""The menus that choose a table's columns. They start from what `read` would pick."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from posim_nb.errors import InputError
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.candidate import DOUBTFUL
from posim_nb.readers.guessing.candidate import Candidate as Reading
from posim_nb.readers.guessing.candidate import plain_candidate as plain_reading
from posim_nb.readers.guessing.items import item_columns
from posim_nb.readers.guessing.survey import candidates as readings
from posim_nb.readers.request import Request
from posim_nb.readers.tables.grades import likely_order, recognise
from posim_nb.widgets.picker.controls import CHOOSE, NOTHING, Arranger, menu, refill, show

_LEVELS = "levels"
_KINDS = [
    CHOOSE,
    ("ranks: low is better", "rank"),
    ("scores: high is better", "score"),
    ("grades", "grade"),
    ("each item's parent", "parent"),
    ("paths from the root", "path"),
]
_REPEATS = [("leave out if they differ", "drop"), ("keep the best row", "best")]
_DECIMALS = [("detect", NOTHING), ("point: 1,234.5", "."), ("comma: 1.234,5", ",")]
_MOST_VALUES = 500


class Form:
    def __init__(self, on_change: Callable[[], None]) -> None:
        self.column, self.kind = menu("Ordered by"), menu("which holds", _KINDS)
        self.grades = Arranger("Best grade first", on_change)
        self.levels = Arranger("Top level first", on_change)
        self.item, self.alias = menu("Items"), menu("Also match by")
        self.where, self.wanted = menu("Only rows where"), menu("is")
        self.repeats, self.decimal = (
            menu("Repeated items", _REPEATS),
            menu("Decimal mark", _DECIMALS),
        )
        main = [self.column, self.kind, self.grades.box, self.levels.box, self.item]
        rest = [self.where, self.wanted, self.alias, self.repeats, self.decimal]
        self.box = widgets.VBox([*main, *rest])
        self._on_change, self._filling = on_change, False
        self._table: Table
        self._readings: list[Reading] = []
        follow = {self.column: self._column_chosen, self.kind: self._kind_chosen}
        follow[self.where] = self._where_chosen
        for control in (self.column, self.kind, self.item, *rest):
            control.observe(lambda change: self._changed(follow.get(change.owner)), "value")

    def offer(self, table: Table) -> None:
        """Fill the menus for a table, without calling `on_change`."""
        self._table, self._readings = table, readings(table, Request())
        columns = [(self._title(column), column) for column in range(table.width)]
        plain = plain_reading(self._readings)
        self._filling = True
        try:
            choices = [CHOOSE, *columns, ("several columns, one for each level", _LEVELS)]
            refill(self.column, choices, NOTHING if plain is None else self._column_of(plain))
            refill(self.item, [CHOOSE, *columns], NOTHING)
            refill(self.alias, [("nothing else", NOTHING), *columns], NOTHING)
            refill(self.where, [("(all rows)", NOTHING), *columns], NOTHING)
            self.repeats.value, self.decimal.value = "drop", NOTHING
            self._column_chosen()
            self._where_chosen()
        finally:
            self._filling = False

    def missing(self) -> str | None:
        """What still has to be chosen."""
        if self.column.value == NOTHING:
            return "Choose the column that orders the items."
        if self._shape is None:
            return "Choose what that column holds."
        if self._shape not in ("path", _LEVELS) and self.item.value == NOTHING:
            return "Choose the column of items."
        return None

    def options(self) -> dict[str, Any]:
        """The choices, as options of `read`."""
        name, shape = self._table.reference, str(self._shape)
        options: dict[str, Any] = {}
        if shape not in ("path", _LEVELS):
            options["item"] = name(self.item.value)
        options[shape] = self.levels.values if shape == _LEVELS else name(self.column.value)
        if shape == "grade":
            options["grades"] = self.grades.values
        if self.where.value != NOTHING:
            options["where"] = {name(self.where.value): self.wanted.value}
        if self.alias.value != NOTHING:
            options["aliases"] = [name(self.alias.value)]
        if shape in ("rank", "score", "grade") and self.repeats.value != "drop":
            options["duplicates"] = self.repeats.value
        if shape in ("rank", "score") and self.decimal.value:
            options["decimal"] = self.decimal.value
        return options

    @property
    def _shape(self) -> str | None:
        return _LEVELS if self.column.value == _LEVELS else self.kind.value or None

    def _title(self, column: int) -> str:
        name = self._table.reference(column)
        return (
            name if isinstance(name, str) else f"column {name}, from {self._table.example(column)}"
        )

    def _column_of(self, reading: Reading) -> int | str:
        shape = str(Request(**reading.options).shape)
        return _LEVELS if shape == _LEVELS else self._table.find(reading.options[shape], shape)

    def _changed(self, then: Callable[[], None] | None) -> None:
        if self._filling:
            return
        self._filling = True
        try:
            if then is not None:
                then()
        finally:
            self._filling = False
        self._on_change()

    def _column_chosen(self) -> None:
        chosen, table = self.column.value, self._table
        reading = next((r for r in self._readings if self._column_of(r) == chosen), None)
        if chosen == _LEVELS:
            every = [table.reference(column) for column in range(table.width)]
            self.levels.offer(reading.options[_LEVELS] if reading else every)
        elif reading is None or (reading.strength == DOUBTFUL and "score" in reading.options):
            self.kind.value = NOTHING  # bare numbers do not say which end is better
        else:
            self.kind.value = Request(**reading.options).shape
        self._kind_chosen()

    def _kind_chosen(self) -> None:
        shape, column = self._shape, self.column.value
        has_items = shape in ("rank", "score", "grade", "parent") and column != NOTHING
        if shape == "grade" and column != NOTHING:
            cells = self._table.text(column)
            self.grades.offer(recognise(cells) or likely_order(cells)[:_MOST_VALUES])
        if has_items and self.item.value in (NOTHING, column):
            try:
                found = item_columns(self._table, Request(**{str(shape): column}))
            except InputError:
                found = []
            self.item.value = found[0] if len(found) == 1 else NOTHING
        show(self.kind, column not in (NOTHING, _LEVELS))
        show(self.grades.box, shape == "grade" and has_items)
        show(self.levels.box, shape == _LEVELS)
        show(self.item, has_items)
        show(self.repeats, has_items and shape != "parent")
        show(self.decimal, has_items and shape in ("rank", "score"))

    def _where_chosen(self) -> None:
        column = self.where.value
        values = []
        if column != NOTHING:
            values = self._table.text(column).drop_nulls().unique().sort()[:_MOST_VALUES].to_list()
        refill(self.wanted, values, values[-1] if values else None)
        show(self.wanted, column != NOTHING)
