"""What the widgets share: their bundle, their replies to the browser, and their still picture."""

from __future__ import annotations

import base64
import html
import os
import struct
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

import anywidget
import traitlets
from IPython.display import display

from posim_nb.errors import InputError
from posim_nb.messages import Option, Voice
from posim_nb.widgets.page import bundle
from posim_nb.widgets.svg import as_png, captioned

_STARTING = "A picture of the widget as it started, without later changes. Run the cell to use it."
# With no kernel, JupyterLab leaves the bare words "Loading widget..." in the output before a still.
HIDE_PLACEHOLDER = (
    "<style>.jp-OutputArea-child:has(+ * [class^=posim-still])"
    ":not(:has(.jp-OutputArea-output > *)) { display: none }</style>"
)
show: Callable[..., None] = partial(display, raw=True)


class WidgetVoice(Voice):
    place = "widget"

    def option(self, option: Option) -> str:
        """Write an option as Python, but turn a side that is already read with its method."""
        if option.name == "reverse" and option.side:
            return f"{option.side}.reversed()"
        return super().option(option)


@dataclass(frozen=True)
class Download:
    """A file for the browser to save."""

    name: str
    content: bytes


class BundledWidget(anywidget.AnyWidget):
    """A widget drawn by one of our bundles. js/src/shared/kernel.ts sends it requests."""

    _bundle: ClassVar[str]
    """Its folder in js/src."""
    _voice: Voice = WidgetVoice()

    # Given a path, anywidget watches the file, and the watcher holds every widget for ever.
    _esm = traitlets.Unicode().tag(sync=True)
    _still = traitlets.Unicode().tag(sync=True)
    """The CSS class of what stands in for it with no kernel. js/src/shared/theme.ts hides that."""

    def __init__(self, **traits: Any) -> None:
        still = f"posim-still-{os.urandom(6).hex()}"
        super().__init__(_esm=bundle(self._bundle), _still=still, **traits)
        self._own_layout = self.layout
        self.on_msg(BundledWidget._reply)

    def close(self) -> None:
        """Take the widget off the page, and let go of it."""
        super().close()
        # The layout is a widget too. A constructor that refused its arguments has made none.
        if layout := self.__dict__.pop("_own_layout", None):
            layout.close()

    def _answer(self, request: Mapping[str, Any]) -> object:
        """JSON data or a `Download`, for the request whose kind is `request["ask"]`.

        Bytes that came with it are in `request["bytes"]`.
        """
        raise NotImplementedError(request["ask"])

    def _reply(self, request: object, buffers: Sequence[bytes]) -> None:
        if not isinstance(request, dict) or "ask" not in request:
            return
        reply = {"to": request.get("id")}
        try:
            answer = self._answer(request | {"bytes": buffers[0]} if buffers else request)
        except InputError as error:
            self.send(reply | {"error": error.message.spoken(self._voice)})
        except BaseException as error:  # an interrupt too: the page must not wait for ever
            is_stopped = isinstance(error, KeyboardInterrupt)
            why = "it was interrupted." if is_stopped else repr(error)
            self.send(reply | {"error": f"The kernel could not answer: {why}"})
            raise
        else:
            if isinstance(answer, Download):
                self.send(reply | {"answer": answer.name}, [answer.content])
            else:
                self.send(reply | {"answer": answer})


class PicturedWidget(BundledWidget):
    """A widget that stores a still picture of itself in the notebook.

    A subclass draws `_svg`, and its `repr` is the picture's text.
    """

    def _svg(self) -> str:
        raise NotImplementedError

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        png, size = self._still_png()
        return data | {"image/png": png}, metadata | size

    def _ipython_display_(self) -> None:
        """Show the widget, and then a still picture that the live widget hides.

        In one output the picture would be lost: reopened with no kernel, JupyterLab shows an
        error for a widget and does not try the output's other forms.
        """
        data, metadata = super()._repr_mimebundle_() or ({}, {})
        show(data, metadata=metadata)
        png, size = self._still_png()
        still = {"text/html": self._still_image(png) + HIDE_PLACEHOLDER, "image/png": png}
        show(still, metadata=size)

    def _still_image(self, png: str) -> str:
        text = html.escape(f"As it started: {self!r}")
        return f'<img class="{self._still}" alt="{text}" src="data:image/png;base64,{png}">'

    def _still_png(self) -> tuple[str, dict[str, Any]]:
        """The picture and its metadata. marimo fails on a width with no height."""
        png = as_png(captioned(self._svg(), _STARTING), 1)
        width, height = struct.unpack_from(">II", png, 16)
        return base64.b64encode(png).decode(), {"image/png": {"width": width, "height": height}}


class SelectingWidget(PicturedWidget):
    """A widget with one selected item, which the browser knows by its number."""

    selected = traitlets.Any()
    _selected = traitlets.Int(-1).tag(sync=True)

    def _item(self, number: int) -> Hashable | None:
        raise NotImplementedError

    def _number(self, item: Any) -> int:
        """Return an item's number, or −1 for None or one that is not shown. Refuse any other."""
        raise NotImplementedError

    @traitlets.validate("selected")
    def _check_selected(self, proposal: Any) -> Hashable:
        number = self._number(proposal.value)
        return proposal.value if number < 0 else self._item(number)

    @traitlets.observe("selected")
    def _show_selected(self, change: Any) -> None:
        if self._item(self._selected) != change.new:
            self._selected = self._number(change.new)

    @traitlets.observe("_selected")
    def _name_selected(self, change: Any) -> None:
        if self._number(self.selected) != change.new:
            self.selected = self._item(change.new)
