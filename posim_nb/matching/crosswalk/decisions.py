"""What a person has said of some pairs: that they are one item, or that they are not."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeAlias

import numpy as np
import polars as pl

from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.kinds import How, Hows
from posim_nb.messages import Note
from posim_nb.orders.arrays import Ints
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order
from posim_nb.saving.tables import table_bytes

NamedPair: TypeAlias = tuple[Hashable, Hashable]
DecisionRow: TypeAlias = tuple[str, str, bool | None, int, int]
"""A decision's a, b, same, IN_A and IN_B."""

# No heading from a file holds a NUL, so these cannot clash with a person's own columns.
IN_A, IN_B, ROW = "\0in a", "\0in b", "\0row"
_SCHEMA = {"a": pl.String, "b": pl.String, "same": pl.Boolean, IN_A: pl.Int64, IN_B: pl.Int64}
_RULES = {how.word: how.value for how in How if how is not How.GIVEN}
_HOW = pl.col("how").str.strip_chars().str.to_lowercase()

PRESENT = (pl.col(IN_A) >= 0) & (pl.col(IN_B) >= 0)
ANSWERED = pl.col("same").is_not_null()
BY_RULE = (pl.col("same") & _HOW.is_in(list(_RULES))).fill_null(False)
"""A rule made the pair, and a person let it stand."""
BY_PERSON = ANSWERED & ~BY_RULE
SAME_IN_WORDS = pl.col("same").replace_strict({True: "yes", False: "no"}, return_dtype=pl.String)


@dataclass(frozen=True, eq=False)
class Decisions:
    """Which pairs of items are the same and which are not, as a person or a crosswalk says."""

    table: pl.DataFrame
    """A row for each, with `how` and the source's other columns. `same` may be null.

    IN_A and IN_B hold item numbers, or −1 for an item that its order lacks.
    """
    notes: tuple[Note, ...] = ()
    overruled: frozenset[tuple[str, str, bool]] = frozenset()
    """The a, b and same of decisions that were replaced or taken back: saving may change them."""
    path: Path | None = None
    """The file that they were read from."""
    content: bytes | None = None
    """That file's bytes, or those of one that was sent."""

    def pairs(self, *, same: bool, by_person: bool = False) -> IndexPairs:
        """Return the decided pairs whose items are both present; `by_person`, no rule's."""
        rows = self.table
        if rows.height:
            rows = rows.filter(PRESENT, BY_PERSON if by_person else ANSWERED, same=same)
        return IndexPairs(rows[IN_A].to_numpy(), rows[IN_B].to_numpy())

    def rule_pairs(self) -> tuple[IndexPairs, Hows]:
        """The pairs whose rows name a rule, unless a person gave them too, and each one's rule."""
        if not self.table.height:
            return IndexPairs.of([]), np.empty(0, dtype=np.int8)
        rows = self.table.filter(PRESENT, BY_RULE.all().over(IN_A, IN_B, "same"))
        rows = rows.filter(_HOW.ne(How.NAME.word) | (pl.col("a") == pl.col("b")))  # or edited
        hows = rows.select(_HOW.replace_strict(_RULES, return_dtype=pl.Int8)).to_series()
        return IndexPairs.from_columns(rows[IN_A], rows[IN_B]), hows.to_numpy()

    def revised(
        self, a: Order, b: Order, *, yes: Iterable[NamedPair], no: Iterable[NamedPair]
    ) -> Decisions:
        """Return these decisions and further ones, which replace those that they contradict."""
        verdicts = [(*pair, True) for pair in yes] + [(*pair, False) for pair in no]
        if not verdicts:
            return self
        in_a, in_b, same = zip(*verdicts, strict=True)
        further = decided(a, b, IndexPairs(_known(a, in_a), _known(b, in_b)), same)
        return self.overruled_by(further.select(list(_SCHEMA)).rows())

    def overruled_by(self, rows: Sequence[DecisionRow]) -> Decisions:
        """Return these decisions under further ones. A `same` of None takes one back."""
        further = pl.DataFrame(rows, schema=_SCHEMA, orient="row")
        further = further.unique(["a", "b"], keep="last", maintain_order=True)
        undone, further = further.filter(~ANSWERED), further.filter(ANSWERED)
        for side in (IN_A, IN_B):
            is_last = pl.struct("same", PRESENT.alias("present"), side).is_last_distinct()
            further = further.filter(~pl.col("same") | ~PRESENT | is_last)
        stale = self.table.filter(contradicted(self.table, further))
        earlier = self.without([pair for x in (stale, undone) for pair in x["a", "b"].rows()])
        return replace(earlier, table=pl.concat([earlier.table, further], how="diagonal"))

    def without(self, pairs: Collection[tuple[str, str]]) -> Decisions:
        """Return the decisions with some pairs, given as text, undecided. Their remarks stay."""
        if not pairs:
            return self
        named = pl.DataFrame(list(pairs), schema=["a", "b"], orient="row")
        is_named = pl.struct("a", "b").is_in(named.to_struct().implode())
        table = self.table.with_columns(same=pl.when(~is_named).then("same"))
        gone = self.table.filter(is_named, ANSWERED).select("a", "b", "same").rows()
        return replace(self, table=table, overruled=self.overruled | set(gone))

    def as_csv(self) -> str:
        """A person's decisions as a crosswalk, for a page to keep in case its kernel stops."""
        rows = self.table.filter(BY_PERSON).select("a", "b", SAME_IN_WORDS)
        return table_bytes(rows, ".csv", sheet="").decode() if rows.height else ""

    def numbered(self, a: Order, b: Order) -> Decisions:
        """The same decisions, on the items of other orders."""
        return replace(self, table=respelled(with_numbers(self.table, a, b), a, b))

    def turned(self) -> Decisions:
        """The same decisions for the two orders swapped."""
        swapped = {"a": "b", IN_A: IN_B, "label_a": "label_b"}
        swapped |= {y: x for x, y in swapped.items()}
        return Decisions(self.table.rename(lambda name: swapped.get(name, name)))


