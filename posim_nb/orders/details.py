"""What an order remembers of its source, besides the relation itself."""

from __future__ import annotations

from collections.abc import Collection, Hashable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from posim_nb.orders.arrays import Ints

if TYPE_CHECKING:
    import polars as pl

_ARRAYS = ("values", "aliases", "paths")


def objects(values: Collection[object]) -> NDArray[np.object_]:
    """A flat array of any values. `np.array` would turn tuples into a second dimension."""
    return np.fromiter(values, dtype=object, count=len(values))


@dataclass(frozen=True, eq=False)
class Details:
    """The arrays have an entry for each item, which may be None."""

    labels: pl.Series | None = None
    """Names to show, where the items are ids."""
    values: NDArray[Any] | None = None
    """The rank, score or grade as the user gave it."""
    aliases: NDArray[Any] | None = None
    """A tuple of other identifiers, such as ISSNs."""
    paths: NDArray[Any] | None = None
    """A tuple of the names from the root down to the item's own."""
    scale: str | None = None
    """What the values are: "rank", "score" or "grade"."""
    grades: tuple[str, ...] = ()
    """The whole scale, best first, with the grades that no item has."""
    unranked: tuple[Hashable, ...] = ()
    """Items that the source lists but does not rank."""
    notes: tuple[str, ...] = ()

    def take(self, index: Ints) -> Details:
        """The details of some items. The index −1 stands for an item that has none."""
        missing = index < 0
        taken: dict[str, Any] = {}
        if self.labels is not None:
            import polars as pl

            rows = pl.Series(index).scatter(np.flatnonzero(missing), None)
            taken["labels"] = self.labels.gather(rows)
        for field in _ARRAYS:
            if (column := getattr(self, field)) is not None:
                taken[field] = column[index]
                if missing.any():
                    taken[field] = np.where(missing, None, taken[field].astype(object))
        return replace(self, **taken)
