"""The options of one file as menus, each showing what reading used."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from posim_nb.errors import InputError
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import MATRIX_COLUMN, MATRIX_ROW, ROW_ORDER
from posim_nb.readers.tables.grades import likely_order, recognise
from posim_nb.widgets.picker.files import LEVELS, MOST_VALUES, values_in
from posim_nb.widgets.picker.voice import HOLDS, LABELS, VALUES, Json, choice, packed, value_text

_HEADER_ROWS = 20
_MOST_PARTS = 10_000
_MATRIX_WAYS = {
    (MATRIX_ROW, MATRIX_COLUMN): "from a row down to a column",
    (MATRIX_COLUMN, MATRIX_ROW): "from a column down to a row",
}


def heading(table: Table, column: int) -> str:
    """Return a column's name in the menus."""
    reference, header = table.reference(column), table.headers[column]
    if isinstance(reference, str):
        return reference
    return f"{header} (column {column})" if header else f"column {column}"


def menu(label: str, choices: Sequence[Json], chosen: int) -> Json:
    return {"kind": "menu", "label": label, "choices": list(choices), "chosen": chosen}


def fixed_menu(option: str, used: Mapping[str, Any]) -> Json:
    """Return the menu of an option with a few fixed values.

    Its default is never passed, so the code stays short.
    """
    default, *others = VALUES[option]
    if option == "header":
        others += range(1, _HEADER_ROWS)
    texts = [value_text(option, value) for value in (default, *others)]
    current = value_text(option, used.get(option, default))
    if current not in texts:
        texts, others = [*texts, current], [*others, used[option]]
    choices = [choice(text, {option: v}) for text, v in zip(texts, [None, *others], strict=True)]
    return menu(LABELS[option], choices, texts.index(current))


def part_menu(option: str, names: Sequence[str], used: Mapping[str, Any]) -> Json:
    """Return the menu of sheets or voters. Nothing chosen for one of them holds for another."""
    names = names[:_MOST_PARTS]
    choices = [choice(name, {option: name}, whole=True) for name in names]
    return menu(LABELS[option], choices, _index(names, used.get(option)))


class TableMenus:
    """The menus that say which of a table's columns hold what."""

    def __init__(self, table: Table, used: Mapping[str, Any]) -> None:
        self.table, self.used = table, used
        self.references = [table.reference(at) for at in range(table.width)]
        self.shape = next((shape for shape in (*HOLDS, "levels") if shape in used), None)
        self.is_matrix = used.get("parent") in (MATRIX_ROW, MATRIX_COLUMN)
        item = used.get("item", [])
        self.items = list(item) if isinstance(item, list | tuple) else [item]

    def main(self) -> Iterator[Json]:
        if self.is_matrix:
            ways = [choice(text, {"parent": u, "item": v}) for (u, v), text in _MATRIX_WAYS.items()]
            yield menu("Links run", ways, int(self.used["parent"] == MATRIX_COLUMN))
            return
        yield from self._ordering()
        yield self._columns("item", "work it out")
        if len(self.items) > 1:
            yield from self._more_items()
        yield from self._where()

    def further(self) -> Iterator[Json]:
        if len(self.items) == 1 and self.shape in ("rank", "score", "grade"):
            yield from self._more_items()
        if self.shape not in ("path", "levels") and not self.is_matrix:
            yield self._columns("label", "work it out")
            yield self._columns("aliases", "nothing else")
        if self.shape in ("rank", "score", "grade"):
            yield fixed_menu("duplicates", self.used)
        if self.shape in ("rank", "score"):
            yield fixed_menu("decimal", self.used)
        if self.shape == "path":
            yield fixed_menu("path_separator", self.used)

    def _ordering(self) -> Iterator[Json]:
        several = choice("several columns, one for each level", {"column": LEVELS})
        by_rows = choice("the sequence of the rows", {"rank": ROW_ORDER})
        choices = [*self._each("column"), by_rows, several]
        if self.used.get("rank") == ROW_ORDER:
            yield menu(LABELS["column"], choices, choices.index(by_rows))
            return
        if self.shape == "levels":
            yield menu(LABELS["column"], choices, len(choices) - 1)
            yield _sequence("levels", self.used["levels"], self.references, {})
            return
        at = self._position(self.used.get(self.shape or "column"))
        yield menu(LABELS["column"], choices, at)
        if at < 0:
            return
        column = self.references[at]
        kinds = [choice(text, {shape: column}) for shape, text in HOLDS.items()]
        yield menu(LABELS["holds"], kinds, _index(list(HOLDS), self.shape))
        if self.shape == "grade":
            cells, every = self.table.text(at), values_in(self.table, at)
            likely = list(recognise(cells) or likely_order(cells))[:MOST_VALUES]
            yield _sequence("grades", self.used.get("grades", likely), every, {"grade": column})

    def _more_items(self) -> Iterator[Json]:
        """A menu for each further column that names the items, and one to add the second."""
        for place in range(1, max(len(self.items), 2)):
            before, after = self.items[:place], self.items[place + 1 :]
            rest = before + after
            choices = [choice("nothing else", {"item": rest if len(rest) > 1 else rest[0]})]
            for at, column in enumerate(self.references):
                choices.append(choice(heading(self.table, at), {"item": [*before, column, *after]}))
            chosen = self._position(self.items[place]) + 1 if place < len(self.items) else 0
            yield menu("Items also by" if place == 1 else f"and by ({place + 1})", choices, chosen)

    def _where(self) -> Iterator[Json]:
        where = self.used.get("where") or {}
        column, wanted = next(iter(where.items()), (None, None))
        at = self._position(column)
        choices = [choice("(all rows)", {"where": None}), *self._each("filter")]
        yield menu(LABELS["where"], choices, at + 1)
        if at >= 0:
            values = values_in(self.table, at)
            choices = [choice(value, {"where": {**where, column: value}}) for value in values]
            yield menu("is", choices, _index(values, str(wanted)))

    def _columns(self, option: str, unset: str) -> Json:
        given = self.used.get(option)
        at = self._position(given[0] if isinstance(given, list | tuple) else given)
        return menu(LABELS[option], [choice(unset, {option: None}), *self._each(option)], at + 1)

    def _each(self, option: str) -> Iterator[Json]:
        for at, reference in enumerate(self.references):
            yield choice(heading(self.table, at), {option: reference})

    def _position(self, column: Any) -> int:
        try:
            return -1 if column is None else self.table.find(column, "column")
        except InputError:  # the side shows this error already
            return -1


def _sequence(option: str, values: Sequence[Any], every: Sequence[Any], change: Json) -> Json:
    return {
        "kind": "sequence",
        "label": LABELS[option],
        "option": option,
        "change": packed(change),
        "values": list(values),
        "unused": [value for value in every if value not in values],
    }


def _index(values: Sequence[object], value: object) -> int:
    return values.index(value) if value in values else -1
