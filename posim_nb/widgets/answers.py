"""What a widget answers the browser with. Nothing here needs the widget stack."""

from __future__ import annotations

from dataclasses import dataclass

from posim_nb.messages import Voice


class WidgetVoice(Voice):
    place = "widget"


WIDGET = WidgetVoice()


@dataclass(frozen=True)
class Download:
    """A file for the browser to save."""

    name: str
    content: bytes
