"""The comparison of the two files, and the view in which its pairs are reviewed."""

from __future__ import annotations

import contextvars
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import traitlets

from posim_nb.comparison.compare import compare
from posim_nb.comparison.matches import Matches
from posim_nb.comparison.result import Comparison
from posim_nb.errors import InputError, PosimWarning
from posim_nb.matching.alignment import Unmatched
from posim_nb.matching.crosswalk.decisions import Decisions
from posim_nb.matching.result import Matching
from posim_nb.messages import Message
from posim_nb.orders.order import Order
from posim_nb.widgets.overview.widget import Overview
from posim_nb.widgets.picker.kept import Kept
from posim_nb.widgets.picker.voice import PICKER
from posim_nb.widgets.side_by_side.widget import SideBySide


class _View(SideBySide):
    _voice = PICKER

    @property
    def matching(self) -> Matching:
        return self._reviewed.matching


class _Overview(Overview):
    _voice = PICKER

    reviews = traitlets.Dict()
    """The latest step of the review in each pair that was opened, by its token."""

    def _pair(self, j: int, k: int) -> SideBySide:
        view = super()._pair(j, k)

        def note(_: object) -> None:
            self.reviews = self.reviews | {view._reviewed.token: view._reviewed}  # noqa: SLF001

        view.observe(note, "_review")
        return view


class Answer:
    def __init__(self) -> None:
        self.options: dict[str, Any] = {}
        """Those of `compare`."""
        self.view: _View | None = None
        self.overview: _Overview | None = None
        """In place of the view, for more than two lists."""
        self.problem: Message | None = None
        self.kept = Kept()
        # marimo lets a widget be made only on behalf of a cell, and a dropped file comes from none.
        self._cell = contextvars.copy_context()

    @property
    def result(self) -> Comparison | None:
        return self.view.result if self.view else None

    @property
    def decisions(self) -> Decisions:
        """What was accepted and rejected, in the view or before it."""
        if self.view:
            return self.view.matching.decisions
        decisions = self.kept.decisions
        for review in self.overview.reviews.values() if self.overview else ():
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
        self.kept = Kept()

    def compare(self, a: Order, b: Order) -> None:
        self.clear()
        try:
            with warnings.catch_warnings(action="ignore", category=PosimWarning):  # in the view
                self.view = self._cell.run(_View, self._found(a, b))
        except InputError as error:
            self.problem = error.message

    def compare_several(self, orders: Mapping[str, Order]) -> None:
        self.clear()
        decisions: Any = self.kept.among(orders.values())
        try:
            with warnings.catch_warnings(action="ignore", category=PosimWarning):  # in the view
                self.overview = self._cell.run(_Overview, orders, rename=decisions)
        except InputError as error:
            self.problem = error.message

    def _found(self, a: Order, b: Order) -> Comparison | Matches:
        decisions: Any = self.kept.applied(a, b)
        try:
            return compare(a, b, rename=decisions, **self.options)
        except Unmatched as error:
            self.options.pop("items", None)  # the review scores only the items that it pairs
            return Matches(error.matching)
