"""Every widget and chart in JupyterLab, Notebook 7 and marimo, each with its kernel answering."""

from contextlib import contextmanager, nullcontext
from pathlib import Path

import pytest
from playwright.sync_api import expect

import posim_nb as ps
from tests.browser.harness import jupyter_lab
from tests.browser.marimo_app import marimo_app
from tests.browser.picker import NEW, OLD, choose
from tests.charts.examples import NAMES

CELLS = [
    f"import sys; sys.path.append({str(Path(__file__).parents[2])!r})\n"
    "import posim_nb as ps\n"
    "from tests.charts.examples import charts",
    "ps.SideBySide(list('abcdef'), list('acbdef'))",
    "ps.Playground()",
    "picker = ps.Picker()\npicker",
    "picker.result",
    *(f"charts()[{name!r}]" for name in NAMES),
]


@contextmanager
def running(host, request):
    browser = request.getfixturevalue("browser")
    if host == "marimo":
        reactive = "import marimo\npicker = marimo.ui.anywidget(ps.Picker())\npicker"
        cells = [reactive if "ps.Picker()" in cell else cell for cell in CELLS]
        with marimo_app(browser, cells) as tab:
            yield tab
        return
    is_lab = host == "jupyterlab"
    started = nullcontext(request.getfixturevalue("lab")) if is_lab else jupyter_lab(browser, host)
    with started as server, server.open(CELLS) as notebook:
        notebook.errors.clear()  # Notebook 7 logs one of its own as it starts
        notebook.run_all()
        yield notebook


@pytest.mark.slow
@pytest.mark.parametrize("host", ["jupyterlab", "notebook", "marimo"])
def test_every_widget_and_chart_works(host, request):
    ami = ps.compare(list("abcdef"), list("acbdef")).ami
    with running(host, request) as tab:
        expect(tab.widget("side-by-side").locator('[data-score="ami"]')).to_have_text(f"{ami:.3f}")

        playground = tab.widget("playground")
        score = playground.locator('[data-score="ami"]')
        expect(score).to_have_text("1.000")
        playground.locator('input[type="range"]').press("End")
        expect(score).not_to_have_text("1.000")

        picker = tab.widget("picker")
        choose(picker, "a", "old.csv", OLD)
        choose(picker, "b", "new.csv", NEW)
        expect(picker.locator('[data-score="inversions"]')).to_have_text("1")
        with tab.page.expect_download() as download:
            picker.get_by_role("button", name="Changes (CSV)").click()
        assert "Silver birches" in download.value.path().read_text()
        if host == "marimo":  # which reruns the cell that uses the Picker
            expect(tab.page.locator('[data-posim="summary"]')).to_contain_text("Silver birch")

        drawings = tab.page.locator("svg.marks:not([data-posim] *)")
        expect(drawings).to_have_count(len(NAMES), timeout=60_000)
        for drawing in drawings.all():
            assert drawing.locator(".role-mark > *").count() > 3
        tab.assert_clean()
