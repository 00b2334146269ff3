"""The first thing a newcomer does: open the tour, run it, and point at the picture."""

from pathlib import Path

from playwright.sync_api import expect

from tests.browser.canvas import Canvas

TOUR = Path(__file__).parents[2] / "notebooks" / "tour.ipynb"


def test_the_tour_runs_offline_and_hovering_marks_an_item_on_both_sides(lab):
    with lab.open(TOUR) as notebook:
        notebook.run_all()
        root = notebook.widget("side-by-side")
        expect(root.locator('[data-score="ami"]')).to_have_text("0.131")
        canvas, journal = Canvas(root), "Research Policy"
        assert not any(canvas.find(journal, side).bold for side in (0, 1))
        canvas.hover(journal)
        expect(root).to_have_attribute("data-hovered", journal)
        expect(root.get_by_role("tooltip")).to_contain_text("lower in Subscriptions (place 152")
        assert all(canvas.find(journal, side).bold for side in (0, 1))
        expect(notebook.page.locator("[data-posim=side-by-side]:not([data-ready])")).to_have_count(
            0
        )
        notebook.assert_clean()
