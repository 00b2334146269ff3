"""SideBySide in real JupyterLab, where Python and the view must agree."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.canvas import Canvas

SET_UP = f"""
import sys; sys.path.insert(0, {str(Path(__file__).parents[3])!r})
import posim_nb as ps
from tests.widgets.examples import jump, shops
"""
TRUST = """(trusted) => {
  for (const cell of jupyterapp.shell.currentWidget.model.cells) cell.trusted = trusted;
}"""


@pytest.fixture(scope="module")
def running(lab):
    cells = [
        SET_UP,
        "view = ps.SideBySide(*shops()); view",
        "other = ps.SideBySide(*jump()); other",
    ]
    with lab.open(cells, height=1800) as notebook:
        notebook.run_cell(0)
        yield notebook


@pytest.fixture
def notebook(running):
    running.command("notebook:clear-all-cell-outputs")
    running.run_cell(1)
    yield running
    running.assert_clean()


def test_the_scores_on_screen_are_pythons(notebook):
    root = notebook.widget("side-by-side")
    for score in ("ami", "nmi"):
        value = notebook.value(f"view.result.{score}")
        expect(root.locator(f'[data-score="{score}"]')).to_have_text(f"{value:.3f}")


def test_selection_goes_both_ways(notebook):
    root = notebook.widget("side-by-side")
    canvas = Canvas(root)
    canvas.click("Kitchen", side=1)
    notebook.wait_for_value("view.selected", "Kitchen")
    expect(root.locator('[data-detail="gained below"]')).to_contain_text("Tools")

    notebook.run("view.selected = 'Atlases'")
    expect(root).to_have_attribute("data-selected", "Atlases")
    assert canvas.find("Atlases", 0).y == canvas.find("Atlases", 1).y
    notebook.run("view.selected = None")
    expect(root.locator(".posim-details")).to_be_hidden()


def test_view_and_colour_go_both_ways(notebook):
    root = notebook.widget("side-by-side")
    root.get_by_label("Colour").select_option("loss")
    notebook.wait_for_value("view.color_by", "loss")
    expect(root.locator(".posim-legend")).to_contain_text("no loss")
    notebook.run("view.view = 'diagram'")
    expect(root.get_by_label("View", exact=True)).to_have_value("diagram")


def test_a_new_result_redraws_in_place(notebook):
    root = notebook.widget("side-by-side")
    notebook.run("view.selected = 'Rugs'; view.result = ps.compare(*jump())")
    expect(root.locator(".posim-changes li")).to_have_text(["▲Item 200rose from 200 to 10"])
    expect(notebook.page.locator("[data-posim]")).to_have_count(1)
    assert "Item 200" in Canvas(root).names(1)
    assert root.get_attribute("data-selected") is None


def test_new_scores_are_announced(notebook):
    spoken = notebook.widget("side-by-side").locator('.posim-scores [aria-live="polite"]')
    expect(spoken).to_be_empty()
    region = spoken.element_handle()
    notebook.run("view.result = ps.compare(*jump())")
    expect(spoken).to_contain_text(f"AMI {notebook.value('view.result.ami'):.3f}")
    assert region.evaluate("(region) => region.isConnected")


def test_keys_reach_the_widget_and_not_the_notebook(notebook):
    root = notebook.widget("side-by-side")
    root.get_by_label("Search").click()
    notebook.page.keyboard.type("dd a")  # in a notebook these delete a cell and add one
    root.get_by_label("Search").fill("creme")
    notebook.page.keyboard.press("Enter")
    notebook.wait_for_value("view.selected", "Crème recipes")
    Canvas(root).click("Books")
    for key in ("ArrowUp", "0", "0", "ArrowDown", "ArrowDown"):  # 0 twice restarts a kernel
        notebook.page.keyboard.press(key)
    notebook.wait_for_value("view.selected", "Crème recipes")
    root.get_by_label("Search").clear()
    root.locator(".posim-changes button").first.click()
    for key in ("d", "d", "ArrowDown"):
        notebook.page.keyboard.press(key)
    notebook.wait_for_value("view.selected", "Kites")
    expect(notebook.page.locator(".jp-Cell")).to_have_count(3)
    expect(notebook.page.locator(".jp-Dialog")).to_have_count(0)


def test_control_s_saves_the_notebook_from_inside_the_widget(notebook):
    is_dirty = "jupyterapp.shell.currentWidget.context.model.dirty"
    root = notebook.widget("side-by-side")
    for part in (root.get_by_label("Search"), root.locator("canvas")):
        notebook.page.evaluate(f"{is_dirty} = true")
        part.focus()
        notebook.page.keyboard.press("Control+s")
        notebook.page.wait_for_function(f"!{is_dirty}")


def test_two_views_leave_each_other_alone(notebook):
    notebook.run_cell(2)
    notebook.widget("side-by-side", 1).locator(".posim-changes button").first.click()
    notebook.wait_for_value("[view.selected, other.selected]", [None, "Item 200"])
    assert notebook.widget("side-by-side").get_attribute("data-selected") is None


def test_the_picture_follows_the_theme(notebook):
    root = notebook.widget("side-by-side")
    canvas = Canvas(root)
    row = canvas.find("Tools")
    for dark in (True, False):
        notebook.set_theme(dark=dark)
        expect(root.and_(notebook.page.locator("[data-dark]"))).to_have_count(int(dark))
        canvas.words()
        *colour, opacity = canvas.pixel(row.x + 250, row.y)
        assert opacity == 255
        assert (sum(colour) < 250) if dark else (sum(colour) > 550)


def test_a_chain_of_5000_links_draws(notebook):
    notebook.run(
        "chain = [(i, i + 1) for i in range(5000)]\n"
        "a, b = (ps.Order.from_edges([*chain, (top, 'leaf')]) for top in (100, 4900))\n"
        "view.result = ps.compare(a, b)"
    )
    root = notebook.widget("side-by-side")
    expect(root.locator(".posim-changes")).to_contain_text("from under 100 to under 4900")
    canvas = Canvas(root)
    assert {"100", "leaf"} <= set(canvas.names(0))
    assert {"4900", "leaf"} <= set(canvas.names(1))
    root.get_by_label("View", exact=True).select_option("diagram")
    assert "leaf" in canvas.names(0)


@pytest.mark.parametrize("trusted", [True, False])
def test_with_no_kernel_behind_it_a_still_picture_shows(notebook, lab, tmp_path, trusted):
    notebook.widget("side-by-side")
    expect(notebook.page.locator(".jp-OutputArea img")).to_be_hidden()
    saved = notebook.page.evaluate("jupyterapp.shell.currentWidget.model.toJSON()")
    (tmp_path / "saved.ipynb").write_text(json.dumps(saved))
    with lab.open(tmp_path / "saved.ipynb") as reopened:
        reopened.page.evaluate(TRUST, trusted)
        still = reopened.page.get_by_alt_text(f"AMI {notebook.value('view.result.ami'):.3f}")
        expect(still).to_be_visible()
        expect(still).to_have_js_property("naturalWidth", 860)
