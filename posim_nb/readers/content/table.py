"""A table with its header found: columns by name or position, and the rows that were asked for."""

from __future__ import annotations

import numbers
import operator
import re
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import reduce, wraps
from typing import Any, NamedTuple, TypeAlias, TypeVar, cast

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import (
    Note,
    Option,
    Part,
    caution,
    count,
    did_you_mean,
    joined,
    loss,
    note,
    quote,
    routine,
    say,
    some,
)
from posim_nb.messages.advice import Position
from posim_nb.orders.arrays import Ints, distinct
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import clean, clean_column

Column: TypeAlias = str | int
_SAMPLE = 2000
_Study = TypeVar("_Study", bound=Callable[..., Any])


def remembered(study: _Study) -> _Study:
    """The function of a table and some columns, worked out only once for each table."""

    @wraps(study)
    def recall(table: Table, *columns: Hashable) -> Any:
        if (key := (study, *columns)) not in table.memo:
            table.memo[key] = study(table, *columns)
        return table.memo[key]

    return cast("_Study", recall)


class Preset(NamedTuple):
    """The columns that a format itself fixes. Each value of `by` is an order of its own."""

    item: str
    score: str
    by: str


@dataclass(eq=False, repr=False)
class Table:
    """Columns with headers. Each is cleaned when first used, as most of a wide file never is."""

    headers: list[str]  # "" where a column has none
    columns: list[pl.Series]
    rows: pl.Series  # the number that the user would look for: from 1 in a file, 0 in a frame
    notes: list[Note] = field(default_factory=list)
    decimal: str | None = None  # the decimal mark that the format implies
    sheet: str | None = None
    has_siblings: bool = False  # whether the source has other sheets
    whole: Table | None = None  # before rows were picked
    from_lists: bool = False  # made of named JSON lists, with the columns item, list and position
    typed: dict[int, pl.Series] = field(default_factory=dict)
    """For a column of text, those of its cells that the source stores as numbers or times."""
    preset: Preset | None = None
    cleaned: dict[int, pl.Series] = field(default_factory=dict, init=False)
    memo: dict[Hashable, Any] = field(default_factory=dict, init=False)
    """What was worked out about these very rows and columns, such as each column's profile."""

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def width(self) -> int:
        return len(self.columns)

    def text(self, column: int) -> pl.Series:
        """A column as clean text, with null for an empty cell."""
        if column not in self.cleaned:
            self.cleaned[column] = clean_column(self.columns[column])
        return self.cleaned[column]

    def routine(self, *parts: Part) -> None:
        self.notes.append(routine(*parts))

    def note(self, *parts: Part) -> None:
        self.notes.append(note(*parts))

    def loss(self, *parts: Part, set_aside: int = 0) -> None:
        self.notes.append(loss(*parts, set_aside=set_aside))

    def caution(self, *parts: Part, set_aside: int = 0) -> None:
        self.notes.append(caution(*parts, set_aside=set_aside))

    def scratch(self) -> Table:
        """The same table with notes of its own, for work that may be thrown away."""
        table = copy(self)
        table.notes = list(self.notes)
        return table

    @remembered
    def sampled(self) -> Table:
        """The first rows and a seeded draw of the rest, in their sequence: few enough to study."""
        if len(self) < 2 * _SAMPLE:
            sample = replace(self, notes=[])
            sample.cleaned = self.cleaned
            return sample
        drawn = np.random.default_rng(0).integers(len(self), size=_SAMPLE)
        sample = self.take(pl.Series(distinct(np.append(np.arange(50), drawn))))
        sample.whole = None
        return sample

    def sample(self, column: int) -> pl.Series:
        return self.sampled().text(column)

    def with_column(self, header: str, cells: pl.Series) -> Table:
        """The table with one more column, at its end."""
        table = replace(self, headers=[*self.headers, header], columns=[*self.columns, cells])
        table.whole = None  # which lacks the column
        table.cleaned = dict(self.cleaned)
        return table

    @remembered
    def head(self, column: int, rows: int) -> pl.Series:
        if column in self.cleaned or len(self) <= _SAMPLE:
            return self.text(column).head(rows)
        return clean_column(self.columns[column].head(rows))

    def filled_rows(self, columns: range) -> pl.Series:
        """The positions of the rows that hold something in any of these columns."""
        filled = (self.text(column).is_not_null() for column in columns)
        return reduce(operator.or_, filled, pl.Series([False])).arg_true()

    def take(self, rows: pl.Series) -> Table:
        """The rows at these positions."""
        part = replace(
            self,
            columns=[cells.gather(rows) for cells in self.columns],
            rows=self.rows.gather(rows),
            typed={at: cells.gather(rows) for at, cells in self.typed.items()},
            notes=list(self.notes),
            whole=self.whole or self,
        )
        part.cleaned = {at: cells.gather(rows) for at, cells in self.cleaned.items()}
        return part

    @remembered
    def distinct_columns(self) -> list[int]:
        """Every column but repeats of an earlier one, and the stray cells of one long row."""
        first = {header: at for at, header in reversed(list(enumerate(self.headers)))}

        def is_own(at: int, header: str) -> bool:
            if header:
                return first[header] == at or not self.text(at).equals(self.text(first[header]))
            return len(self) <= 2 or self.columns[at].count() > 1 or not any(self.headers)

        return [at for at, header in enumerate(self.headers) if is_own(at, header)]

    def reference(self, column: int) -> Column:
        """What to pass to name this column: its header if that is enough, else its position."""
        header = self.headers[column]
        if header and self._header_counts()[header] == 1:
            return header
        return Position(column) if str(column) in self._header_counts() else column

    @remembered
    def _header_counts(self) -> Counter[str]:
        return Counter(self.headers)

    def title(self, column: int) -> str:
        """The column as a message calls it."""
        return f"column {quote(self.reference(column))}"

    def at(self, positions: list[int] | Ints | pl.Series) -> str:
        """Some rows as a message calls them."""
        found = self.rows.gather(positions[:4]).to_list()
        return rows_text(found, len(positions))

    def find(self, column: object, option: str) -> int:
        """The position of a column given by header or position."""
        given = Option(option, column, refused=True)
        if isinstance(column, bool) or not isinstance(column, str | numbers.Integral):
            raise InputError(given, " is not a column. Pass a header, or a position from 0.")
        if not isinstance(column, str) and 0 <= int(column) < self.width:
            return int(column)
        name = clean(str(column))
        key, headers = vocabulary.key(name), list(enumerate(self.headers))
        found = [at for at, header in headers if header == name]
        found = found or [at for at, header in headers if header and vocabulary.key(header) == key]
        if not found and name.isdecimal() and int(name) < self.width:
            return int(name)
        if not found:
            hint = did_you_mean(name, self.headers)
            raise InputError(given, f": there is no such column.{hint} ", self.listing())
        if any(not self.text(at).equals(self.text(found[0])) for at in found[1:]):
            each = (say(Option(option, at), f" (from {self.example(at)})") for at in found)
            said = f" heads {len(found)} columns that differ. Pass the position of one: "
            raise InputError(given, said, joined(" or ", each), ".")
        return found[0]

    def example(self, column: int) -> str:
        cells = self.head(column, 200).drop_nulls()
        return quote(cells[0]) if len(cells) else "an empty cell"

    def listing(self) -> Part:
        """A sentence that lists the columns."""
        if any(self.headers):
            named = [self.reference(at) for at in range(self.width)]
            return f"The columns are {some(named, 40)}."
        shown = ", ".join(f"{at} ({self.example(at)})" for at in range(min(self.width, 20)))
        return say(
            "No header was found (", Option("header"), f" names one), so pass a position: {shown}."
        )

    def where(self, wanted: Mapping[Column, object]) -> Table:
        """The rows in which every column holds its wanted value, or one of a list of them.

        {"not": values} asks for the rows that hold none of them.
        """
        table, said = self, []
        for column, given in wanted.items():
            at = table.find(column, "where")
            is_negated = isinstance(given, Mapping) and list(given) == ["not"]
            value = given["not"] if isinstance(given, Mapping) and is_negated else given
            keep = table._holding(at, value, must=not is_negated) ^ is_negated
            if not keep.any():
                raise InputError(
                    Option("where"), f" leaves no row, by {table.title(at)}. List a value to keep."
                )
            table = table.take(keep.arg_true())
            shown = "empty" if value is None or str(value) == "" else quote(value)
            said.append(f"{quote(column)} is {'not ' * is_negated}{shown}")
        if wanted:
            kept = f"Kept {len(table):,} of {count(len(self), 'row')}"
            table.routine(f"{kept}, where {' and '.join(said)}.")
        return table

    def _holding(self, column: int, value: object, *, must: bool) -> pl.Series:
        """Which rows hold the value or one of a list. A cell that is a list may hold several."""
        cells, rows = self.text(column), pl.int_range(len(self), eager=True)
        if isinstance(self.columns[column].dtype, pl.List):
            lists = pl.DataFrame({"row": rows, "cell": self.columns[column]})
            filled = pl.when(pl.col("cell").list.len() > 0).then("cell")
            rows, members = lists.with_columns(filled).explode("cell")
            cells = clean_column(members)
        cells = cells.fill_null("")
        keep = pl.repeat(False, len(self), eager=True)
        for one in listed(value) if isinstance(value, Collection) else [value]:
            matched = _equal(cells, one)
            if must and not matched.any():
                raise InputError(
                    Option("where"),
                    f": no row has {quote(one)} in {self.title(column)}. It holds "
                    f"{some(cells.unique(maintain_order=True).to_list(), 12)}.",
                )
            keep.scatter(rows.filter(matched), True)
        return keep


