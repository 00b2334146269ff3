"""A browser tab that is cut off from the network, and one that holds a running notebook."""

from __future__ import annotations

import json
import re
import time
from typing import Any, Self

from playwright.sync_api import Browser, ConsoleMessage, Locator, Route

_OUTSIDE = re.compile(r"^(https?|wss?)://(?!(127\.0\.0\.1|localhost)[:/])")
_PANEL = "window.jupyterapp?.shell.currentWidget"
_EXECUTE = f"""async (code) => {{
  const future = {_PANEL}.sessionContext.session.kernel.requestExecute({{ code }});
  let printed = "";
  future.onIOPub = ({{ content }}) => {{ if (content.name === "stdout") printed += content.text; }};
  const {{ content }} = await future.done;
  return {{ printed, error: content.status === "ok" ? null : content.traceback.join("\\n") }};
}}"""


class Tab:
    """`page` is Playwright's. `blocked` lists outside requests, and `errors` the console's."""

    def __init__(
        self, browser: Browser, *, width: int, height: int, dark: bool = False, scale: float = 1
    ) -> None:
        self.blocked: list[str] = []
        self.errors: list[str] = []
        self._context = browser.new_context(
            viewport={"width": width, "height": height},
            color_scheme="dark" if dark else "light",
            device_scale_factor=scale,
        )
        self._context.set_default_timeout(60_000)
        self._context.route(_OUTSIDE, self._block)
        self._context.route_web_socket(_OUTSIDE, lambda socket: self.blocked.append(socket.url))
        self.page = self._context.new_page()
        self.page.on("console", self._log)
        self.page.on("pageerror", lambda error: self.errors.append(error.stack or str(error)))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._context.close()

    def widget(self, name: str, index: int = 0) -> Locator:
        """The root of a "side-by-side", "playground" or "picker", once drawn and scrolled to."""
        root = self.page.locator(f'[data-posim="{name}"]').nth(index)
        root.scroll_into_view_if_needed()
        root.and_(self.page.locator("[data-ready]")).wait_for()
        return root

    def assert_clean(self) -> None:
        assert not self.blocked, f"Requests tried to leave the machine: {self.blocked}"
        assert not self.errors, f"The console has errors: {self.errors}"

    def _block(self, route: Route) -> None:
        self.blocked.append(route.request.url)
        route.abort()

    def _log(self, message: ConsoleMessage) -> None:
        if message.type == "error":
            self.errors.append(f"{message.text} ({message.location['url'][:100]})")


class Notebook(Tab):
    """A notebook open in JupyterLab or Notebook 7."""

    def load(self, url: str) -> None:
        self.page.goto(url)
        self.page.wait_for_function(
            f"""() => {{
              const kernel = {_PANEL}?.sessionContext?.session?.kernel;
              return kernel?.connectionStatus === "connected" && kernel.status === "idle";
            }}"""
        )
        self.page.evaluate("async () => { await jupyterapp.restored; }")
        self.page.evaluate("jupyterapp.shell.collapseLeft()")
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def command(self, name: str, **arguments: object) -> None:
        """Carry out a JupyterLab command and wait for it."""
        script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args); }"
        self.page.evaluate(script, [name, arguments])

    def run_all(self) -> None:
        """Run every cell, and fail if one raises."""
        self.command("notebook:run-all-cells")
        self._check_cells()

    def run_cell(self, index: int) -> None:
        self.page.evaluate(f"(i) => {{ ({_PANEL}).content.activeCellIndex = i; }}", index)
        self.command("notebook:run-cell")
        self._check_cells()

    def run(self, code: str) -> str:
        """Run code in the notebook's kernel, outside any cell, and return what it prints."""
        reply = self.page.evaluate(_EXECUTE, code)
        assert reply["error"] is None, reply["error"]
        return reply["printed"]

    def value(self, expression: str) -> Any:
        """The value in the kernel of an expression that JSON can hold."""
        return json.loads(self.run(f"print(__import__('json').dumps({expression}))"))

    def wait_for_value(self, expression: str, expected: object) -> None:
        """Wait until what the browser did has reached the kernel."""
        deadline = time.monotonic() + 20
        while (found := self.value(expression)) != expected:
            assert time.monotonic() < deadline, f"{expression} is {found!r}, not {expected!r}"
            self.page.wait_for_timeout(50)

    def set_theme(self, *, dark: bool) -> None:
        theme = f"JupyterLab {'Dark' if dark else 'Light'}"
        self.command("apputils:change-theme", theme=theme)
        self.page.locator(f'body[data-jp-theme-name="{theme}"]').wait_for(state="attached")
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def shut_down(self) -> None:
        self.page.evaluate(f"async () => {{ await {_PANEL}?.sessionContext?.shutdown(); }}")

    def _check_cells(self) -> None:
        cells = self.page.evaluate(f"{_PANEL}.model.toJSON().cells")
        outputs = [output for cell in cells for output in cell.get("outputs", [])]
        failures = ["\n".join(out["traceback"]) for out in outputs if out["output_type"] == "error"]
        assert not failures, failures[0]
