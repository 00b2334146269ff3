"""The Playground at 2,047 items, live and saved, beside an empty round trip to the kernel."""

from __future__ import annotations

from collections.abc import Iterator
from statistics import median

import posim_nb as ps
from benchmarks.harness import Row, duration
from tests.browser.harness import Lab, chromium, jupyter_lab, open_file

_EMPTY = """
import anywidget, traitlets, posim_nb as ps

class Empty(anywidget.AnyWidget):
    _esm = '''export default { render({ model, el }) {
      el.innerHTML = '<div data-posim="empty" data-ready><input type="range" max="1" step="0.01">'
        + '<p aria-busy="false"></p></div>';
      const [slider, mark] = el.firstChild.children;
      const show = () => { mark.ariaBusy = model.get("asked") !== model.get("answer"); };
      slider.oninput = () => { model.set("asked", +slider.value); model.save_changes(); show(); };
      model.on("change:answer", show);
    } }'''
    asked = traitlets.Any(0).tag(sync=True)
    answer = traitlets.Any(0).tag(sync=True)

empty = Empty()
traitlets.dlink((empty, "asked"), (empty, "answer"))
empty
"""
_CELLS = [_EMPTY, "playground = ps.Playground(ps.datasets.binary_tree(11)); playground"]

# Sets the slider to each value, one a frame. Returns the time from the last of them until the
# browser has painted the kernel's answer to it: a task queued in a frame runs after its paint.
_MOVE = """async (root, values) => {
  const slider = root.querySelector("input[type=range]");
  let start;
  for (const value of values) {
    await new Promise(requestAnimationFrame);
    start = performance.now();
    slider.value = value;
    slider.dispatchEvent(new Event("input"));
  }
  const asked = root.querySelector("[aria-busy=true]") || root.closest("[data-posim-page]");
  if (!asked) throw new Error("The kernel was not asked.");
  do {
    await new Promise(requestAnimationFrame);
    if (performance.now() - start > 30000) throw new Error("No answer within 30 seconds.");
  } while (root.querySelector("[aria-busy=true]"));
  await new Promise((done) => setTimeout(done));
  return (performance.now() - start) / 1000;
}"""
_WATCH = """() => { window.firstCurve = (async () => {
  const seen = async (selector) => {
    const start = performance.now();
    while (!document.querySelector(selector)) {
      if (performance.now() - start > 30000) throw new Error(`No ${selector} within 30 seconds.`);
      await new Promise(requestAnimationFrame);
    }
    return performance.now();
  };
  const widget = await seen("[data-posim=playground]");
  await seen("[data-posim=playground] [data-series] path");
  await new Promise((done) => setTimeout(done));
  return (performance.now() - widget) / 1000;
})() }"""
_JUMPS = [[k * 37 % 101 / 100] for k in range(1, 42)]
_DRAG = [k / 100 for k in range(2, 101, 2)]


def run() -> Iterator[Row]:
    with chromium() as browser, jupyter_lab(browser) as lab, lab.open(_CELLS) as notebook:

        def times(name: str) -> tuple[float, float]:
            root = notebook.widget(name)
            jump = median(root.evaluate(_MOVE, values) for values in _JUMPS)
            drags = [(root.evaluate(_MOVE, [0]), root.evaluate(_MOVE, _DRAG))[1] for _ in range(5)]
            return jump, max(drags)

        notebook.run_all()
        notebook.widget("playground").locator("[data-done]").wait_for(timeout=120_000)
        empty = times("empty")
        for mode in ("shuffle", "rewire"):
            notebook.run(f"playground.mode = {mode!r}")
            notebook.wait_for_value("(playground._chart or {}).get('mode')", mode)
            jump, drag = times("playground")
            work = f"Playground, {mode} at 2,047 items"
            yield _row(f"{work}: slider to picture and scores, median", jump, empty[0], 0.1)
            yield _row(f"{work}: end of a fast drag, worst of 5", drag, empty[1], 0.3)
        notebook.assert_clean()
        yield _first_curve(lab, empty[0])
        yield from _saved(lab, empty[0])


def _saved(lab: Lab, round_trip: float) -> Iterator[Row]:
    """With no kernel, the browser works out the scores as well."""
    path = lab.folder / "saved.html"
    ps.Playground(ps.datasets.binary_tree(11)).save(path)
    with open_file(lab.browser, path) as tab:
        root = tab.widget("playground")
        for mode in ("Shuffle", "Rewire"):
            root.get_by_role("button", name=mode).click()
            jump = median(root.evaluate(_MOVE, values) for values in _JUMPS)
            work = f"A saved Playground, {mode.lower()} at 2,047 items"
            yield _row(f"{work}: slider to picture and scores, median", jump, round_trip, 0.1)


def _first_curve(lab: Lab, round_trip: float) -> Row:
    """From the default Playground's coming on the page until its curves are there."""
    with lab.open(["import posim_nb as ps\nps.Playground()"]) as notebook:
        waits = []
        for _ in range(5):
            notebook.command("notebook:clear-all-cell-outputs")
            notebook.page.evaluate(_WATCH)
            notebook.run_cell(0)
            waits.append(notebook.page.evaluate("window.firstCurve"))
    work = "Playground, the default tree: widget to first curve, worst of 5"
    return _row(work, max(waits), round_trip, 1)


def _row(work: str, ours: float, empty: float, limit: float) -> Row:
    peer, ratio = f"an empty round trip: {duration(empty)}", f"{ours / empty:.1f} × the time"
    return Row(work, duration(ours), peer, ratio, f"within {duration(limit)}", ours <= limit)
