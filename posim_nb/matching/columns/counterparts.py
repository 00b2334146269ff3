"""Which columns of two tables may say the same thing, in time linear in their number."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import product

from posim_nb.matching.columns.roles import Column
from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.orders.arrays import Ints

_EVERY_PAIR = 400  # so few are simply all tried
_BANDS, _BAND = 8, 8  # runs of paired rows, and how many rows each has
_MOST_ALIKE = 3  # columns a side with one signature. More are alike by chance


def counterparts(
    in_a: list[Column], in_b: list[Column], named: IndexPairs
) -> list[tuple[Column, Column]]:
    """The pairs of columns to try. In wide tables they share a heading, or a run of rows."""
    if len(in_a) * len(in_b) <= _EVERY_PAIR:
        return list(product(in_a, in_b))
    holders: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, (columns, rows) in enumerate(zip((in_a, in_b), named, strict=True)):
        for at, column in enumerate(columns):
            for signature in _signatures(column, rows):
                holders[signature][side].append(at)
    few = (sides for sides in holders.values() if max(map(len, sides)) <= _MOST_ALIKE)
    return [(in_a[x], in_b[y]) for x, y in sorted({xy for sides in few for xy in product(*sides)})]


def _signatures(column: Column, rows: Ints) -> Iterator[Hashable]:
    yield column.heading.casefold()
    if column.scheme is not None:
        yield (column.scheme.name,)
    cells = column.cells.gather(rows[: _BANDS * _BAND]).str.to_lowercase().to_list()
    for start in range(0, len(cells), _BAND):
        yield start, *cells[start : start + _BAND]
    # "USA" and "United States" differ as text, and group the rows in the same way.
    yield "groups", *map(cells[: 3 * _BAND].index, cells[: 3 * _BAND])
