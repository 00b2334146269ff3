"""Real JupyterLab and Notebook 7 in real Chromium, for the browser tests and the benchmarks.

with chromium() as browser, jupyter_lab(browser) as lab, lab.open(["x = 6 * 7"]) as notebook:
    notebook.run_all()
    assert notebook.value("x") == 42
    notebook.assert_clean()
"""

from __future__ import annotations

import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, sync_playwright

from tests.browser.tabs import Notebook, Tab

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},
    "docmanager-extension/plugin": {"autosave": False},
}


@contextmanager
def chromium() -> Iterator[Browser]:
    """The browser that POSIM_CHROMIUM names, else one on PATH, else Playwright's own."""
    with sync_playwright() as playwright:
        named = os.environ.get("POSIM_CHROMIUM")
        usual = ["chromium", "chromium-browser", "google-chrome"]
        candidates = [named] if named else [*usual, playwright.chromium.executable_path]
        found = next(filter(None, map(shutil.which, candidates)), None)
        if found is None:
            raise RuntimeError(
                f"The browser tests need Chromium, and none of {candidates} can be run. Install "
                f"your system's chromium package, or run `{sys.executable} -m playwright install "
                "chromium`, or set POSIM_CHROMIUM to the path of Chrome or Chromium."
            )
        browser = playwright.chromium.launch(executable_path=found, args=_QUIET)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def open_file(
    browser: Browser, path: Path, *, width: int = 1300, height: int = 900, dark: bool = False
) -> Iterator[Tab]:
    """A saved page, opened from disk as its reader would."""
    with Tab(browser, width=width, height=height, dark=dark) as tab:
        tab.page.goto(path.resolve().as_uri())
        yield tab


@dataclass
class Lab:
    """A running JupyterLab. `folder` is its root, and the working folder of its kernels."""

    browser: Browser
    folder: Path
    url: str
    token: str
    app: str = "jupyterlab"

    @contextmanager
    def open(
        self,
        source: Sequence[str] | Path,
        *,
        width: int = 1400,
        height: int = 1000,
        scale: float = 1,
    ) -> Iterator[Notebook]:
        """A notebook made of the given code cells, or a copy of a notebook file, not yet run."""
        stem = source.stem if isinstance(source, Path) else "notebook"
        name = f"{stem}-{secrets.token_hex(3)}"
        if isinstance(source, Path):
            shutil.copy(source, self.folder / f"{name}.ipynb")
        else:
            (self.folder / f"{name}.ipynb").write_text(json.dumps(_notebook(source)))
        # A theme that an earlier notebook chose would otherwise stay.
        themes = "settings/@jupyterlab/apputils-extension/themes.jupyterlab-settings"
        (self.folder.parent / themes).unlink(missing_ok=True)
        with Notebook(self.browser, width=width, height=height, scale=scale) as notebook:
            place = f"lab/workspaces/{name}/tree" if self.app == "jupyterlab" else "notebooks"
            notebook.load(f"{self.url}{place}/{name}.ipynb?token={self.token}")
            try:
                yield notebook
            finally:
                notebook.shut_down()


@contextmanager
def jupyter_lab(browser: Browser, app: str = "jupyterlab") -> Iterator[Lab]:
    """A server on loopback that neither reads nor changes the user's own settings.

    `app` is "jupyterlab", or "notebook" for Notebook 7.
    """
    with tempfile.TemporaryDirectory(prefix="posim-lab-") as temporary:
        home = Path(temporary)
        (home / "work").mkdir()
        for plugin, settings in _SETTINGS.items():
            file = home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(json.dumps(settings))
        token = secrets.token_hex(16)
        folders = {
            "JUPYTER_CONFIG_DIR": "config",
            "JUPYTER_DATA_DIR": "data",
            "JUPYTER_RUNTIME_DIR": "runtime",
            "JUPYTERLAB_SETTINGS_DIR": "settings",
            "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
            "IPYTHONDIR": "ipython",
        }
        environment = os.environ | {name: str(home / path) for name, path in folders.items()}
        command = [
            *(sys.executable, "-m", app, "--no-browser", "--allow-root"),
            *("--expose-app-in-browser", "--ip=127.0.0.1", "--port=0"),
            f"--IdentityProvider.token={token}",
            f"--ServerApp.root_dir={home / 'work'}",
            "--LabApp.news_url=None",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            "--LabApp.extension_manager=readonly",
        ]
        with serving(command, environment, home / "log", ready="is running at"):
            url = json.loads(next(home.glob("runtime/jpserver-*.json")).read_text())["url"]
            yield Lab(browser, home / "work", url, token, app)


@contextmanager
def serving(
    command: Sequence[str], environment: Mapping[str, str], log: Path, *, ready: str
) -> Iterator[None]:
    """A server that is up once its log says `ready`. It starts in the folder of its log."""
    with log.open("w") as file:
        server = subprocess.Popen(
            command, env=environment, cwd=log.parent, stdout=file, stderr=file
        )
        try:
            deadline = time.monotonic() + 120
            while ready not in log.read_text():
                if server.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"{command[2]} did not start:\n{log.read_text()}")
                time.sleep(0.1)
            yield
        finally:
            server.terminate()
            try:
                server.wait(15)
            except subprocess.TimeoutExpired:
                server.kill()


def _notebook(cells: Sequence[str]) -> dict[str, Any]:
    blank: dict[str, Any] = {"metadata": {}, "outputs": [], "execution_count": None}
    return {
        "nbformat": 4,
        "nbformat_minor": 5,
        "metadata": {"kernelspec": {"name": "python3", "display_name": "Python 3"}},
        "cells": [
            {"cell_type": "code", "id": f"cell-{i}", "source": source, **blank}
            for i, source in enumerate(cells)
        ],
    }
