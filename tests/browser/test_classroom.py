"""The lesson at a projector with no network: no answer shows before it is opened."""

from pathlib import Path

from playwright.sync_api import expect

NOTEBOOK = Path(__file__).parents[2] / "notebooks" / "classroom.ipynb"
# For each vote in turn, something that its answer shows.
ANSWERS = [
    "1 swap, 2 items moved",
    "mean NMI: 0.233",
    "of 20 runs. The large dot",
    "25 of 254 links rewired",
    "0.962",
    "73% of pairs",
    "shuffling 52%",
]


def test_each_answer_waits_for_the_vote(lab):
    with lab.open(NOTEBOOK, width=1280, height=720) as notebook:
        notebook.run_all()
        folds = notebook.page.locator(".jupyter-widget-Accordion")
        expect(folds).to_have_count(len(ANSWERS))
        seen = notebook.page.locator(".jp-Notebook").inner_text()
        assert seen.count("Vote.") == len(ANSWERS)
        for secret in ("top cost most", "0.518", "0.233", "0.962", "0.131", "opposed", "52%"):
            assert secret not in seen
        expect(notebook.page.locator("[data-posim]").filter(visible=True)).to_have_count(3)

        for fold, answer in zip(folds.all(), ANSWERS, strict=True):
            fold.get_by_text("Open after the vote").click()
            fold.scroll_into_view_if_needed()
            expect(fold).to_contain_text(answer, use_inner_text=True)
        notebook.assert_clean()
