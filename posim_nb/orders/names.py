"""Items that are text stay in a polars column. Python strings are made for those asked for."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, overload

from posim_nb.orders.arrays import Ints

if TYPE_CHECKING:
    import polars as pl

_FIRST_BATCH, _LARGEST_BATCH = 16, 65_536


class TextNames(Sequence[str]):
    """A String column with no null, read like a tuple.

    >>> names = TextNames.of(["Oak", "Elm", "Ash"])
    >>> names[1], list(names[1:]), names == ("Oak", "Elm", "Ash")
    ('Elm', ['Elm', 'Ash'], True)
    """

    def __init__(self, column: pl.Series) -> None:
        self.column = column.rechunk()  # picking from several chunks is many times slower

    @staticmethod
    def of(names: Iterable[str]) -> TextNames:
        """Some names as a column.

        For showing: half of a surrogate pair, which UTF-8 cannot hold, becomes "?".
        """
        import polars as pl

        sound = [name.encode(errors="replace").decode() for name in names]
        return TextNames(pl.Series(sound, dtype=pl.String))

    def __len__(self) -> int:
        return len(self.column)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> TextNames: ...
    def __getitem__(self, index: int | slice) -> str | TextNames:
        if isinstance(index, slice):
            return TextNames(self.column[index])
        return self.column.item(int(index))

    def __iter__(self) -> Iterator[str]:
        start, size = 0, _FIRST_BATCH
        while start < len(self):
            yield from self.column.slice(start, size).to_list()
            start, size = start + size, min(8 * size, _LARGEST_BATCH)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, TextNames | tuple):
            return NotImplemented
        if len(self) != len(other):
            return False
        if isinstance(other, TextNames):
            return self.column.equals(other.column)
        return all(x == y for x, y in zip(self, other, strict=True))


def picked(names: Sequence[Hashable], index: Ints) -> Sequence[Hashable]:
    """Some of the names. A column stays one."""
    if isinstance(names, TextNames):
        return TextNames(names.column.gather(index))
    return tuple(map(names.__getitem__, index.tolist()))


def as_column(names: Sequence[Hashable]) -> pl.Series | None:
    """The names as a String column, or None if one of them is not text that a column can hold."""
    if isinstance(names, TextNames):
        return names.column
    if isinstance(names, range) or not all(issubclass(k, str) for k in set(map(type, names))):
        return None
    import polars as pl

    try:
        return pl.Series(names, dtype=pl.String)
    except (UnicodeError, TypeError):
        return None
