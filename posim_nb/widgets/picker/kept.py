"""The decisions on who is who, which outlast every change of the files and their options."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable
from dataclasses import replace

import polars as pl

from posim_nb.errors import InputError
from posim_nb.matching.crosswalk.decisions import (
    ANSWERED,
    BY_PERSON,
    IN_A,
    NO_DECISIONS,
    PRESENT,
    Decisions,
    contradicted,
    numbers_in,
)
from posim_nb.matching.crosswalk.reading import decisions_of
from posim_nb.messages import Cost, Message, count, say
from posim_nb.orders.order import Order


class Kept:
    def __init__(self) -> None:
        self.decisions = NO_DECISIONS
        self.files: list[str] = []
        """The names of the crosswalks that were taken."""
        self.waiting: list[io.BytesIO] = []
        """Crosswalks that cannot be read until there are two orders."""
        self.remarks: list[Message] = []

    def applied(self, a: Order, b: Order) -> Decisions:
        """The decisions for two orders, whichever way round they fit, with those that waited."""
        if self.decisions.table.height:
            self.decisions = max(
                (x.numbered(a, b) for x in (self.decisions, self.decisions.turned())), key=_fit
            )
        self._take(lambda file: _read(file, a, b))
        return self.decisions

    def among(self, orders: Iterable[Order]) -> Decisions | None:
        """The decisions for more than two orders, where a name may stand in any of them."""
        if self.waiting:
            every = Order.from_sequence([*{x: 0 for order in orders for x in order.items}])
            self.decisions = self.decisions.numbered(every, every)
            self._take(lambda file: decisions_of(file, every, every, one_partner=False))
        return self.decisions if self.decisions.table.height else None

    def _take(self, read: Callable[[io.BytesIO], Decisions]) -> None:
        while self.waiting:
            file = self.waiting.pop(0)
            try:
                self._add(read(file), file.name)
            except InputError as error:
                self.remarks = [error.message]

    def _add(self, given: Decisions, name: str) -> None:
        """Add a crosswalk's decisions, except those that contradict a person's earlier ones."""
        self.files = list(dict.fromkeys([*self.files, name]))
        self.remarks = [note for note in given.notes if note.cost <= Cost.LOSS]
        earlier, rows = self.decisions.table, given.table
        clashes = contradicted(rows, earlier.filter(BY_PERSON))
        if n := rows.filter(clashes, BY_PERSON).height:
            said = f"{name} contradicts {count(n, 'decision')} made before it, and was not followed"
            self.remarks.append(say(f"{said} in that."))
        given = given.without(rows.filter(clashes).select("a", "b").rows())
        earlier = earlier.filter(~contradicted(earlier, given.table))
        table = pl.concat([given.table, earlier], how="diagonal").unique(maintain_order=True)
        self.decisions = replace(given, table=table)


def pairs_their_items(file: io.BytesIO, a: Order, b: Order) -> bool:
    """Whether a table of two columns is a crosswalk: most rows pair a name with a new one."""
    try:
        rows = _read(file, a, b).table
    except InputError:
        return False
    renames = rows.filter(PRESENT, numbers_in(b, rows["a"]) < 0)
    return 2 * renames.height > rows.filter(pl.col("a") != pl.col("b")).height


def _read(file: io.BytesIO, a: Order, b: Order) -> Decisions:
    straight, turned = decisions_of(file, a, b), decisions_of(file, b, a)
    if _fit(turned) > _fit(straight):
        return replace(_usable(turned, b).turned(), notes=turned.notes)
    return _usable(straight, a)


def _usable(given: Decisions, a: Order) -> Decisions:
    """Drop the decisions whose names a spreadsheet changed into those of other items."""
    mistaken = (pl.col(IN_A) < 0) & pl.Series(numbers_in(a, given.table["a"]) >= 0)
    return replace(given, table=given.table.filter(~mistaken))


def _fit(decisions: Decisions) -> tuple[int, int]:
    """How many decisions name an item of each order, and how many rows do."""
    rows = decisions.table.filter(PRESENT)
    return rows.filter(ANSWERED).height, rows.height
