"""A notebook as a lesson: answers that stay folded, and the whole of it as one offline page."""

from __future__ import annotations

import ast
import contextlib
import html
import io
import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ipywidgets
from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from posim_nb.progress import tracked
from posim_nb.widgets.base import HIDE_PLACEHOLDER, PicturedWidget, show
from posim_nb.widgets.page import bundle, document, script_json
from posim_nb.widgets.playground.recording import Recordings
from posim_nb.widgets.playground.widget import Playground

_TITLE = "Open after the vote"
_LEFT_OUT = "notebook-only"  # a cell's tag
_SCRIPT = """<script type="module">
const { code, views, recordings } = JSON.parse(document.getElementById("posim-state").textContent);
const bundles = {};
for (const el of document.querySelectorAll("[data-posim-view]")) {
  const { name, state } = views[el.dataset.posimView];
  bundles[name] ??= await import(
    "data:text/javascript;charset=utf-8," + encodeURIComponent(code[name]));
  el.replaceChildren();
  await bundles[name].mount(el, { ...state, recordings });
}
</script>
"""


def after_the_vote(*answers: object) -> FoldedAnswers:
    """Fold some widgets, charts, results or lines of text away, as the output of a cell."""
    return FoldedAnswers(answers)


@dataclass(frozen=True)
class FoldedAnswers:
    """A cell's output that stays hidden until it is clicked."""

    answers: tuple[object, ...]

    def html(self, view: Callable[[PicturedWidget], str]) -> str:
        """The fold as markup, in which `view` gives what stands for each widget."""
        inside = "".join(_as_html(answer, view) for answer in self.answers)
        return f'<details><summary style="cursor:pointer">{_TITLE}</summary>{inside}</details>'

    def _ipython_display_(self) -> None:
        """Show the fold with still pictures. Widgets get a live fold too, which hides that one."""
        stored = self.html(_still)
        if any(isinstance(answer, PicturedWidget) for answer in self.answers):
            live = list(map(_as_widget, self.answers))
            fold = ipywidgets.Accordion([ipywidgets.VBox(live)], titles=[_TITLE])
            # Its own text would give the answers away.
            show(fold._repr_mimebundle_() | {"text/plain": ""})
            stored += HIDE_PLACEHOLDER
        show({"text/html": stored, "text/plain": _TITLE})


def _as_html(output: Any, view: Callable[[PicturedWidget], str]) -> str:
    """Markup for a cell's output. A chart becomes a picture, and anything unknown its text."""
    if isinstance(output, PicturedWidget):
        return view(output)
    if isinstance(output, FoldedAnswers):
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


def _as_widget(output: object) -> ipywidgets.Widget:
    is_widget = isinstance(output, PicturedWidget)
    return output if is_widget else ipywidgets.HTML(_as_html(output, _still))


def _still(widget: PicturedWidget) -> str:
    return widget._still_image(widget._still_png()[0])


class _Views:
    """The widgets of a page, as the states that their bundles are mounted with."""

    def __init__(self) -> None:
        self._views: list[dict[str, Any]] = []
        self._recordings = Recordings(progress=False)

    def add(self, widget: PicturedWidget) -> str:
        """Take a widget's state, close it, and return the markup of its place."""
        if isinstance(widget, Playground):
            state = widget._recorded(self._recordings)
        else:
            state = widget.get_state([key for key in widget.keys if key not in ("_esm", "_still")])
        self._views.append({"name": widget._bundle, "state": state})
        widget.close()
        waiting = "<p>This part is drawn by JavaScript.</p>"
        return f'<div data-posim-view="{len(self._views) - 1}">{waiting}</div>'

    def scripts(self) -> str:
        code = {view["name"]: bundle(view["name"]) for view in self._views}
        data = {"code": code, "views": self._views, "recordings": self._recordings.packed}
        state = f'<script id="posim-state" type="application/json">{script_json(data)}</script>'
        return f"{state}\n{_SCRIPT}"


def lesson_page(notebook: Path) -> str:
    """Run one of the package's own notebooks, and set its text and outputs as a page.

    Code is shown only where it prints something. The first line of the notebook is its title.
    """
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    cells = [cell for cell in cells if _LEFT_OUT not in cell["metadata"].get("tags", ())]
    markdown = MarkdownIt().enable("table").use(dollarmath_plugin, renderer=_formula)
    views, parts = _Views(), []
    names: dict[str, Any] = {}
    for cell in tracked(cells, "Writing the lesson", len(cells)):
        source, is_code = "".join(cell["source"]), cell["cell_type"] == "code"
        parts.append(_run(source, names, views) if is_code else markdown.render(source))
    title = cells[0]["source"][0].strip("# \n")
    style = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
    return document(title, "<main>\n{}</main>\n{}".format("\n".join(parts), views.scripts()), style)


def _formula(latex: str, options: dict[str, Any]) -> str:
    return convert(latex, display="block" if options["display_mode"] else "inline")


def _run(source: str, names: dict[str, Any], views: _Views) -> str:
    """Run a cell, and return what it prints and the value of its last line as markup."""
    statements = ast.parse(source)
    last = statements.body.pop() if isinstance(statements.body[-1], ast.Expr) else None
    value = None
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(compile(statements, "<cell>", "exec"), names)
        if isinstance(last, ast.Expr):
            value = eval(compile(ast.Expression(last.value), "<cell>", "eval"), names)
    shown = "" if value is None else _as_html(value, views.add)
    if text := printed.getvalue():
        return f"<pre><code>{html.escape(source)}</code></pre><pre>{html.escape(text)}</pre>{shown}"
    return shown
