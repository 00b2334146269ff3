"""Real marimo in real Chromium."""

from __future__ import annotations

import os
import secrets
import socket
import sys
import tempfile
import textwrap
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser

from tests.browser.harness import serving
from tests.browser.tabs import Tab


@contextmanager
def marimo_app(browser: Browser, cells: list[str], *, dark: bool = False) -> Iterator[Tab]:
    """The cells, run by a marimo on loopback that never sees the user's own settings."""
    with tempfile.TemporaryDirectory(prefix="posim-marimo-") as temporary:
        home, token, port = Path(temporary), secrets.token_hex(16), _free_port()
        bodies = (f"@app.cell\ndef _():\n{textwrap.indent(cell, '    ')}\n" for cell in cells)
        (home / "app.py").write_text("import marimo\napp = marimo.App()\n" + "".join(bodies))
        (home / ".marimo.toml").write_text('[display]\ntheme = "system"\n')
        command = [
            *(sys.executable, "-m", "marimo", "run", "app.py", "--headless", "--no-sandbox"),
            *("--host=127.0.0.1", f"--port={port}", f"--token-password={token}"),
        ]
        with (
            serving(command, _environment(home), home / "log", ready="URL"),
            Tab(browser, width=1400, height=1000, dark=dark) as tab,
        ):
            tab.page.goto(f"http://127.0.0.1:{port}/?access_token={token}")
            yield tab
            assert "Traceback" not in (log := (home / "log").read_text()), log


def _environment(home: Path) -> Mapping[str, str]:
    folders = {f"XDG_{kind}_HOME": str(home / kind) for kind in ("CONFIG", "CACHE", "STATE")}
    return os.environ | folders | {"MARIMO_SKIP_UPDATE_CHECK": "1", "PYTHONUNBUFFERED": "1"}


def _free_port() -> int:
    """marimo does not say which port it took when it is left to choose."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
