"""Items that are text, held in a polars column. Python strings are made only when asked for."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, overload

import numpy as np

from posim_nb.orders.arrays import Ints

if TYPE_CHECKING:
    import polars as pl

_FIRST_BATCH, _LARGEST_BATCH = 16, 65_536
_FEW = 1000  # names that a dict finds sooner than polars starts its steps


class TextNames(Sequence[str]):
    """A String column with no null, read like a tuple.

    >>> names = TextNames.of(["Oak", "Elm", "Ash"])
    >>> names[1], list(names[1:]), names == ("Oak", "Elm", "Ash")
    ('Elm', ['Elm', 'Ash'], True)
    """

    def __init__(self, column: pl.Series, rows: Ints | None = None) -> None:
        """Hold the column, or some of its rows, which are gathered only if all are asked for."""
        self._source = column.rechunk()  # picking from several chunks is many times slower
        self._rows = rows

    @cached_property
    def column(self) -> pl.Series:
        return self._source if self._rows is None else self._source.gather(self._rows)

    def __reduce__(self) -> tuple[type[TextNames], tuple[pl.Series]]:
        """Return what a pickle holds: these names, without the column they were picked from."""
        return TextNames, (self.column,)

    def take(self, index: Ints) -> TextNames:
        return TextNames(self._source, index.copy() if self._rows is None else self._rows[index])

    @staticmethod
    def of(names: Iterable[str]) -> TextNames:
        """Some names as a column.

        For showing: half of a surrogate pair, which UTF-8 cannot hold, becomes "?".
        """
        import polars as pl

        sound = [name.encode(errors="replace").decode() for name in names]
        return TextNames(pl.Series(sound, dtype=pl.String))

    def __len__(self) -> int:
        return len(self._source if self._rows is None else self._rows)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> TextNames: ...
    def __getitem__(self, index: int | slice) -> str | TextNames:
        if isinstance(index, slice):
            if self._rows is None:
                return TextNames(self._source[index])
            return TextNames(self._source, self._rows[index])
        return self._source.item(int(index if self._rows is None else self._rows[index]))

    def __iter__(self) -> Iterator[str]:
        start, size = 0, _FIRST_BATCH
        while start < len(self):
            yield from self[start : start + size].column.to_list()
            start, size = start + size, min(8 * size, _LARGEST_BATCH)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, TextNames | tuple):
            return NotImplemented
        if len(self) != len(other):
            return False
        if isinstance(other, TextNames):
            return not self or (self[0] == other[0] and self.column.equals(other.column))
        return all(x == y for x, y in zip(self, other, strict=True))


def picked(names: Sequence[Hashable], index: Ints) -> Sequence[Hashable]:
    """Some of the names. A column stays one."""
    if isinstance(names, TextNames):
        return names.take(index)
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


def find(asked: pl.Series, names: pl.Series) -> Ints:
    """Return the first place in `names` of each text asked for, or −1. A null is never found.

    Sorting the hashes of both brings equal texts together in a third of a join's time. The texts
    are then compared, and the few whose hashes only collide are sought again with another seed.

    >>> import polars as pl
    >>> find(pl.Series(["Ash", "Yew", None, "Oak", "Ash"]), pl.Series(["Oak", "Ash", None]))
    array([ 1, -1, -1,  0,  1])
    """
    if len(asked) + len(names) > _FEW:
        return _found(asked, names, seed=0)
    first = {name: at for at, name in reversed([*enumerate(names.to_list())])} | {None: -1}
    return np.array([first.get(name, -1) for name in asked.to_list()], dtype=np.int64)


def _found(asked: pl.Series, names: pl.Series, seed: int) -> Ints:
    """`find` for long columns, by sorting the hashes that a seed gives."""
    if not len(asked) or not len(names):
        return np.full(len(asked), -1, dtype=np.int64)
    keys = np.concatenate([side.hash(seed).to_numpy() for side in (names, asked)]).view(np.int64)
    bits = len(keys).bit_length()
    keys <<= bits
    keys |= np.arange(len(keys))
    keys.sort()
    place = keys & ((1 << bits) - 1)
    keys >>= bits
    starts = np.flatnonzero(np.append(True, keys[1:] != keys[:-1]))
    keys[place] = np.repeat(place[starts], np.diff(starts, append=len(keys)))
    found = keys[len(names) :]  # the first holder of each hash
    found[found >= len(names)] = -1
    if asked.null_count():
        found[asked.is_null().to_numpy()] = -1
    differs = names.gather(np.maximum(found, 0)).ne_missing(asked).to_numpy()
    collided = np.flatnonzero(differs & (found >= 0))
    found[collided] = _found(asked.gather(collided), names, seed + 1)
    return found
