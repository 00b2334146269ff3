"""Overview in JupyterLab, and its saved page on a phone."""

from playwright.sync_api import expect

import posim_nb as ps
from tests.browser.harness import open_file

YEARS = {
    2020: ["Oak", "Élm", "<b>Ash</b>", "Yew", *(f"Pine {k}" for k in range(200))],
    2021: ["ELM", "Oak", "Yew", "<b>Ash</b>", *(f"Pine {k}" for k in range(200))],
    2022: ["Oak", "Elm", *(f"Pine {k}" for k in range(200)), "<b>Ash</b>"],
}


def test_items_and_pairs_are_picked_in_a_notebook(lab):
    cells = [f"import posim_nb as ps\nview = ps.Overview({YEARS})\nview"]
    with lab.open(cells) as notebook:
        notebook.run_all()
        root = notebook.widget("overview")
        root.get_by_role("table", name="Every item").get_by_role("button", name="Yew").click()
        notebook.wait_for_value("view.selected", "Yew")
        expect(root.locator(".posim-path p")).to_have_text(["4 of 204", "3 of 204", "not listed"])
        notebook.run("view.selected = 'Élm'")
        expect(root.get_by_role("heading", name="Elm")).to_be_visible()
        root.locator('[data-pair="0 1"]').focus()
        notebook.page.keyboard.press("ArrowDown")
        notebook.page.keyboard.press("Enter")
        shown = notebook.widget("side-by-side").locator('[data-score="ami"]')
        expect(shown).to_have_text(f"{ps.compare(YEARS[2020], YEARS[2022]).ami:.3f}")
        root.get_by_role("button", name="Close", exact=True).click()
        expect(root.locator("[data-posim=side-by-side]")).to_have_count(0)
        notebook.assert_clean()


def test_the_saved_page_searches_sorts_and_draws_on_a_phone(browser, tmp_path):
    ps.Overview(YEARS).save(tmp_path / "page.html")
    with open_file(browser, tmp_path / "page.html", width=390) as tab:
        root = tab.widget("overview")
        rows = root.locator(".posim-items tbody tr")
        root.get_by_role("button", name="Spread").click()
        expect(rows.first.locator("th")).to_have_text("<b>Ash</b>")
        root.locator("input[type=search]").fill("pine 199")
        expect(rows.locator("td").nth(2)).to_have_text("202")
        tab.page.keyboard.press("Enter")
        expect(root.get_by_role("heading", name="Pine 199")).to_be_visible()
        root.get_by_role("button", name="Show the leaders").click()
        root.get_by_label("How many").fill("3")
        expect(root.locator(".posim-bumps polyline")).to_have_count(3)
        root.get_by_label("Score").select_option("rbo")
        rbo = ps.compare(YEARS[2020], YEARS[2021]).rbo()
        expect(root.locator('[data-score="rbo"]').first).to_have_text(f"{rbo:.2f}")
        assert tab.page.evaluate("document.documentElement.scrollWidth") <= 390
        tab.assert_clean()
