"""Showing a chart with no network and no change to Altair's global settings.

Altair's own renderer loads Vega from the web. JupyterLab, Notebook 7 and marimo each carry a
Vega-Lite of their own, so these charts hand it their specification, with a PNG for viewers that
run no JavaScript.
"""

from __future__ import annotations

import base64
import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

import altair as alt
import vl_convert

from posim_nb.errors import InputError

ChartT = TypeVar("ChartT")
_VEGA_LITE_5 = "application/vnd.vegalite.v5+json"
_PIXELS_A_POINT = 2


def _staying_offline(name: str) -> Callable[..., Any]:
    """Wrap Altair's method of that name, whose plain chart would load from the web again."""

    def method(self: Any, *args: Any, **options: Any) -> Any:
        chart = getattr(super(_Offline, self), name)(*args, **options)
        if name in ("__and__", "__or__"):  # else two charts' series would share colours
            chart = chart.resolve_scale(color="independent", shape="independent")
        return offline(chart)

    return method


@dataclass(frozen=True)
class _ForMarimo:
    spec: dict[str, Any]

    def _mime_(self) -> tuple[str, str]:
        embedding = {"embedOptions": {"renderer": "svg"}}
        return _VEGA_LITE_5, json.dumps({"usermeta": embedding} | self.spec)


class _Offline:
    """A mixin by which a chart, and any made from it, shows with no network."""

    __add__ = _staying_offline("__add__")
    __and__ = _staying_offline("__and__")
    __or__ = _staying_offline("__or__")
    facet = _staying_offline("facet")
    repeat = _staying_offline("repeat")

    def _repr_mimebundle_(self: Any, *_: Any, **__: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        spec = _specification(self)
        png = vl_convert.vegalite_to_png(spec, scale=_PIXELS_A_POINT)
        spec["$schema"] = "https://vega.github.io/schema/vega-lite/v5.json"
        bundle = {
            _VEGA_LITE_5: spec,
            "image/png": base64.b64encode(png).decode(),
            "text/plain": spec.get("description", "An Altair chart"),
        }
        width, height = (int.from_bytes(png[at : at + 4]) // _PIXELS_A_POINT for at in (16, 20))
        return bundle, {
            _VEGA_LITE_5: {"embed_options": {"renderer": "svg"}},
            "image/png": {"width": width, "height": height},
        }

    def _display_(self) -> _ForMarimo:
        """Return the chart for marimo, which would show only the PNG of the bundle above."""
        return _ForMarimo(_specification(self))

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the chart as a plain one, since the offline classes cannot be imported by name."""
        _, plain = type(self).__bases__
        return offline, (_recast(self, plain),)


def _specification(chart: Any) -> dict[str, Any]:
    with alt.data_transformers.enable("default"):  # the rows go inline, whatever the user set
        return chart.to_dict()


def _recast(chart: Any, kind: type) -> Any:
    copy = chart.copy(deep=False)
    object.__setattr__(copy, "__class__", kind)
    return copy


@cache
def _offline_class(kind: type) -> type:
    is_offline = issubclass(kind, _Offline)
    return kind if is_offline else type(f"Offline{kind.__name__}", (_Offline, kind), {})


def offline(chart: ChartT) -> ChartT:
    """A copy of any Altair chart that shows with no network, as the charts here do.

    Those stay so when restyled or joined with `+`, `|` and `&`. After `alt.layer`,
    `alt.hconcat` and the like, pass the result through this.
    """
    if not isinstance(chart, alt.TopLevelMixin):
        raise InputError(f"Expected an Altair chart, not a {type(chart).__name__}.")
    kind: type = type(chart)
    return _recast(chart, _offline_class(kind))
