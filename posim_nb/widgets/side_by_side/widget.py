"""SideBySide: the notebook widget, and the files that it saves."""

from __future__ import annotations

import os
from collections.abc import Hashable
from typing import Any

import traitlets

from posim_nb.comparison.compare import compare
from posim_nb.comparison.result import Comparison
from posim_nb.errors import InputError, check_option
from posim_nb.messages import did_you_mean, quote
from posim_nb.orders.given import OrderLike
from posim_nb.widgets.page import check_path, page
from posim_nb.widgets.pictured import PicturedWidget
from posim_nb.widgets.side_by_side.figure import figure
from posim_nb.widgets.side_by_side.payload import payload
from posim_nb.widgets.side_by_side.scene import Scene
from posim_nb.widgets.stills.formats import as_pdf, as_png

_OPTIONS = {"view": ("auto", "list", "diagram"), "color_by": ("change", "loss")}


class SideBySide(PicturedWidget):
    """Where two orders differ: a linked picture of both, and the changes in words.

    Pass a result of `compare`, or two orders to compare with its defaults.

    >>> view = SideBySide(["Ajax", "PSV", "AZ", "NEC"], ["Ajax", "AZ", "NEC", "PSV"])
    >>> view.selected = "PSV"

    These four can be read, set, observed and linked, and the picture follows.

    result:
        The comparison shown.
    selected:
        An item of either order, or None.
    view:
        "list" is named columns for rankings and an outline for hierarchies, and "diagram" the
        Hasse diagrams. "auto" takes the diagrams only for hierarchies whose names all fit.
    color_by:
        "change" is the shift in rank or the number of relations changed; "loss" is each item's
        share of 1 − NMI.
    """

    _bundle = "side-by-side"

    result = traitlets.Any()
    selected = traitlets.Any()
    view = traitlets.Any("auto").tag(sync=True)
    color_by = traitlets.Any("change").tag(sync=True)
    _data = traitlets.Any().tag(sync=True)
    _selected = traitlets.Int(-1).tag(sync=True)

    def __init__(
        self,
        a: Comparison | OrderLike,
        b: OrderLike | None = None,
        *,
        selected: Hashable | None = None,
        view: str = "auto",
        color_by: str = "change",
    ) -> None:
        check_option("view", view, _OPTIONS["view"])
        check_option("color_by", color_by, _OPTIONS["color_by"])
        if isinstance(a, Comparison) != (b is None):
            raise InputError(
                "SideBySide takes one result or two orders: SideBySide(ps.compare(a, b)) "
                "or SideBySide(a, b)."
            )
        result = a if b is None else compare(a, b)  # type: ignore[arg-type]
        assert isinstance(result, Comparison)
        self._scene = Scene(result)
        # Everything is ready before the widget opens, so that one message carries it.
        super().__init__(
            result=result,
            selected=selected,
            view=view,
            color_by=color_by,
            _data=payload(self._scene),
            _selected=self._number(selected),
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the view to a file, with no browser. The extension says what kind.

        `.html` is the interactive view as one file that needs no kernel and no network.
        `.svg`, `.png` and `.pdf` are a figure. All keep `selected`, `view` and `color_by`.
        """
        target = check_path(path, (".html", ".svg", ".png", ".pdf"))
        kind = target.suffix.lower()
        if kind == ".html":
            state = {key: getattr(self, key) for key in ("_data", "_selected", *_OPTIONS)}
            title = " vs ".join(self._scene.names)
            text = page("side-by-side", state, title=title, text=str(self.result))
            content = text.encode(errors="replace")
        elif kind == ".svg":
            content = self._svg().encode()
        else:
            content = as_pdf(self._svg()) if kind == ".pdf" else as_png(self._svg(), 3)
        target.write_bytes(content)

    def __repr__(self) -> str:
        words = self._scene.words
        return f"{words.sentence}\n{words.score_line}\n{words.coverage}"

    def _svg(self) -> str:
        return figure(self._scene, view=self.view, color_by=self.color_by, selected=self._selected)

    def _number(self, item: object) -> int:
        number = self._scene.number(item)
        if number is None:
            known = (x for side in self._scene.sides for x in side.order.names)
            raise InputError(
                f"{quote(item)} is in neither order. Select one of their items, or None."
                f"{did_you_mean(item, known)}"
            )
        return number

    @traitlets.validate("view", "color_by")
    def _check_option(self, proposal: Any) -> str:
        check_option(proposal.trait.name, proposal.value, _OPTIONS[proposal.trait.name])
        return proposal.value

    @traitlets.validate("result")
    def _check_result(self, proposal: Any) -> Comparison:
        if not isinstance(proposal.value, Comparison):
            kind = type(proposal.value).__name__
            raise InputError(f"result takes what ps.compare(a, b) returns, not a {kind}.")
        return proposal.value

    @traitlets.validate("selected")
    def _check_selected(self, proposal: Any) -> Hashable:
        number = self._number(proposal.value)
        return proposal.value if number < 0 else self._scene.item(number)

    @traitlets.observe("result")
    def _redraw(self, change: Any) -> None:
        if change.new is self._scene.result:
            return
        scene = Scene(change.new)
        data, number = payload(scene), scene.number(self.selected)
        self._scene = scene
        with self.hold_sync():
            self._data = data
            self.selected = None if number is None else self.selected
            self._selected = -1 if number is None else number

    @traitlets.observe("selected")
    def _show_selected(self, change: Any) -> None:
        if self._scene.item(self._selected) != change.new:
            self._selected = self._number(change.new)

    @traitlets.observe("_selected")
    def _name_selected(self, change: Any) -> None:
        if self._scene.number(self.selected) != change.new:
            self.selected = self._scene.item(change.new)
