"""What a widget answers the browser with. Nothing here needs the widget stack."""

from __future__ import annotations

from dataclasses import dataclass

from posim_nb.messages import Option, Voice


class WidgetVoice(Voice):
    place = "widget"

    def option(self, option: Option) -> str:
        """Write an option as Python, but turn a side that is already read with its method."""
        if option.name == "reverse" and option.side:
            return f"{option.side}.reversed()"
        return super().option(option)


WIDGET = WidgetVoice()


@dataclass(frozen=True)
class Download:
    """A file for the browser to save."""

    name: str
    content: bytes
