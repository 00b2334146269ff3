"""The lesson's notebook with no network: answers stay folded, with a kernel and without one."""

from pathlib import Path

from playwright.sync_api import expect

NOTEBOOK = Path(__file__).parents[2] / "notebooks" / "classroom.ipynb"
SECRETS = ("top cost most", "0.518", "0.233", "0.962", "0.131", "opposite directions", "52%")
# For each vote in turn, something that its answer shows.
ANSWERS = [
    "1 swap, 2 items moved",
    "mean NMI: 0.233",
    "26 of 255 items shuffled",
    "25 of 254 links rewired",
    "0.962",
    "73% of pairs",
    "shuffling 52%",
]


def folds(notebook):
    """Each output that has a fold, once it is seen that none shows its answer."""
    title = notebook.page.get_by_text("Open after the vote").filter(visible=True)
    outputs = notebook.page.locator(".jp-OutputArea-child").filter(has=title)
    expect(outputs).to_have_count(len(ANSWERS))
    seen = notebook.page.locator(".jp-Notebook").inner_text()
    assert seen.count("Vote.") == len(ANSWERS)
    for secret in (*SECRETS, "Loading widget", "Error displaying"):
        assert secret not in seen
    for fold, answer in zip(outputs.all(), ANSWERS, strict=True):
        fold.get_by_text("Open after the vote").click()
        fold.scroll_into_view_if_needed()
        yield fold, answer


def test_each_answer_waits_for_the_vote_and_outlives_the_kernel(lab):
    with lab.open(NOTEBOOK, width=1280, height=720) as notebook:
        notebook.run_all()
        stills = notebook.page.locator('img[class^="posim-still"]')
        expect(stills.filter(visible=True)).to_have_count(0)
        for fold, answer in folds(notebook):
            expect(fold).to_contain_text(answer, use_inner_text=True)
        notebook.assert_clean()

        # Saved, and opened again with no kernel.
        notebook.command("docmanager:save")
        name = notebook.page.evaluate("jupyterapp.shell.currentWidget.context.path")
        notebook.shut_down()
        notebook.page.evaluate("jupyterapp.shell.currentWidget.dispose()")
        notebook.command("docmanager:open", path=name, kernelPreference={"shouldStart": False})
        expect(stills.filter(visible=True)).to_have_count(10)
        for fold, answer in folds(notebook):
            pictures = fold.locator("img").filter(visible=True).all()
            texts = [fold.inner_text(), *(picture.get_attribute("alt") for picture in pictures)]
            assert answer in " ".join(texts)
        expect(stills.filter(visible=False)).to_have_count(0)
