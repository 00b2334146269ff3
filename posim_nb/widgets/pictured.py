"""A widget that leaves a picture in the notebook, for wherever it cannot run."""

from __future__ import annotations

import base64
import html
import os
import struct
from typing import Any

import traitlets
from IPython.display import display

from posim_nb.widgets.base import BundledWidget
from posim_nb.widgets.stills.formats import as_png
from posim_nb.widgets.stills.svg import captioned

_STARTING = "A picture of the widget as it started, without later changes. Run the cell to use it."
# With no kernel, JupyterLab leaves the bare words "Loading widget..." in the output before a still.
HIDE_PLACEHOLDER = (
    "<style>.jp-OutputArea-child:has(+ * [class^=posim-still])"
    ":not(:has(.jp-OutputArea-output > *)) { display: none }</style>"
)


class PicturedWidget(BundledWidget):
    """A widget that stores a still picture of itself in the notebook.

    A subclass draws `_svg`, and its `repr` is the picture's text.
    """

    _still = traitlets.Unicode().tag(sync=True)
    """The picture's CSS class, by which js/src/shared/theme.ts hides it."""

    def __init__(self, **traits: Any) -> None:
        super().__init__(_still=f"posim-still-{os.urandom(6).hex()}", **traits)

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
        display(data, metadata=metadata, raw=True)  # type: ignore[no-untyped-call]
        png, size = self._still_png()
        still = {"text/html": self._still_image(png) + HIDE_PLACEHOLDER, "image/png": png}
        display(still, metadata=size, raw=True)  # type: ignore[no-untyped-call]

    def _still_image(self, png: str) -> str:
        text = html.escape(f"As it started: {self!r}")
        return f'<img class="{self._still}" alt="{text}" src="data:image/png;base64,{png}">'

    def _still_png(self) -> tuple[str, dict[str, Any]]:
        """The picture and its metadata. marimo fails on a width with no height."""
        png = as_png(captioned(self._svg(), _STARTING), 1)
        width, height = struct.unpack_from(">II", png, 16)
        return base64.b64encode(png).decode(), {"image/png": {"width": width, "height": height}}
