"""The look that all charts share. It is set on their parts, so they can still be combined."""

from __future__ import annotations

from typing import Any

import altair as alt

from posim_nb import palette

WIDTH, HEIGHT = 440, 280
TEXT: dict[str, Any] = {"labelFontSize": 12, "titleFontSize": 13}
# A faint grey grid suits the light theme and the dark one alike.
AXIS: dict[str, Any] = TEXT | {"gridColor": palette.GREY, "gridOpacity": 0.25, "labelFlush": False}
RAMP = ("#f7fbff", palette.SKY, palette.BLUE, "#00304d")


def tip(field: str, title: str, form: str | None = None) -> alt.Tooltip:
    """A line of a tooltip: a number in the given format, or else text."""
    if form is None:
        return alt.Tooltip(f"{field}:N", title=title)
    return alt.Tooltip(f"{field}:Q", title=title, format=form)
