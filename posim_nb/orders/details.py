"""What an order remembers of its source, besides the relation itself."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from posim_nb.messages import Note
from posim_nb.orders.arrays import Ints

if TYPE_CHECKING:
    import polars as pl

_ARRAYS = ("values", "aliases", "paths", "unnamed")


def objects(values: Collection[object]) -> NDArray[np.object_]:
    """A flat array of any values. `np.array` would turn tuples into a second dimension."""
    return np.fromiter(values, dtype=object, count=len(values))


class Retired(NamedTuple):
    """An item that the source names but has withdrawn."""

    label: str | None
    fate: str
    """"merged" if it is now another item's second id, else "obsoleted"."""
    successors: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Details:
    """What an order keeps of its source. The arrays have an entry for each item, or None."""

    labels: pl.Series | None = None
    """Names to show, where the items are ids."""
    values: NDArray[Any] | None = None
    """The rank, score or grade as the user gave it."""
    aliases: NDArray[Any] | None = None
    """A tuple of other identifiers, such as ISSNs."""
    paths: NDArray[Any] | None = None
    """A tuple of the names from the root down to the item's own."""
    columns: pl.DataFrame | None = None
    """The source's other columns, as text: what could identify a row or speak against a pair.

    The columns that gave the items, the labels or the order itself are not among them.
    """
    unnamed: NDArray[Any] | None = None
    """Whether it is an inner node that the source gave no name. If any is, leaves are scored."""
    rooted: bool = True
    """False for a tree whose top says only where its writer began."""
    permanent_ids: bool = False
    """Whether the format promises that an id never changes its meaning, as OBO and RDF do."""
    retired: Mapping[Hashable, Retired] = field(default_factory=dict)
    uncompared: Mapping[str, frozenset[int]] = field(default_factory=dict)
    """A checksum of each statement that is no part of the order, by kind: "part_of links"."""
    scale: str | None = None
    """What the values are: "rank", "score" or "grade"."""
    grades: tuple[str, ...] = ()
    """The whole scale, best first, with the grades that no item has."""
    unranked: tuple[Hashable, ...] = ()
    """Items that the source lists but does not rank."""
    notes: tuple[Note, ...] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    """The options with which `read` gives this order again, those that it picked among them."""
    read_as: str = ""
    """How `read` understood the source, in a few words: "Name by Rank"."""
    file: str | None = None
    """The file's own name, without its folder."""
    path: Path | None = None
    """Where the file lies, so that no save writes over it."""
    sha256: str | None = None
    """Of the file's bytes, before any unpacking."""
    table: str | None = None
    """The same for orders that are columns of one table, where a name is always the same row."""
    former_names: Mapping[Hashable, Hashable] = field(default_factory=dict)
    """Names that an earlier release gave to items, such as "Wren (row 3)", and their names now."""

    def take(self, index: Ints) -> Details:
        """The details of some items. The index −1 stands for an item that has none."""
        missing = index < 0
        taken: dict[str, Any] = {}
        if self.labels is not None or self.columns is not None:
            import polars as pl

            rows = pl.Series(index).scatter(np.flatnonzero(missing), None)
            if self.labels is not None:
                taken["labels"] = self.labels.gather(rows)
            if self.columns is not None:
                taken["columns"] = self.columns.select(pl.all().gather(rows))
        for name in _ARRAYS:
            if (column := getattr(self, name)) is not None:
                taken[name] = column[index]
                if missing.any():
                    taken[name] = np.where(missing, None, taken[name].astype(object))
        return replace(self, **taken)
