"""What a person has said of some pairs: that they are one item, or that they are not."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
import polars as pl

from posim_nb.matching.pairs import Pairs
from posim_nb.messages import Note
from posim_nb.orders.arrays import Ints
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order

NamedPair: TypeAlias = tuple[Hashable, Hashable]

# No heading from a file holds a NUL, so these cannot clash with a person's own columns.
IN_A, IN_B, ROW = "\0in a", "\0in b", "\0row"
_SCHEMA = {"a": pl.String, "b": pl.String, "same": pl.Boolean, IN_A: pl.Int64, IN_B: pl.Int64}
PRESENT = (pl.col(IN_A) >= 0) & (pl.col(IN_B) >= 0)


@dataclass(frozen=True, eq=False)
class Decisions:
    table: pl.DataFrame
    """A row for each, with the source's other columns. IN_A and IN_B hold item numbers, or −1."""
    notes: tuple[Note, ...] = ()
    overruled: frozenset[tuple[str, str]] = frozenset()
    """Pairs whose decision a later one replaced, so that saving need not keep the old one."""

    def pairs(self, *, same: bool) -> Pairs:
        rows = self.table.filter(PRESENT, same=same) if self.table.height else self.table
        return Pairs(rows[IN_A].to_numpy(), rows[IN_B].to_numpy())

    def revised(
        self, a: Order, b: Order, *, yes: Iterable[NamedPair], no: Iterable[NamedPair]
    ) -> Decisions:
        """With further decisions. Each replaces the earlier ones that it contradicts."""
        verdicts = [(*pair, True) for pair in yes] + [(*pair, False) for pair in no]
        if not verdicts:
            return self
        in_a, in_b, same = zip(*verdicts, strict=True)
        further = decided(a, b, Pairs(_known(a, in_a), _known(b, in_b)), same)
        for side in (IN_A, IN_B):
            further = further.filter(~pl.col("same") | pl.struct("same", side).is_last_distinct())
        further = further.unique(["a", "b"], keep="last", maintain_order=True)
        stale = contradicted(self.table, further)
        return replace(
            self,
            table=pl.concat([self.table.filter(~stale), further], how="diagonal"),
            overruled=self.overruled | set(self.table.filter(stale).select("a", "b").rows()),
        )


NO_DECISIONS = Decisions(pl.DataFrame(schema=_SCHEMA))


def decided(a: Order, b: Order, pairs: Pairs, same: Sequence[bool | None]) -> pl.DataFrame:
    """Rows for `Decisions.table`."""
    columns = spelled(a)[pairs.i], spelled(b)[pairs.j], pl.Series(same, dtype=pl.Boolean), *pairs
    return pl.DataFrame(dict(zip(_SCHEMA, columns, strict=True)), schema=_SCHEMA)


def contradicted(rows: pl.DataFrame, by: pl.DataFrame) -> pl.Series:
    """For each row, whether `by` says the opposite, or gives one of its items another partner."""
    keys = [pl.when(PRESENT & pl.col("same")).then(side).alias(side) for side in (IN_A, IN_B)]
    own, other = (frame.select("a", "b", "same", *keys) for frame in (rows, by))
    own = own.with_row_index()
    clashes = [
        own.join(other, on=["a", "b"]).filter(pl.col("same") != pl.col("same_right")),
        own.join(other, on=IN_A).filter(pl.col(IN_B) != pl.col(f"{IN_B}_right")),
        own.join(other, on=IN_B).filter(pl.col(IN_A) != pl.col(f"{IN_A}_right")),
    ]
    return own["index"].is_in(pl.concat([clash["index"] for clash in clashes]).implode())


def spelled(order: Order) -> pl.Series:
    """The items as a file has them."""
    return TextNames.of(map(str, order.names)).column if order.text is None else order.text


def numbers_in(order: Order, names: pl.Series) -> Ints:
    """The item that each text names, or −1. Spaces count only if they tell two items apart."""
    found = np.full(len(names), -1, dtype=np.int64)
    name = pl.col("name")
    for key in (name, name.str.replace_all(r"\s+", " ").str.strip_chars()):
        if (found < 0).any():
            asked, items = (
                side.to_frame("name").with_row_index().with_columns(key)
                for side in (names, spelled(order))
            )
            both = asked.filter(found < 0).join(items, on="name").unique("index", keep="none")
            found[both["index"].to_numpy()] = both["index_right"].to_numpy()
    return found


def _known(order: Order, items: Sequence[Hashable]) -> Ints:
    """The numbers of some items, given as they are or as text."""
    found = numbers_in(order, TextNames.of(map(str, items)).column)
    for k in np.flatnonzero(found < 0).tolist():
        found[k] = order.number(items[k])
    return found
