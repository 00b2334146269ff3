"""Answers that stay folded until they are opened, with a kernel or without one."""

from __future__ import annotations

import html
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import ipywidgets
from IPython.display import display

from posim_nb.widgets.pictured import HIDE_PLACEHOLDER, PicturedWidget

_TITLE = "Open after the vote"


def after_the_vote(*answers: object) -> Fold:
    """Fold some widgets, charts, results or lines of text away, as the output of a cell."""
    return Fold(answers)


@dataclass(frozen=True)
class Fold:
    answers: tuple[object, ...]

    def html(self, view: Callable[[PicturedWidget], str]) -> str:
        """The fold as markup, in which `view` gives what stands for each widget."""
        inside = "".join(as_html(answer, view) for answer in self.answers)
        return f'<details><summary style="cursor:pointer">{_TITLE}</summary>{inside}</details>'

    def _ipython_display_(self) -> None:
        """Show the fold with still pictures. Widgets get a live fold too, which hides that one."""
        stored = self.html(_still)
        if any(isinstance(answer, PicturedWidget) for answer in self.answers):
            live = [
                each if isinstance(each, PicturedWidget) else ipywidgets.HTML(as_html(each, _still))
                for each in self.answers
            ]
            fold = ipywidgets.Accordion([ipywidgets.VBox(live)], titles=[_TITLE])
            # Its own text would give the answers away.
            display(fold._repr_mimebundle_() | {"text/plain": ""}, raw=True)  # type: ignore[no-untyped-call]
            stored += HIDE_PLACEHOLDER
        display({"text/html": stored, "text/plain": _TITLE}, raw=True)  # type: ignore[no-untyped-call]


def as_html(output: Any, view: Callable[[PicturedWidget], str]) -> str:
    """Markup for a cell's output. A chart becomes a picture, and anything unknown its text."""
    if isinstance(output, PicturedWidget):
        return view(output)
    if isinstance(output, Fold):
        return output.html(view)
    if hasattr(output, "_repr_html_"):
        return output._repr_html_()
    if hasattr(output, "_repr_mimebundle_"):
        data, metadata = output._repr_mimebundle_()
        return (
            f'<p><img alt="{html.escape(data["text/plain"])}" style="max-width:100%" '
            f'width="{metadata["image/png"]["width"]}" '
            f'src="data:image/png;base64,{data["image/png"]}"></p>'
        )
    return f"<p>{html.escape(str(output))}</p>"


def _still(widget: PicturedWidget) -> str:
    return widget._still_image(widget._still_png()[0])
