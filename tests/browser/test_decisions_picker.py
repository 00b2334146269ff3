"""A person's decisions through everything that can happen to a Picker."""

from playwright.sync_api import expect

from tests.browser.picker import NEW, OLD, card, choose, drop

FILES = {"trees 2024.csv": OLD, "trees 2025.csv": NEW}
PAIRS = "sorted(sorted(pair) for pair in picker.result.matches().select('a', 'b').rows())"


def test_the_same_result_and_the_same_undo_buttons_at_every_step(lab):
    with lab.open(["import posim_nb as ps\npicker = ps.Picker()\npicker"]) as notebook:
        notebook.run_all()
        picker = notebook.widget("picker")
        pairs = picker.locator(".posim-pairs li")

        def assert_as_decided():
            expect(picker).not_to_have_attribute("data-waiting", "")
            picker.get_by_role("button", name="Review pairs").click()
            picker.get_by_label("Which pairs").select_option(label="Decided (2)")
            for name, word in (("Silver birches", "Accepted"), ("Fir", "Rejected")):
                expect(pairs.filter(has_text=name)).to_contain_text(word)
            expect(picker.get_by_role("button", name="Undo")).to_have_count(2)
            assert notebook.value(f"[{PAIRS}, round(picker.result.ami, 9)]") == decided

        drop(picker, FILES)
        picker.get_by_role("button", name="Review pairs").click()
        picker.get_by_role("button", name="Accept").first.click()
        picker.get_by_label("Find a pair").fill("fir")
        pairs.filter(has_text="the same name").get_by_role("button", name="Reject").click()
        expect(picker).to_contain_text("2 decisions kept")
        decided = notebook.value(f"[{PAIRS}, round(picker.result.ami, 9)]")
        assert ["Silver birch", "Silver birches"] in decided[0]
        assert ["Fir", "Fir"] not in decided[0]

        picker.get_by_role("button", name="Swap the two files").click()
        expect(card(picker, "a")).to_contain_text("trees 2025.csv")
        assert_as_decided()

        choose(picker, "b", "photo.png", b"\x89PNG\r\n\x1a\n" + bytes(range(256)))
        expect(card(picker, "b").get_by_role("alert")).to_contain_text("image")
        expect(picker.get_by_role("button", name="Undo")).to_have_count(2)
        choose(picker, "b", "trees 2024.csv", OLD)
        assert_as_decided()

        with notebook.page.expect_download() as download:
            picker.get_by_role("button", name="Crosswalk", exact=True).first.click()
        crosswalk = download.value.path().read_text(encoding="utf-8")

        notebook.page.evaluate(
            "jupyterapp.shell.currentWidget.sessionContext.restartKernel().then(() => {})"
        )
        expect(picker.get_by_role("alert").first).to_contain_text("Run this cell again")
        with notebook.page.expect_download() as download:
            picker.get_by_role("button", name="Download the decisions").click()
        rescued = download.value.path().read_text(encoding="utf-8-sig").splitlines()
        assert rescued == ["a,b,same", "Silver birches,Silver birch,yes", "Fir,Fir,no"]

        notebook.run_all()
        expect(picker).to_contain_text("Drop two rankings")
        drop(picker, {"download.csv": crosswalk, **FILES})
        expect(picker).to_contain_text("2 decisions kept")
        assert_as_decided()

        picker.get_by_role("button", name="Clear the decisions").click()
        picker.get_by_role("button", name="Clear them").click()
        notebook.wait_for_value("picker.result.only_in_a", ["Silver birch"])
        notebook.assert_clean()
