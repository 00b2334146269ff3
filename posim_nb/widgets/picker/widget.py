"""Picker: the notebook widget, and its answers to what the browser asks."""

from __future__ import annotations

import html
import io
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from posim_nb.comparison.result import Comparison
from posim_nb.errors import InputError, PosimWarning
from posim_nb.matching.crosswalk.cells import CERTAIN, POSSIBLE, likeness
from posim_nb.matching.crosswalk.decisions import Decisions
from posim_nb.messages import quote
from posim_nb.readers import limits
from posim_nb.readers.together import Outcome
from posim_nb.widgets.base import BundledWidget, show
from posim_nb.widgets.picker.actions import actions, actions_of_several, download
from posim_nb.widgets.picker.answer import Answer, pairs_their_items
from posim_nb.widgets.picker.card import card
from posim_nb.widgets.picker.files import FileSlot, Upload, nearby, read_sides
from posim_nb.widgets.picker.several import Several, of_files, of_one_file
from posim_nb.widgets.picker.voice import PICKER, changed

_WHAT_IT_IS = (
    "Picker: drop two files on it to compare the rankings or hierarchies in them. "
    "It shows when this notebook is run."
)


class Picker(BundledWidget):
    """Compare two files with no typing: drop them on it, and the answer appears.

    `result` is the Comparison shown, with the pairs accepted in it, or None until there is one.
    More than two files, or all the lists in one, are shown as an Overview, and have no `result`.
    """

    _bundle = "picker"
    _voice = PICKER

    _state = traitlets.Dict().tag(sync=True)
    _view = anywidget.WidgetTrait().tag(sync=True)
    _progress = traitlets.Any().tag(sync=True)
    """During slow work: what it is, the steps done and their total."""
    _seen = traitlets.Int().tag(sync=True)
    """The browser sets it to each new edition, which makes marimo rerun the cells that use us."""

    def __init__(self) -> None:
        self._sides = {"a": FileSlot(), "b": FileSlot()}
        self._uploads: dict[str, Upload] = {}
        self._gathered: list[FileSlot] = []
        """The files so far of a drop of more than two."""
        self._several: Several | None = None
        self._compared = Answer(self._reviewed, self._progressed)
        self._edition = 0
        super().__init__(_state=self._shown())

    @property
    def result(self) -> Comparison | None:
        return self._compared.result

    def close(self) -> None:
        """Take the widget off the page, and let go of its files."""
        super().close()
        self._compared.forget()
        self._gathered, self._several = [], None
        self._sides, self._uploads, self._view = {"a": FileSlot(), "b": FileSlot()}, {}, None

    def __repr__(self) -> str:
        return _WHAT_IT_IS

    def _ipython_display_(self) -> None:
        """Show the widget, then a line that it hides. With no kernel, only the line shows."""
        data, metadata = self._repr_mimebundle_() or ({}, {})
        show(data | {"text/plain": ""}, metadata=metadata)
        line = f'<p class="{self._still}">{html.escape(_WHAT_IT_IS)}</p>'
        show({"text/html": line, "text/plain": _WHAT_IT_IS})

    def _answer(self, request: Mapping[str, Any]) -> object:
        match request:
            case {"ask": "begin", "side": side, "name": name, "size": size}:
                return self._begin(side, name, size)
            case {"ask": "piece", "side": side, "ticket": ticket, "bytes": piece}:
                self._upload(side, ticket).add(piece)
            case {"ask": "finish", "side": side, "ticket": ticket}:
                upload = self._upload(side, ticket)
                self._take(side, upload.name, upload.file())
            case {"ask": "nearby", "side": side, "name": name}:
                if name not in nearby():
                    raise InputError(f"{quote(name)} is not in the notebook's folder any more.")
                self._take(side, name, name)
            case {"ask": "look"}:
                self._state = self._state | {"nearby": nearby()}
            case {"ask": "choose", "change": {"files": files, **reading}} if self._several:
                for at in files:
                    self._several.sides[at].choose(reading, whole=True)
                self._show_several(of_files(self._several.sides))
            case {"ask": "choose", "side": "both", "change": change} if self._several:
                file = self._several.sides[0]
                file.choose(change, whole=False)
                read_sides(list(self._sides.values()))
                self._show_several(of_one_file(file))
            case {"ask": "choose", "side": "both", "change": change, "whole": whole}:
                self._compared.options = changed(self._compared.options, change, whole=whole)
                self._refresh()
            case {"ask": "choose", "side": side, "change": change, "whole": whole}:
                self._sides[side].choose(change, whole=whole)
                self._several = None
                self._refresh(read=True)
            case {"ask": "swap"}:
                self._sides = {"a": self._sides["b"], "b": self._sides["a"]}
                self._compared.revise(Decisions.turned)
                self._refresh()
            case {"ask": "undo", "a": x, "b": y}:
                self._compared.revise(lambda decisions: decisions.without([(x, y)]))
                self._refresh()
            case {"ask": "forget"}:
                self._compared.forget()
                self._refresh()
            case {"ask": "gather"}:
                self._gathered = []
            case {"ask": "several", "side": side}:
                self._show_several(of_one_file(self._sides[side]))
            case {"ask": "several"}:
                gathered, self._gathered = self._gathered, []
                self._show_several(of_files(gathered))
            case {"ask": "two" | "again" as ask}:
                self._show_several(self._several if ask == "again" else None)
            case {"ask": "download", "what": what} if self._compared.overview:
                return download(what, self._compared.overview)
            case {"ask": "likeness"}:
                return likeness(io.BytesIO(request.get("bytes", b"")))
            case _:
                return self._about_result(request)
        return None

    def _about_result(self, request: Mapping[str, Any]) -> object:
        view, result = self._compared.view, self.result
        if view is None or result is None:
            raise InputError("There is no comparison now.")
        with warnings.catch_warnings(action="ignore", category=PosimWarning):  # in the sentences
            if request["ask"] == "chance":
                return str(result.significance(progress=False))
            if request["ask"] == "interval":
                return str(result.interval(progress=False))
            return download(request["what"], view)

    def _begin(self, side: str, name: str, size: int) -> int | None:
        """The ticket for a file's pieces, or None if it is refused before any is sent."""
        if size > limits.FILE_BYTES:
            refusal = limits.too_large("The file holds", limits.FILE_BYTES)
            if side not in self._sides:
                raise refusal
            self._put(side, FileSlot(name, outcome=Outcome(error=refusal)))
            return None
        self._uploads[side] = Upload(name, size)
        return self._uploads[side].ticket

    def _upload(self, side: str, ticket: int) -> Upload:
        upload = self._uploads.get(side)
        if upload is None or upload.ticket != ticket:
            raise InputError("Another file took its place.")
        return upload

    def _take(self, side: str, name: str, source: io.BytesIO | str) -> None:
        """Put a file on a side, or add it to the decisions if it is a crosswalk."""
        if side == "several":
            self._gathered.append(FileSlot(name, source))
            return
        if side in self._sides and not self._is_crosswalk(source):
            self._put(side, FileSlot(name, source))
            return
        self._uploads.pop(side, None)
        self._compared.kept.waiting.append(_in_memory(source))
        self._refresh()

    def _is_crosswalk(self, source: io.BytesIO | str) -> bool:
        a, b = (side.order for side in self._sides.values())
        alike = likeness(source)
        if alike == POSSIBLE and a is not None and b is not None:
            return pairs_their_items(_in_memory(source), a, b)
        return alike == CERTAIN

    def _put(self, side: str, file: FileSlot) -> None:
        self._uploads.pop(side, None)
        self._sides[side], self._several = file, None
        self._refresh(read=True)

    def _show_several(self, several: Several | None) -> None:
        self._several = several
        self._refresh()

    def _refresh(self, *, read: bool = False) -> None:
        """Compare again and show the answer. With `read`, the two files are read again first."""
        try:
            self._compared.clear()
            if read:
                read_sides(list(self._sides.values()))
            a, b = (side.order for side in self._sides.values())
            if self._several:
                self._compared.compare(self._several.orders)
            elif a is not None and b is not None:
                self._compared.compare((a, b))
        except KeyboardInterrupt:
            self._several = None
            raise
        finally:  # after an interrupt too, the page must not show the files of before
            self._edition += 1
            with self.hold_sync():
                self._state, self._progress = self._shown(), None
                self._view = self._compared.view or self._compared.overview

    def _reviewed(self, _: object) -> None:
        self._edition += 1
        self._state = self._state | {"both": self._actions()}

    def _progressed(self, *progress: object) -> None:
        self._progress = progress

    def _shown(self) -> dict[str, Any]:
        cards = {name: card(side) for name, side in self._sides.items()}
        return cards | {"both": self._actions(), "nearby": nearby()}

    def _actions(self) -> dict[str, Any]:
        edition = {"edition": self._edition}
        if self._several:
            return actions_of_several(self._compared, self._several) | edition
        return actions(self._compared, *self._sides.values()) | edition


def _in_memory(source: io.BytesIO | str) -> io.BytesIO:
    if isinstance(source, io.BytesIO):
        return source
    file = io.BytesIO(Path(source).read_bytes())
    file.name = source
    return file
