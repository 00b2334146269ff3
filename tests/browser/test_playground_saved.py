"""The Playground's saved file, opened from disk with no kernel and no network."""

from playwright.sync_api import expect

import posim_nb as ps
from tests.browser.harness import open_file
from tests.browser.playground import (
    ODD_LINKS,
    SPY,
    button,
    expect_odd_names,
    expect_scores,
    select,
)


def test_the_slider_the_schemes_and_both_modes_work(browser, tmp_path):
    tree, path = ps.datasets.binary_tree(8), tmp_path / "lesson.html"
    ps.Playground(tree, fraction=0.1, seed=4, selected=3).save(path)
    with open_file(browser, path, dark=True) as tab:
        root = tab.widget("playground")
        expect_scores(root, tree, ps.shuffle(tree, 0.1, seed=4))
        for mode, scheme, fraction in (
            ("shuffle", "top-down", 0.37),
            ("rewire", "bottom-up", 0.62),
            ("rewire", "random", 0.05),
        ):
            button(root, mode.title()).click()
            select(root, "Scheme").select_option(scheme)
            root.get_by_role("slider").fill(str(fraction))
            changed = getattr(ps, mode)(tree, fraction, scheme=scheme, seed=4)
            expect_scores(root, tree, changed)
            shared = tree.down_set(3) & changed.down_set(3)
            expect(root.locator('[data-cell="both"]')).to_have_text(str(len(shared)))
            expect(root.locator(".posim-pg-marker circle")).to_be_visible()
        button(root, "Play").click()
        expect(root.get_by_role("slider")).not_to_have_value("0.05")
        expect(button(root, "Swap")).to_be_disabled()
        expect(button(root, "New seed")).to_have_count(0)
        tab.assert_clean()


def test_names_stay_as_typed(browser, tmp_path):
    order, path = ps.Order.from_edges(ODD_LINKS, name="</title><i>"), tmp_path / "odd.html"
    ps.Playground(order, mode="swap").save(path)
    with open_file(browser, path, width=616) as tab:
        root = tab.widget("playground")
        tab.page.evaluate(SPY)
        expect(tab.page).to_have_title("Playground: </title><i>")
        expect_odd_names(root)
        tab.assert_clean()


def test_a_large_graded_list_has_coarser_stops_and_no_rewiring(browser, tmp_path):
    order = ps.Order.from_ranks({f"journal {k}": k % 3 for k in range(1100)})
    ps.Playground(order, fraction=0.31, selected="journal 1").save(tmp_path / "graded.html")
    with open_file(browser, tmp_path / "graded.html") as tab:
        root = tab.widget("playground")
        root.get_by_role("slider").press("ArrowRight")
        expect_scores(root, order, ps.shuffle(order, 0.35), emi=False)
        expect(button(root, "Rewire")).to_be_disabled()
        expect(select(root, "Explain")).to_have_value("1")
        tab.assert_clean()


def test_the_page_is_usable_on_a_phone(browser, tmp_path):
    order, path = ps.read(ps.datasets.journals(), item="title", score="price"), tmp_path / "p.html"
    ps.Playground(order, selected="Econometrica").save(path)
    with open_file(browser, path, width=390, height=750) as tab:
        root = tab.widget("playground")
        slider = root.get_by_role("slider")
        slider.fill("0.25")
        expect_scores(root, order, ps.shuffle(order, 0.25), emi=False)
        assert tab.page.evaluate("document.documentElement.scrollWidth") <= 390
        assert slider.bounding_box()["width"] > 180
        for part in (slider, *root.locator("canvas, [data-score]").all()):
            expect(part).to_be_in_viewport(ratio=1)
        for part in root.locator("canvas, .posim-pg-plot > svg").all():
            assert part.bounding_box()["width"] > 320
        tab.assert_clean()