NO_DECISIONS = Decisions(pl.DataFrame(schema=_SCHEMA | {"how": pl.String}))


def decided(a: Order, b: Order, pairs: IndexPairs, same: Sequence[bool | None]) -> pl.DataFrame:
    """Return some pairs as rows for `Decisions.table`."""
    columns = spelled(a)[pairs.i], spelled(b)[pairs.j], pl.Series(same, dtype=pl.Boolean), *pairs
    rows = pl.DataFrame(dict(zip(_SCHEMA, columns, strict=True)), schema=_SCHEMA)
    return rows.with_columns(how=pl.lit(None, pl.String))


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


def with_numbers(rows: pl.DataFrame, a: Order, b: Order) -> pl.DataFrame:
    return rows.with_columns(
        pl.Series(IN_A, numbers_in(a, rows["a"])), pl.Series(IN_B, numbers_in(b, rows["b"]))
    )


def respelled(rows: pl.DataFrame, a: Order, b: Order) -> pl.DataFrame:
    """Return the rows with each item as its order spells it, so that one pair has one text."""
    return rows.with_columns(
        spelled(order).gather(rows[number].replace(-1, None)).fill_null(rows[side]).alias(side)
        for side, number, order in (("a", IN_A, a), ("b", IN_B, b))
    )


def spelled(order: Order) -> pl.Series:
    """Return the items as the text that stands for them in a crosswalk."""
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
    if (former := order.details.former_names) and (found < 0).any():
        for k in np.flatnonzero(found < 0).tolist():
            found[k] = order.numbers.get(former.get(names[k]), -1)
    return found


def _known(order: Order, items: Sequence[Hashable]) -> Ints:
    """The numbers of some items, given as they are or as text."""
    found = numbers_in(order, TextNames.of(map(str, items)).column)
    for k in np.flatnonzero(found < 0).tolist():
        found[k] = order.number(items[k])
    return found
