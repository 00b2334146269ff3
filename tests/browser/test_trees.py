"""The tanglegram: in Lab, as a saved page, and for two files dropped on the Picker."""

from playwright.sync_api import expect

import posim_nb as ps
from tests.browser.harness import open_file
from tests.browser.picker import drop
from tests.trees.definitions import read

A = "(((Ash,Beech),(Cedar,Yew)),((Dogwood,Elm),(Fir,Gum)));"
B = "(((Ash,Beech),Cedar),((Dogwood,Elm),((Fir,Yew),Gum)));"


def test_a_saved_page_tells_a_move_and_walks_by_key(browser, tmp_path):
    ps.SideBySide(read(A, name="old"), read(B, name="new")).save(tmp_path / "trees.html")
    with open_file(browser, tmp_path / "trees.html", dark=True) as tab:
        view = tab.widget("side-by-side")
        view.locator(".posim-changes button").first.click()
        expect(view).to_have_attribute("data-selected", "Yew")
        details = view.locator(".posim-details")
        expect(details).to_contain_text("beside Cedar in old; beside Fir in new")
        for clade in ("Cedar and Yew", "Ash, Yew and 2 more"):
            view.locator("canvas").press("ArrowLeft")
            expect(view).to_have_attribute("data-selected", clade)
        expect(details).to_contain_text("Lost below it: Yew")
        tab.assert_clean()


def test_the_picker_scores_two_newick_files_and_takes_a_pair(lab):
    with lab.open(["import posim_nb as ps\npicker = ps.Picker()\npicker"]) as notebook:
        notebook.run_all()
        picker = notebook.widget("picker")
        drop(picker, {"a.nwk": A, "b.nwk": B.replace("Dogwood", "Dogwoods")})
        view = picker.locator('[data-posim="side-by-side"][data-ready]')
        expect(view).to_contain_text("Scored by leaves")
        assert notebook.value("picker.result.n") == 7
        view.get_by_role("button", name="Review pairs").click()
        view.get_by_role("button", name="Accept").first.click()
        notebook.wait_for_value("picker.result.n", 8)
        expect(view.locator('[data-score="robinson_foulds"]')).to_have_text("8")
        notebook.assert_clean()
