"""The comparison of the two files, and the view in which its pairs are reviewed."""

from __future__ import annotations

import contextvars
import warnings
from typing import Any

import polars as pl

from posim_nb.comparison.compare import compare
from posim_nb.comparison.matches import Matches
from posim_nb.comparison.result import Comparison
from posim_nb.errors import InputError, PosimWarning
from posim_nb.matching.alignment import Unmatched
from posim_nb.messages import Message
from posim_nb.orders.order import Order
from posim_nb.widgets.picker.voice import PICKER
from posim_nb.widgets.side_by_side.widget import SideBySide, decisions

_UNDECIDED = pl.DataFrame(schema=dict.fromkeys(("a", "b", "same"), pl.String))


class _View(SideBySide):
    _voice = PICKER


class Answer:
    def __init__(self) -> None:
        self.options: dict[str, Any] = {}
        """Those of `compare`."""
        self.view: SideBySide | None = None
        self.problem: Message | None = None
        self._decided = _UNDECIDED
        # marimo lets a widget be made only on behalf of a cell, and a dropped file comes from none.
        self._cell = contextvars.copy_context()

    @property
    def result(self) -> Comparison | None:
        return self.view.result if self.view else None

    @property
    def decided(self) -> pl.DataFrame:
        """What was accepted and rejected. It outlasts a change of options."""
        return decisions(self.view) if self.view else self._decided

    def clear(self) -> None:
        """Take the answer away, and keep the decisions for the next."""
        decided = self.decided
        self.forget()
        self._decided = decided

    def forget(self) -> None:
        if self.view:
            self.view.close()
        self.view, self.problem, self._decided = None, None, _UNDECIDED

    def swap_decisions(self) -> None:
        self.clear()
        self._decided = self._decided.select(a="b", b="a", same="same")

    def compare(self, a: Order, b: Order) -> None:
        self.clear()
        try:
            with warnings.catch_warnings(action="ignore", category=PosimWarning):  # in the view
                self.view = self._cell.run(_View, self._found(a, b))
        except InputError as error:
            self.problem = error.message

    def _found(self, a: Order, b: Order) -> Comparison | Matches:
        rename = self._decided if self._decided.height else None
        try:
            return compare(a, b, rename=rename, **self.options)
        except Unmatched as error:
            self.options.pop("items", None)  # the review scores only the items that it pairs
            return Matches(error.paired)
