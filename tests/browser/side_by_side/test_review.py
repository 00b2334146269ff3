"""The review of pairs: live in JupyterLab, and as a list in a saved page."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

import posim_nb as ps
from tests.browser.canvas import Canvas
from tests.widgets.examples import NASTY, jump, misspelt

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")

SET_UP = f"""
import sys; sys.path.insert(0, {str(Path(__file__).parents[3])!r})
import warnings; warnings.simplefilter("ignore")
import posim_nb as ps
from tests.widgets.examples import misspelt, strangers
"""


@pytest.fixture(scope="module")
def running(lab):
    shown = ["*misspelt()", "ps.match(*strangers())", "['Oak', 'Elm'], ['ELM', 'Oak']"]
    with lab.open([SET_UP, *(f"view = ps.SideBySide({it}); view" for it in shown)]) as notebook:
        notebook.run_cell(0)
        yield notebook


@pytest.fixture
def notebook(running):
    running.command("notebook:clear-all-cell-outputs")
    yield running
    running.assert_clean()


def reviewing(notebook, cell=1):
    notebook.run_cell(cell)
    root = notebook.widget("side-by-side")
    root.get_by_role("button", name="Review pairs").click()
    expect(root.locator(".posim-pairs li").first).to_be_focused()
    return root


def row(root, name):
    return root.locator(".posim-pairs li", has_text=name).first


def test_a_click_accepts_and_the_scores_and_the_picture_follow(notebook):
    root = reviewing(notebook)
    before = root.locator('[data-score="ami"]').inner_text()
    row(root, "Karolinska Institutet").get_by_role("button", name="Accept").click()
    notebook.wait_for_value("view.result.n", 4)
    after = f"{notebook.value('view.result.ami'):.3f}"
    assert after != before
    expect(root.locator('[data-score="ami"]')).to_have_text(after)
    canvas = Canvas(root)
    assert canvas.find("Karolinska Institutet", 1).y < canvas.find("Oxford", 1).y

    row(root, "Karolinska Institutet").get_by_role("button", name="Undo").click()
    expect(root.locator('[data-score="ami"]')).to_have_text(before)


def test_keys_decide_and_the_crosswalk_has_the_decisions(notebook):
    root = reviewing(notebook)
    first = notebook.value("view.result.suggestions(candidates=3).select('a', 'b').rows()")
    for key in "yyun":
        notebook.page.keyboard.press(key)
    root.get_by_label("Which pairs").select_option("made")
    row(root, "YALE").get_by_role("button", name="Reject").click()
    with notebook.page.expect_download() as download:
        root.get_by_role("button", name="Download the crosswalk as CSV").click()
    lines = download.value.path().read_text(encoding="utf-8-sig").splitlines()
    decided = [cells[:3] for line in lines if (cells := line.split(","))[2] in ("yes", "no")]
    assert decided == [[*first[0], "yes"], [*first[1], "no"], ["Yale", "YALE", "no"]]
    root.get_by_label("Which pairs").select_option(label="Decided (3)")
    expect(root.locator(".posim-pairs li")).to_contain_text(["Rejected", "Rejected", "Accepted"])


def test_accepting_one_candidate_sets_its_rivals_aside(notebook):
    root = reviewing(notebook)
    row(root, "Yorke").get_by_role("button", name="Accept").click()
    rival = row(root, "Cork").filter(has_text="York")
    expect(rival).to_contain_text("Another was accepted")
    expect(rival.get_by_role("button")).to_have_count(0)


def test_a_refused_decision_is_taken_back_with_the_reason(notebook):
    root = reviewing(notebook, 3)
    notebook.page.keyboard.press("n")
    expect(root.get_by_role("alert")).to_contain_text("a comparison needs two")
    expect(row(root, "ELM")).to_have_attribute("data-standing", "open")


def test_with_no_name_in_common_the_review_comes_first(notebook):
    notebook.run_cell(2)
    root = notebook.widget("side-by-side")
    expect(root.locator("[data-score], canvas")).to_have_count(0)
    for name in ("Karolinska Institutet", "Sorbonne Université"):
        row(root, name).get_by_role("button", name="Accept").click()
    expect(root.locator('[data-score="inversions"]')).to_have_text("1")
    expect(root.locator("canvas")).to_be_visible()


def test_a_saved_page_lists_the_pairs_without_the_buttons(show):
    result = ps.compare(*misspelt())
    root = show(result, width=390)
    root.get_by_role("button", name="See pairs").click()
    reasons = result.suggestions(candidates=3)["reason"].to_list()
    expect(root.locator(".posim-pairs li")).to_contain_text(reasons)
    root.page.keyboard.press("y")
    expect(root.locator('.posim-review button, [data-standing="accepted"]')).to_have_count(0)
    root.get_by_label("Find a pair").fill("universite")
    expect(root.locator(".posim-pairs b").last).to_have_text("Sorbonne Université")
    assert root.page.evaluate("document.documentElement.scrollWidth") == 390
    expect(show(*jump()).get_by_role("button", name="See pairs")).to_be_hidden()


def test_names_stay_text_in_the_list_of_pairs(show):
    root = show(NASTY[:3], [name.upper() for name in NASTY[:3]])
    root.get_by_role("button", name="See pairs").click()
    expect(root.locator(".posim-pairs li > div:first-child > b")).to_have_text(NASTY[:3])
