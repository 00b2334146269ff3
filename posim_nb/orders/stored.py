"""An order as the rest of the package sees it: names, a structure on their numbers, details."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from posim_nb.errors import InputError
from posim_nb.messages import did_you_mean, quote, some
from posim_nb.orders.arrays import Ints
from posim_nb.orders.details import Details
from posim_nb.orders.names import TextNames, as_column, picked
from posim_nb.orders.structure import Structure

if TYPE_CHECKING:
    import polars as pl


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Stored:
    """The inside of `Order`. Apart from `name`, none of it is public, and `dir` leaves it out."""

    name: str | None
    names: Sequence[Hashable]
    """Item i is names[i]: a tuple, a range, or `TextNames` for what was read from a table."""
    structure: Structure
    details: Details

    @classmethod
    def build(
        cls,
        names: Sequence[Hashable],
        structure: Structure,
        details: Details = Details(),  # noqa: B008 - it is frozen
        *,
        name: str | None = None,
    ) -> Self:
        """An order from parts that are known to be sound."""
        order = object.__new__(cls)
        name = None if name is None else str(name)
        vars(order).update(name=name, names=names, structure=structure, details=details)
        return order

    def __len__(self) -> int:
        return len(self.names)

    def __contains__(self, item: object) -> bool:
        return isinstance(item, Hashable) and item in self.numbers

    @cached_property
    def text(self) -> pl.Series | None:
        """The items as a column, if they are all text."""
        return as_column(self.names)

    @cached_property
    def numbers(self) -> dict[Hashable, int]:
        """Each item's number. It makes a Python object for every item."""
        return dict(zip(self.names, range(len(self)), strict=True))

    def number(self, item: object) -> int:
        """The item's number, or an error that shows what the items look like."""
        if item not in self:
            raise InputError(
                f"{quote(item)} is not an item of {self.name or 'this order'}. "
                f"Its items are {some(self.names, 5)}.{did_you_mean(item, self.names)}"
            )
        return self.numbers[item]

    def named(self, index: Ints) -> tuple[Hashable, ...]:
        return tuple(picked(self.names, index))

    def label(self, i: int) -> str:
        """The text to show for item number i."""
        label = None if self.details.labels is None else self.details.labels[int(i)]
        return str(self.names[i] if label is None else label)

    def labels(self) -> pl.Series:
        """`label` of every item, as a column."""
        own = self.text if self.text is not None else TextNames.of(map(str, self.names)).column
        return own if self.details.labels is None else self.details.labels.fill_null(own)

    def take(self, index: Ints) -> Self:
        parts = picked(self.names, index), self.structure.take(index), self.details.take(index)
        return self.build(*parts, name=self.name)

    def annotated(self, *, name: str | None = None, **details: Any) -> Self:
        """The same order with another name or other details."""
        parts = self.names, self.structure, replace(self.details, **details)
        return self.build(*parts, name=self.name if name is None else name)
