"""A widget as one HTML file that needs no kernel and no network."""

from __future__ import annotations

import base64
import html
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

# The policy makes the browser itself refuse any request. The page sets JupyterLab's colour
# variables, which are all that the widgets know of a theme.
_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data: blob:; \
style-src 'unsafe-inline'; script-src 'unsafe-inline' 'unsafe-eval' data:">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
:root {{ --jp-layout-color0: #fff; --jp-ui-font-color1: #1f1f1f }}
@media (prefers-color-scheme: dark) {{
  :root {{ --jp-layout-color0: #111; --jp-ui-font-color1: #e6e6e6; color-scheme: dark }}
}}
body {{ max-width: 1500px; margin: 0 auto; padding: 8px; font-family: system-ui, sans-serif;
  background: var(--jp-layout-color0); color: var(--jp-ui-font-color1) }}
{style}</style>
</head>
<body>
{body}</body>
</html>
"""
_ONE_WIDGET = """<main id="posim" data-posim-page></main>
<noscript><p>The picture needs JavaScript.</p><pre>{text}</pre></noscript>
<script id="posim-state" type="application/json">{state}</script>
<script id="posim-code" type="application/json">{code}</script>
<script type="module">
const read = (id) => JSON.parse(document.getElementById(id).textContent);
const code = encodeURIComponent(read("posim-code"));
const {{ mount }} = await import("data:text/javascript;charset=utf-8," + code);
mount(document.getElementById("posim"), read("posim-state"));
</script>
"""


def bundle(widget: str) -> str:
    """Return the built JavaScript of a widget, named as its folder in js/src."""
    return (Path(__file__).parent / "static" / f"{widget}.js").read_text(encoding="utf-8")


def page(widget: str, state: Mapping[str, Any], *, title: str, text: str) -> bytes:
    """Return the HTML that hands `state` to the bundle's `mount`. `text` shows with no scripts.

    The state is JSON data and packed arrays, with None in place of NaN.
    """
    code = script_json(bundle(widget))
    body = _ONE_WIDGET.format(text=html.escape(text), state=script_json(state), code=code)
    return document(title, body).encode(errors="replace")


def document(title: str, body: str, style: str = "") -> str:
    """An HTML file that follows the system's theme and can make no request. `body` is markup."""
    return _PAGE.format(title=html.escape(title), body=body, style=style)


def script_json(data: object) -> str:
    """JSON that no name can break out of: inside a script, only "<" starts markup."""
    text = json.dumps(data, separators=(",", ":"), allow_nan=False, default=_base64)
    return text.replace("<", "\\u003c")


def _base64(value: object) -> str:
    if not isinstance(value, bytes):
        raise TypeError(f"A {type(value).__name__} cannot go into a saved page.")
    return base64.b64encode(value).decode("ascii")
