"""What the widgets have in common: their bundle, their answers to the browser, and closing."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import anywidget
import traitlets

from posim_nb.errors import InputError
from posim_nb.messages import Voice
from posim_nb.widgets.answers import WIDGET, Download
from posim_nb.widgets.page import bundle


class BundledWidget(anywidget.AnyWidget):
    """A widget drawn by one of our bundles. js/src/shared/kernel.ts sends it requests."""

    _bundle: ClassVar[str]
    """Its folder in js/src."""
    _voice: Voice = WIDGET

    # Given a path, anywidget watches the file, and the watcher holds every widget for ever.
    _esm = traitlets.Unicode().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        super().__init__(_esm=bundle(self._bundle).read_text(encoding="utf-8"), **traits)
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
