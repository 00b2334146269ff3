"""Picker: two upload boxes with their column menus, and the comparison below them."""

from __future__ import annotations

import warnings
from typing import Any

import ipywidgets as widgets

from posim_nb.comparison.compare import compare
from posim_nb.comparison.result import Comparison
from posim_nb.errors import InputError, PosimWarning
from posim_nb.messages import PYTHON, Options, count
from posim_nb.widgets.picker.controls import menu, message, refill, show
from posim_nb.widgets.picker.side import Side
from posim_nb.widgets.side_by_side import SideBySide

_POLICIES = [
    ("leave out", "common"),
    ("put at the bottom of the list that lacks them", "bottom"),
    ("keep, unrelated to the rest", "union"),
]


class Picker(widgets.VBox):  # type: ignore[misc]
    """Compare two files with no typing: upload them, check the columns, and see the result.

    `result` is the Comparison shown, or None until both files are read.
    """

    def __init__(self) -> None:
        self._sides = Side("First file", self._read), Side("Second file", self._read)
        self._result: Comparison | None = None
        self._policy = menu("Unshared items", _POLICIES)
        self._policy.layout.max_width = "34em"
        self._pairs = widgets.SelectMultiple(
            description="Same item",
            tooltip="Select the pairs that name one item. Hold Shift or Ctrl for several.",
            rows=8,
            layout={"width": "auto"},
        )
        self._status, self._code, self._view = widgets.HTML(), widgets.HTML(), widgets.VBox()
        self._more = widgets.Accordion([self._pairs, self._code], titles=("", "The same in code"))
        self._filling = False
        files = widgets.HBox([side.box for side in self._sides], layout={"flex_flow": "row wrap"})
        super().__init__([files, self._policy, self._status, self._view, self._more])
        self._policy.observe(lambda _: self._refresh(), "value")
        self._pairs.observe(lambda _: self._refresh(), "value")
        self._refresh()

    @property
    def result(self) -> Comparison | None:
        return self._result

    def __repr__(self) -> str:
        return "<Picker: upload boxes for two files>"

    def _read(self) -> None:
        """A side has changed, so the pairs that were accepted may no longer exist."""
        self._filling = True
        refill(self._pairs, [], ())
        self._filling = False
        self._refresh()
        try:
            found = [] if self._result is None else self._result.suggestions().head(1000).rows()
        except InputError:  # too many names to search
            found = []
        self._pairs.options = [(f"{x}  =  {y}", (a, b)) for a, b, _, x, y in found]
        self._more.set_title(0, f"{count(len(found), 'pair')} of similar names to accept")

    def _refresh(self) -> None:
        if self._filling:
            return
        a, b = (side.order for side in self._sides)
        self._result, self._status.value = None, ""
        options: dict[str, Any] = {}
        if self._policy.value != "common":
            options["items"] = self._policy.value
        if self._pairs.value:
            options["rename"] = dict(self._pairs.value)
        if a is not None and b is not None:
            self._status.value = message(["Comparing…"])
            try:
                with warnings.catch_warnings(action="ignore", category=PosimWarning):  # in the view
                    result = compare(a, b, **options)
                self._draw(result)
                self._result, self._status.value = result, ""
            except InputError as error:
                self._status.value = message([str(error)], problem=True)
        lines = [f"{name} = {side.call}" for name, side in zip("ab", self._sides, strict=True)]
        given = filter(None, ["a, b", PYTHON.options(Options(options))])
        lines.append(f"result = ps.compare({', '.join(given)})")
        self._code.value = f"<code>{message(['import posim_nb as ps', *lines])}</code>"
        for part in (self._policy, self._view, self._more):
            show(part, self._result is not None or (part is self._policy and self._status.value))

    def _draw(self, result: Comparison) -> None:
        if self._view.children:
            self._view.children[0].result = result
        else:
            self._view.children = [SideBySide(result)]
