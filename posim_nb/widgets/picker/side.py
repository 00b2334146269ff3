"""One file: where it comes from, how it is read, and what came of that."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from posim_nb.errors import InputError, PosimWarning
from posim_nb.messages import PYTHON, Options, count
from posim_nb.messages.voice import literal
from posim_nb.orders.order import Order
from posim_nb.readers import read
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Piece as Part
from posim_nb.readers.content.table import Table
from posim_nb.readers.formats.known import BY_WORD
from posim_nb.readers.opening import open_source
from posim_nb.readers.request import Request
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.tables.body import as_table
from posim_nb.widgets.picker.controls import (
    CHOOSE,
    LABEL_WIDTH,
    NOTHING,
    in_menus,
    menu,
    message,
    refill,
    show,
)
from posim_nb.widgets.picker.form import Form

_EXTENSIONS = {f".{ending}" for ending in (*BY_WORD, "gz", "zip")}


class Side:
    """`order` is None until the choices give one. `call` reads the same order in code."""

    def __init__(self, title: str, on_change: Callable[[], None]) -> None:
        self.order: Order | None = None
        self.call = ""
        self.upload = widgets.FileUpload(
            description="Upload a file of up to 10 MB", layout={"width": "auto"}
        )
        nearby = sorted(p.name for p in Path().glob("*") if p.suffix.lower() in _EXTENSIONS)
        self.nearby = menu("or in this folder", [CHOOSE, *zip(nearby, nearby, strict=True)])
        self.part, self.form = menu("Sheet"), Form(self._read)
        self.reverse = widgets.Checkbox(
            description="Turn upside down",
            style={"description_width": LABEL_WIDTH},
            layout={"width": "auto"},
        )
        self.status = widgets.HTML()
        controls = [self.upload, self.nearby, self.part, self.form.box, self.reverse, self.status]
        self.box = widgets.VBox(
            [widgets.HTML(f"<b>{title}</b>"), *controls],
            layout={"flex": "1 1 22em", "min_width": "0", "padding": "0 .8em"},
        )
        for control in (self.part, self.form.box, self.reverse):
            show(control, False)
        show(self.nearby, nearby)
        self._on_change, self._filling = on_change, False
        self._name, self._data = "", b""
        self._parts: dict[str, Part | Order] = {}
        self._is_table = False
        self.upload.observe(self._uploaded, "value")
        self.nearby.observe(self._chosen, "value")
        self.part.observe(lambda _: self._attempt(self._open_part), "value")
        self.reverse.observe(lambda _: self._read(), "value")

    def _uploaded(self, _: object) -> None:
        if self.upload.value:
            file = self.upload.value[0]
            self._name, self._data = file["name"], bytes(file["content"])
            self.nearby.value = NOTHING
            self._attempt(self._open)

    def _chosen(self, _: object) -> None:
        if self.nearby.value:
            self._name = self.nearby.value
            self._attempt(self._open)

    def _source(self) -> Any:
        if self.nearby.value:
            return self._name
        file = io.BytesIO(self._data)
        file.name = self._name
        return file

    def _read(self) -> None:
        self._attempt(lambda: None)

    def _attempt(self, prepare: Callable[[], None]) -> None:
        """Bring the menus up to date and read. An error is shown, since no caller would see it."""
        if self._filling:
            return
        self._filling, self.order = True, None
        try:
            prepare()
            missing = self.form.missing() if self._is_table else None
            if missing is None:
                self.order = self._order()
            self.status.value = (
                _described(self.order) if self.order else message([missing or ""], problem=True)
            )
        except InputError as error:
            self.status.value = message([in_menus(str(error))], problem=True)
        finally:
            self._filling = False
        self._on_change()

    def _open(self) -> None:
        self.upload.description, self.reverse.value = self._name, False
        for control in (self.part, self.form.box, self.reverse):
            show(control, False)
        opened = open_source(self._source(), Origin.of(self._source()), Request())
        first = opened.parts[0]
        if isinstance(first, dict):
            self._parts, self.part.description = dict(first), "Voter"
        else:
            self._parts = {getattr(part, "sheet", None) or "": part for part in opened.parts}
            self.part.description = "Sheet"
        refill(self.part, list(self._parts), next(iter(self._parts)))
        show(self.part, len(self._parts) > 1)
        self._open_part()

    def _open_part(self) -> None:
        part = self._parts[self.part.value]
        self._is_table = isinstance(part, Table | Grid)
        show(self.form.box, False)
        if isinstance(part, Table | Grid):
            self.form.offer(as_table(part, Request()))
        show(self.form.box, self._is_table)
        show(self.reverse, not isinstance(part, Order))

    def _order(self) -> Order:
        part, path = self._parts[self.part.value], literal(self._name)
        if isinstance(part, Order):
            self.call = f'ps.read_all({path})["{part.name}"]'
            return part
        options = {"sheet": self.part.value} if len(self._parts) > 1 else {}
        options |= self.form.options() if self._is_table else {}
        options |= {"reverse": True} if self.reverse.value else {}
        self.call = f"ps.read({', '.join(filter(None, [path, PYTHON.options(Options(options))]))})"
        with warnings.catch_warnings(action="ignore", category=PosimWarning):  # shown as notes
            return read(self._source(), **options)


def _described(order: Order) -> str:
    """The size and the top of the order, so that a wrong direction is seen at once."""
    top = repr(order).partition(", top: ")[2].removesuffix(">")
    cautions = [
        in_menus(str(note)) for note in order.details.notes if getattr(note, "warns", False)
    ]
    summary = f"{count(len(order), 'item')}. At the top: {top}"
    return message([summary]) + message(cautions, problem=True)
