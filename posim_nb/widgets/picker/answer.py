"""The comparison of the Picker's files, and the decisions on who is who, which outlast them."""

from __future__ import annotations

import contextvars
import io
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import polars as pl

from posim_nb.comparison.matches import Matches
from posim_nb.comparison.result import Comparison
from posim_nb.errors import InputError, PosimWarning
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
from posim_nb.matching.result import Matching
from posim_nb.messages import Cost, Message, count, say
from posim_nb.orders.order import Order
from posim_nb.progress import WATCHER
from posim_nb.widgets.overview.widget import Overview
from posim_nb.widgets.picker.voice import PICKER
from posim_nb.widgets.side_by_side.review import Review, compared
from posim_nb.widgets.side_by_side.widget import SideBySide


class KeptDecisions:
    """The decisions on who is who, which outlast every change of the files and their options."""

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


class _View(SideBySide):
    _voice = PICKER

    @property
    def matching(self) -> Matching:
        return self._reviewed.matching


class _PickerOverview(Overview):
    _voice = PICKER

    @property
    def reviews(self) -> list[Review]:
        return list(self._reviews.values())


class Answer:
    """What the Picker shows of its files. `on_review` is called after each decision there."""

    def __init__(self, on_review: Callable[..., None], on_progress: Callable[..., None]) -> None:
        self._on_review = on_review
        self.options: dict[str, Any] = {}
        """Those of `compare`."""
        self.view: _View | None = None
        self.overview: _PickerOverview | None = None
        """In place of the view, for more than two lists."""
        self.problem: Message | None = None
        self.kept = KeptDecisions()
        # marimo lets a widget be made only on behalf of a cell, and a dropped file comes from none.
        self._cell = contextvars.copy_context()
        self._cell.run(WATCHER.set, on_progress)  # a bar would have no cell to show in either

    @property
    def result(self) -> Comparison | None:
        return self.view.result if self.view else None

    @property
    def decisions(self) -> Decisions:
        """What was accepted and rejected, in the view or before it."""
        if self.view:
            return self.view.matching.decisions
        decisions = self.kept.decisions
        for review in self.overview.reviews if self.overview else ():
            # The numbers are of that pair's own orders, so only the names carry over.
            rows = [(x, y, same, -1, -1) for x, y, same, *_ in review.named(review.changes)]
            decisions = decisions.overruled_by(rows) if rows else decisions
        return decisions

    def clear(self) -> None:
        """Take the answer away, and keep the decisions for the next."""
        self.kept.decisions = self.decisions
        for view in filter(None, [self.view, self.overview]):
            view.close()
        self.view, self.overview, self.problem = None, None, None

    def revise(self, change: Callable[[Decisions], Decisions]) -> None:
        self.clear()
        self.kept.decisions = change(self.kept.decisions)

    def forget(self) -> None:
        """Take the answer away, and the decisions with it."""
        self.clear()
        self.kept = KeptDecisions()

    def compare(self, orders: Sequence[Order] | Mapping[str, Order]) -> None:
        """Open the view of two orders or the overview of named ones, or else note the problem."""
        if len(orders) < 2:
            self.problem = say("That leaves fewer than two lists to compare.")
            return
        try:
            with warnings.catch_warnings(action="ignore", category=PosimWarning):  # in the view
                if isinstance(orders, Mapping):
                    decisions: Any = self.kept.among(orders.values())
                    self.overview = self._cell.run(_PickerOverview, orders, rename=decisions)
                    self.overview.observe(self._on_review, "_reviews")
                    return
                found = compared(*orders, rename=self.kept.applied(*orders), **self.options)
                if isinstance(found, Matches):
                    self.options.pop("items", None)  # the review scores only the items it pairs
                self.view = self._cell.run(_View, found)
                self.view.observe(self._on_review, ["result", "_review"])
        except InputError as error:
            self.problem = error.message
