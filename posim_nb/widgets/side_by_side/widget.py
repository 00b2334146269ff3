"""SideBySide: the notebook widget, and the files that it saves."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from itertools import chain
from typing import Any

import traitlets

from posim_nb.comparison.compare import compare
from posim_nb.comparison.matches import Matches
from posim_nb.comparison.result import Comparison
from posim_nb.errors import InputError, check_option
from posim_nb.messages import did_you_mean, quote
from posim_nb.orders.given import OrderLike
from posim_nb.saving.files import PathLike, write_whole
from posim_nb.widgets.arrays import for_browser
from posim_nb.widgets.base import Download, SelectingWidget
from posim_nb.widgets.side_by_side.figure import figure, words_only
from posim_nb.widgets.side_by_side.review import Review, listing, review_state
from posim_nb.widgets.side_by_side.saving import as_page
from posim_nb.widgets.side_by_side.scene import Scene
from posim_nb.widgets.side_by_side.tree_scene import scene_of
from posim_nb.widgets.side_by_side.words import Words
from posim_nb.widgets.svg import as_pdf, as_png

_OPTIONS = {"view": ("auto", "list", "diagram"), "color_by": ("change", "loss")}


class SideBySide(SelectingWidget):
    """Where two orders differ: a linked picture of both, and the changes in words.

    Pass a result of `compare`, or two orders to compare with its defaults. What `ps.match`
    returns is shown for review, and is scored once two items pair.

    >>> view = SideBySide(["Ajax", "PSV", "AZ", "NEC"], ["Ajax", "AZ", "NEC", "PSV"])
    >>> view.selected = "PSV"

    These four can be read, set, observed and linked, and the picture follows.

    result:
        The comparison shown, with the pairs accepted and rejected in the view.
    selected:
        An item of either order, or None.
    view:
        "list" is named columns for rankings and an outline for hierarchies, and "diagram" the
        Hasse diagrams. "auto" takes the diagrams only for hierarchies whose names all fit.
        Trees that are scored by their leaves are a tanglegram.
    color_by:
        "change" is the shift in rank or the number of relations changed; "loss" is each item's
        share of 1 − NMI.
    """

    _bundle = "side-by-side"

    result = traitlets.Any()
    view = traitlets.Any("auto").tag(sync=True)
    color_by = traitlets.Any("change").tag(sync=True)
    _data = traitlets.Any().tag(sync=True)
    _review = traitlets.Any().tag(sync=True)

    def __init__(
        self,
        a: Comparison | Matches | OrderLike,
        b: OrderLike | None = None,
        *,
        selected: Hashable | None = None,
        view: str = "auto",
        color_by: str = "change",
    ) -> None:
        check_option("view", view, _OPTIONS["view"])
        check_option("color_by", color_by, _OPTIONS["color_by"])
        if isinstance(a, Comparison | Matches) != (b is None):
            raise InputError(
                "SideBySide takes one result or two orders: SideBySide(ps.compare(a, b)) "
                "or SideBySide(a, b)."
            )
        start = a if b is None else compare(a, b)  # type: ignore[arg-type]
        assert isinstance(start, Comparison | Matches)
        self._reviewed = Review.of(start)
        self._scene, self._words, data = self._laid_out(self._reviewed)
        # Everything is ready before the widget opens, so that one message carries it.
        super().__init__(
            result=self._reviewed.result,
            selected=selected,
            view=view,
            color_by=color_by,
            _data=data,
            _review=review_state(self._reviewed),
            _selected=self._number(selected),
        )

    def save(self, path: PathLike) -> None:
        """Write the view to a file, with no browser. The extension says what kind.

        `.html` is the interactive view as one file that needs no kernel and no network.
        `.svg`, `.png` and `.pdf` are a figure for a document: the picture and its legend under
        the verdict, with no warnings or advice. All keep `selected`, `view` and `color_by`.

        A figure shows the picture as it opens, however it was zoomed or folded. PNG and PDF need a
        font on the machine for each script beyond Latin, Greek and Cyrillic.
        """
        target = self._reviewed.matching.target(path, (".html", ".svg", ".png", ".pdf"))
        kind = target.suffix.lower()
        if kind == ".html":
            state = {key: getattr(self, key) for key in ("_data", "_selected", *_OPTIONS)}
            content = as_page(state, self._reviewed, self._voice)
        elif kind == ".svg":
            content = self._svg(alone=True).encode()
        else:
            svg = self._svg(alone=True)
            content = as_pdf(svg) if kind == ".pdf" else as_png(svg, 3)
        write_whole(target, content)

    def __repr__(self) -> str:
        words = self._words
        lines = [words.sentence, words.besides, words.score_line, words.coverage]
        return "\n".join(filter(None, lines))

    def _svg(self, *, alone: bool = False) -> str:
        if self._scene is None:
            return words_only(self._words, alone=alone)
        look = {"view": self.view, "color_by": self.color_by, "selected": self._selected}
        return figure(self._scene, alone=alone, **look)

    def _answer(self, request: Mapping[str, Any]) -> object:
        review = self._reviewed
        if request["ask"] == "pairs":
            return listing(review, self._voice, request.get("search", ""))
        if request["ask"] == "crosswalk":
            return self._crosswalk(request["extension"])
        if request["token"] != review.token:
            stale = "That pair is of the orders that were shown before."
            raise InputError(f"{stale} Nothing was decided.")
        self._show(review.decided(request["verdicts"]))
        return self._review["verdicts"]

    def _crosswalk(self, extension: str) -> Download:
        from posim_nb.matching.crosswalk_table import crosswalk_bytes

        content = crosswalk_bytes(self._reviewed.matching, extension)
        return Download(f"crosswalk{extension}", content)

    def _laid_out(self, review: Review) -> tuple[Scene | None, Words, dict[str, Any]]:
        if review.result is None:
            words = Words.unscored(review.matching, self._voice)
            return None, words, {"words": for_browser(words)}
        scene = scene_of(review.result, self._voice)
        return scene, scene.words, scene.data()

    def _show(self, review: Review) -> None:
        scene, words, data = self._scene, self._words, self._data
        # A rejected suggestion changes nothing in the picture, which may be zoomed or unfolded.
        if not review.pairs_as(self._reviewed):
            scene, words, data = self._laid_out(review)
        number = scene.number(self.selected) if scene else None
        self._reviewed, self._scene, self._words = review, scene, words
        with self.hold_sync():
            self._data, self._review = data, review_state(review)
            self.selected = None if number is None else self.selected
            self._selected = -1 if number is None else number
            self.result = review.result

    def _item(self, number: int) -> Hashable | None:
        return self._scene.item(number) if self._scene else None

    def _number(self, item: object) -> int:
        number = self._scene.number(item) if self._scene else -1 if item is None else None
        if number is None:
            known = chain(self._reviewed.matching.a.names, self._reviewed.matching.b.names)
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
    def _check_result(self, proposal: Any) -> Comparison | None:
        if isinstance(proposal.value, Comparison) or proposal.value is self._reviewed.result:
            return proposal.value
        kind = type(proposal.value).__name__
        raise InputError(f"result takes what ps.compare(a, b) returns, not a {kind}.")

    @traitlets.observe("result")
    def _redraw(self, change: Any) -> None:
        if change.new is not self._reviewed.result:
            self._show(Review.of(change.new))
