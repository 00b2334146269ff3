"""Every chart, the summary and the progress bar in JupyterLab, with no network."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.charts.examples import NAMES

SET_UP = f"import sys; sys.path.append({str(Path(__file__).parents[2])!r})"


@pytest.mark.parametrize("dark", [False, True], ids=["light", "dark"])
def test_lab_draws_every_chart_itself(lab, dark):
    cells = [f"{SET_UP}\nfrom tests.charts.examples import charts"]
    with lab.open(cells + [f"charts()[{name!r}]" for name in NAMES]) as notebook:
        if dark:
            notebook.set_theme(dark=True)
        notebook.run_all()
        drawings = notebook.page.locator(".jp-RenderedVegaCommon5 svg.marks")
        expect(drawings).to_have_count(len(NAMES))
        for drawing in drawings.all():
            assert drawing.locator(".role-mark > *").count() > 3
            assert drawing.locator(".role-legend").count() > 0
        drawings.nth(NAMES.index("loss")).locator(".role-mark > path").first.hover()
        expect(notebook.page.locator("#vg-tooltip-element")).to_contain_text("</b>")
        notebook.assert_clean()


def test_the_summary_shows_names_as_typed(lab):
    code = "import posim_nb as ps\nps.compare(['$a$ <i>', *'bcde'], [*'bc', '$a$ <i>', *'de'])"
    with lab.open([code]) as notebook:
        notebook.run_all()
        notebook.page.wait_for_timeout(1000)  # MathJax would have typeset it by now
        summary = notebook.page.locator('[data-posim="summary"]')
        expect(summary.get_by_text("$a$ <i>", exact=True).first).to_be_visible()
        expect(summary.locator("i, mjx-container")).to_have_count(0)
        notebook.assert_clean()


def test_long_work_shows_a_bar_and_can_be_interrupted(lab):
    code = "import posim_nb as ps\nt = ps.datasets.binary_tree(9)\n"
    with lab.open([code + "ps.compare(t, t).significance(permutations=10**7)"]) as notebook:
        notebook.page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
        bar = notebook.page.locator(".widget-hprogress")
        expect(bar).to_be_visible()
        notebook.command("notebook:interrupt-kernel")
        expect(notebook.page.locator(".jp-OutputArea")).to_contain_text("KeyboardInterrupt")
        expect(bar).to_be_hidden()