def listed(value: object) -> list[Any]:
    """An option's values, whether it was given one or several."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _equal(cells: pl.Series, value: object) -> pl.Series:
    text = "" if value is None else clean(str(value))
    same = cells.str.to_lowercase() == text.lower()
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and not same.any():
        return (cells.cast(pl.Float64, strict=False) == float(value)).fill_null(False)
    if re.match(r"\d{4}-\d\d-\d\d", text) and not same.any():  # a day, with or without its midnight
        idle = r"( 00:00:00)?(\.0+)?$"
        return cells.str.replace(idle, "") == re.sub(idle, "", text)
    return same


def rows_text(rows: Sequence[int], total: int | None = None) -> str:
    """Row numbers as they read in a message.

    >>> rows_text([3]), rows_text([3, 9]), rows_text(range(1, 8))
    ('row 3', 'rows 3 and 9', 'rows 1, 2, 3, 4 and 3 more')
    """
    total = len(rows) if total is None else total
    shown = [str(row) for row in rows[:4]]
    if total > len(shown):
        shown.append(f"{total - len(shown):,} more")
    return f"row {shown[0]}" if total == 1 else f"rows {', '.join(shown[:-1])} and {shown[-1]}"


def from_columns(headers: list[str], columns: list[pl.Series], first_row: int = 0) -> Table:
    if not columns or not len(columns[0]):
        raise InputError("The table is empty: it has no rows. Check how it was filtered or saved.")
    rows = pl.int_range(first_row, first_row + len(columns[0]), eager=True)
    return Table([clean(header) for header in headers], columns, rows, decimal=".")


def from_clean(header: str, cells: pl.Series) -> Table:
    """A table of one column of text that needs no cleaning."""
    table = Table([header], [cells], pl.int_range(len(cells), eager=True))
    table.cleaned[0] = cells
    return table
